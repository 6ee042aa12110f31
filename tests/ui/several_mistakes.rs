//! One compile reports every mistake, and code that uses the enum adds none.

use logid::{ErrorLogId, LogId, set_event};

#[derive(ErrorLogId)]
#[logid(prefix = "db")]
enum Db {
    #[logid(fatal, number = -1)]
    Refused,
    #[logid(warn, info)]
    Slow,
}

fn main() {
    match LogId::from(Db::Refused) {
        Db::REFUSED_ID => drop(set_event!(Db::Slow)),
        Db::SLOW_ID => drop(Db::try_from(LogId::from(&Db::Slow))),
        _ => {}
    }
}
