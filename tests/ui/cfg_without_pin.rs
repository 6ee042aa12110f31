//! A variant that some builds lack must be pinned.

use logid::ErrorLogId;

#[derive(ErrorLogId)]
enum Db {
    Refused,
    #[cfg(not(false))]
    Tls,
    Timeout,
}

fn main() {}
