//! A variant has one level.

use logid::ErrorLogId;

#[derive(ErrorLogId)]
enum Db {
    #[logid(warn, error)]
    Slow,
}

fn main() {}
