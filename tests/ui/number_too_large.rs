//! A number is not cut to fit.

use logid::ErrorLogId;

#[derive(ErrorLogId)]
enum Db {
    Refused = 16_384,
    #[logid(number = 4_294_967_297)]
    Slow,
}

fn main() {}
