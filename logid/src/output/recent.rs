//! The latest events that got through, so that their add-ons can follow them.

use std::collections::VecDeque;

const REMEMBERED: usize = 256;

#[derive(Debug, Default)]
pub(super) struct RecentEvents(VecDeque<u64>);

impl RecentEvents {
    pub(super) fn insert(&mut self, occurrence: &str) {
        if self.0.len() == REMEMBERED {
            self.0.pop_back();
        }
        self.0.push_front(number(occurrence));
    }

    pub(super) fn contains(&self, occurrence: &str) -> bool {
        self.0.contains(&number(occurrence))
    }
}

fn number(occurrence: &str) -> u64 {
    u64::from_str_radix(occurrence, 16).unwrap_or_default()
}
