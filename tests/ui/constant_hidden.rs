//! A variant has the name of another's constant.

use logid::ErrorLogId;

#[derive(ErrorLogId)]
#[allow(non_camel_case_types)]
enum Db {
    Bad,
    BAD_ID,
}

fn main() {}
