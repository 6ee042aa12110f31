//! RFC 3339 timestamps in UTC. The part up to the second is worked out once a second.

use std::cell::Cell;
use std::time::SystemTime;

use jiff::Timestamp;
use logid_core::__private::Moment;

type UpToSeconds = [u8; "1970-01-01T00:00:00".len()];

const EPOCH: UpToSeconds = *b"1970-01-01T00:00:00";

/// Appends `time` with `DIGITS` digits, 1 to 9, of the fraction of the second.
#[inline]
pub(super) fn push<const DIGITS: usize>(time: Moment, line: &mut String) {
    thread_local!(static LATEST: Cell<(u64, UpToSeconds)> = const { Cell::new((0, EPOCH)) });

    let since_epoch = time.since_epoch();
    let (second, mut start) = LATEST.get();
    if second != since_epoch.as_secs() {
        start = up_to_seconds(time.into()).unwrap_or(EPOCH);
        LATEST.set((since_epoch.as_secs(), start));
    }

    let mut text = [b'.'; 32];
    text[..start.len()].copy_from_slice(&start);
    let end = start.len() + 1 + DIGITS;
    let mut fraction = since_epoch.subsec_nanos() / 10_u32.pow(9 - DIGITS as u32);
    for digit in text[end - DIGITS..end].iter_mut().rev() {
        *digit = b'0' + (fraction % 10) as u8;
        fraction /= 10;
    }
    text[end] = b'Z';
    // Checking the whole array is faster than checking a part of it.
    line.push_str(std::str::from_utf8(&text).map_or("", |text| &text[..=end]));
}

#[cold]
fn up_to_seconds(time: SystemTime) -> Option<UpToSeconds> {
    let text = Timestamp::try_from(time).ok()?.to_string();
    text.as_bytes().first_chunk().copied()
}
