//! Ids whose parts are written out, as in logid 0.7.

use logid::log_id::{EventLevel, LogId, get_log_id};
use logid::logid;

#[derive(Clone, Copy)]
enum Legacy {
    Unreadable = get_log_id(1, 0, EventLevel::Error, 1).as_isize(),
    Highest = get_log_id(15, 15, EventLevel::Error, 63).as_isize(),
}

#[test]
fn the_logid_macro_reads_the_discriminant_in_a_constant() {
    const UNREADABLE: LogId = logid!(Legacy::Unreadable);
    assert_eq!(UNREADABLE.as_u64(), 4289);
}

#[test]
fn the_logid_macro_evaluates_its_argument_once() {
    let mut variants = [Legacy::Highest, Legacy::Unreadable].into_iter();
    assert_eq!(logid!(variants.next().unwrap()).as_u64(), 0xffff);
    assert_eq!(variants.len(), 1);
}

#[test]
#[should_panic(expected = "this discriminant is not an id")]
fn a_discriminant_that_is_no_id_panics() {
    enum Plain {
        Zero,
    }
    logid!(Plain::Zero);
}

#[test]
#[should_panic(expected = "the local number must be 0 to 63")]
fn a_part_out_of_range_panics_at_run_time() {
    get_log_id(0, 0, EventLevel::Error, 64);
}
