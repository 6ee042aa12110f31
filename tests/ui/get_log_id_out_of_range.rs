//! In a constant, a part out of range is a compile error.

use logid::{EventLevel, LogId, get_log_id};

const _: LogId = get_log_id(16, 0, EventLevel::Error, 1);
const _: LogId = get_log_id(0, 16, EventLevel::Error, 1);
const _: LogId = get_log_id(0, 0, EventLevel::Error, 64);
const _: LogId = get_log_id(0, 0, EventLevel::Debug, 0);

fn main() {}
