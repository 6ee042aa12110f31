//! A setting starts with its name.

use logid::ErrorLogId;

#[derive(ErrorLogId)]
#[logid("DB")]
enum Db {
    Slow,
}

fn main() {}
