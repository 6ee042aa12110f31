//! A number is not guessed.

use logid::ErrorLogId;

const BASE: isize = 10;

#[derive(ErrorLogId)]
enum Db {
    Refused = BASE + 1,
    #[logid(number = "3")]
    Slow,
}

fn main() {}
