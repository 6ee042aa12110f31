//! No prefix, the debug level and number 0 would be the id zero.

use logid::ErrorLogId;

#[derive(ErrorLogId)]
#[logid(prefix = "", debug)]
enum Db {
    Pooled = 0,
}

fn main() {}
