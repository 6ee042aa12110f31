//! A setting is given once.

use logid::ErrorLogId;

#[derive(ErrorLogId)]
#[logid(prefix = "DB")]
#[logid(prefix = "SQL")]
enum Db {
    #[logid(number = 1, number = 2)]
    Slow,
}

fn main() {}
