//! Two names give one constant.

use logid::ErrorLogId;

#[derive(ErrorLogId)]
enum Db {
    HttpError,
    HTTPError,
}

fn main() {}
