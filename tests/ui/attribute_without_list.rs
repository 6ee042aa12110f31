//! `#[logid]` needs its parentheses.

use logid::ErrorLogId;

#[derive(ErrorLogId)]
#[logid]
enum Db {
    #[logid = "warn"]
    Slow,
}

fn main() {}
