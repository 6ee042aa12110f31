//! Settings are separated by commas, and a level takes no value.

use logid::ErrorLogId;

#[derive(ErrorLogId)]
enum Db {
    #[logid(warn number = 3)]
    Refused,
    #[logid(error = true)]
    Slow,
}

fn main() {}
