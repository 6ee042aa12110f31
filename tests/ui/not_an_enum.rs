//! A struct and a union have no variants to number.

use logid::ErrorLogId;

#[derive(ErrorLogId)]
struct Failure;

#[derive(ErrorLogId)]
union Bits {
    word: u32,
}

fn main() {}
