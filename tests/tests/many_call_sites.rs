//! The bound on call sites made at run time, which the whole process shares.

use logid::{EventLevel, LogIdTracing, get_log_id};

#[test]
fn past_16384_places_a_new_one_is_not_kept() {
    let place_of = |line| {
        let handle = get_log_id(1, 0, EventLevel::Warn, 1).set_event("", "input.txt", line);
        handle.entry().map(|entry| (entry.file(), entry.line()))
    };
    for line in 1..=16_384 {
        assert_eq!(place_of(line), Some(("input.txt", line)));
    }
    assert_eq!(place_of(16_385), Some(("(too many call sites)", 0)));
    assert_eq!(place_of(7), Some(("input.txt", 7)));
}
