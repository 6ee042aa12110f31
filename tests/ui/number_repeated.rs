//! Two variants cannot share a number, even at different levels.

use logid::ErrorLogId;

#[derive(ErrorLogId)]
enum Db {
    Refused,
    #[logid(warn, number = 1)]
    Slow,
    #[logid(number = 0)]
    Closed,
    Timeout,
}

fn main() {}
