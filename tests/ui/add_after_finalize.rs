//! A finalized handle is gone.

use logid::{ErrorLogId, set_event};

#[derive(ErrorLogId)]
enum Db {
    Slow,
}

fn main() {
    let handle = set_event!(Db::Slow);
    handle.finalize();
    handle.add_info("too late");
}
