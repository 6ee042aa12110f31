//! A number is not wrapped.

use logid::ErrorLogId;

#[derive(ErrorLogId)]
enum Db {
    Refused = -1,
    #[logid(number = -2)]
    Slow,
}

fn main() {}
