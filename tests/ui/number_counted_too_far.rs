//! The count does not run past the highest number.

use logid::ErrorLogId;

#[derive(ErrorLogId)]
enum Db {
    Refused = 16_383,
    Slow,
    Timeout,
}

fn main() {}
