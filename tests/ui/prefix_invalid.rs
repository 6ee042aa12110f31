//! A prefix is up to seven of `A-Z` and `0-9`.

use logid::ErrorLogId;

#[derive(ErrorLogId)]
#[logid(prefix = "db")]
enum Lower {
    A,
}

#[derive(ErrorLogId)]
#[logid(prefix = "D-B")]
enum Hyphen {
    A,
}

#[derive(ErrorLogId)]
#[logid(prefix = "DATABASE")]
enum Long {
    A,
}

fn main() {}
