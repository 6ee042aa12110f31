//! Only enums and variants take settings.

use logid::ErrorLogId;

#[derive(ErrorLogId)]
enum Db {
    Slow(#[logid(warn)] u32),
}

fn main() {}
