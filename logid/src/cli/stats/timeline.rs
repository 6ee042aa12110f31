//! Counts events over time in fixed memory, without knowing the span or the order beforehand.
//!
//! Time is cut into slots of 2ⁿ seconds, kept in a ring. When the events span more slots than the
//! ring has, neighbours are merged, which loses no count.

use std::ops::RangeInclusive;

use jiff::{SignedDuration, Timestamp};

const SLOTS: usize = 32;
const BARS: [char; 8] = ['▁', '▂', '▃', '▄', '▅', '▆', '▇', '█'];

/// The slots that all histograms of one run share.
#[derive(Clone, Copy)]
pub(super) struct Axis {
    shift: u32,
    first: i64,
    last: i64,
}

impl Axis {
    pub(super) fn at(time: Timestamp) -> Self {
        let (first, last) = (time.as_second(), time.as_second());
        let shift = 0;
        Self { shift, first, last }
    }

    /// Makes room for `time`. Before each merge, `merge` must bring every histogram along.
    pub(super) fn reach(&mut self, time: Timestamp, mut merge: impl FnMut(Self)) {
        loop {
            let slot = self.slot_of(time);
            let (first, last) = (self.first.min(slot), self.last.max(slot));
            if last - first < SLOTS as i64 {
                (self.first, self.last) = (first, last);
                return;
            }
            merge(*self);
            self.shift += 1;
            self.first >>= 1;
            self.last >>= 1;
        }
    }

    pub(super) fn start(self) -> Timestamp {
        Timestamp::from_second(self.first << self.shift).unwrap_or(Timestamp::MIN)
    }

    pub(super) fn slot_length(self) -> SignedDuration {
        SignedDuration::from_secs(1 << self.shift)
    }

    fn slot_of(self, time: Timestamp) -> i64 {
        time.as_second() >> self.shift
    }

    fn slots(self) -> RangeInclusive<i64> {
        self.first..=self.last
    }
}

#[derive(Default)]
pub(super) struct Histogram([u64; SLOTS]);

impl Histogram {
    /// `axis` must have reached `time`.
    pub(super) fn add(&mut self, time: Timestamp, axis: Axis) {
        self.0[in_ring(axis.slot_of(time))] += 1;
    }

    pub(super) fn merge_neighbours(&mut self, axis: Axis) {
        let Self(old) = std::mem::take(self);
        for slot in axis.slots() {
            self.0[in_ring(slot >> 1)] += old[in_ring(slot)];
        }
    }

    /// Oldest first.
    pub(super) fn counts(&self, axis: Axis) -> Vec<u64> {
        axis.slots().map(|slot| self.0[in_ring(slot)]).collect()
    }
}

fn in_ring(slot: i64) -> usize {
    slot.rem_euclid(SLOTS as i64) as usize
}

/// The highest count gets the full bar, and only zero gets none.
pub(super) fn sparkline(counts: &[u64]) -> String {
    let highest = counts.iter().copied().max().unwrap_or(0);
    let bar = |&count| match count {
        0 => ' ',
        _ => BARS[(count * BARS.len() as u64).div_ceil(highest) as usize - 1],
    };
    counts.iter().map(bar).collect()
}
