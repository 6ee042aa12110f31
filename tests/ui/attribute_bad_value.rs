//! Values that are missing or of the wrong kind.

use logid::ErrorLogId;

#[derive(ErrorLogId)]
#[logid(prefix = DB, crate =)]
enum Db {
    #[logid(number)]
    Refused,
    #[logid(help = 3)]
    Slow,
}

fn main() {}
