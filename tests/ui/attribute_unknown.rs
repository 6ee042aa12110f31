//! Unknown settings, and known ones in the wrong place.

use logid::ErrorLogId;

#[derive(ErrorLogId)]
#[logid(number = 1)]
enum Db {
    #[logid(fatal)]
    Refused,
    #[logid(prefix = "DB")]
    Slow,
}

fn main() {}
