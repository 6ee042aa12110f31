//! The store against a plain queue for each id, over any sequence of operations.

use std::collections::BTreeMap;

use logid::{Limits, LogId, LogIdMap, set_event_with};
use logid_tests::property::seeded;
use proptest::prelude::*;

use crate::Db;
use crate::store::numbers;

const IDS: [LogId; 3] = [Db::REFUSED_ID, Db::TIMEOUT_ID, Db::POOLED_ID];

#[derive(Debug, Clone)]
enum Operation {
    Set { id: LogId, size: usize },
    Get(LogId),
    Drain(LogId),
    DrainAll,
}

fn any_operations() -> impl Strategy<Value = Vec<Operation>> {
    let id = || prop::sample::select(&IDS);
    let operation = prop_oneof![
        20 => (id(), 0..2000_usize).prop_map(|(id, size)| Operation::Set { id, size }),
        3 => id().prop_map(Operation::Get),
        2 => id().prop_map(Operation::Drain),
        1 => Just(Operation::DrainAll),
    ];
    prop::collection::vec(operation, 0..80)
}

struct Model {
    entries_per_id: usize,
    queues: BTreeMap<LogId, Vec<usize>>,
    dropped: u64,
}

impl Model {
    fn with_map(entries_per_id: usize, bytes: usize) -> (Self, LogIdMap) {
        let limits = Limits::new().entries_per_id(entries_per_id).bytes(bytes);
        let model = Self {
            entries_per_id,
            queues: BTreeMap::new(),
            dropped: 0,
        };
        (model, LogIdMap::with_limits(limits))
    }

    /// Does the operation to the model and to `map`, and compares what they return.
    fn apply(&mut self, map: &LogIdMap, number: usize, operation: Operation) {
        match operation {
            Operation::Set { id, size } => {
                set_event_with!(id, map, "{number}").add_info("x".repeat(size));
                self.queues.entry(id).or_default().push(number);
                self.keep_newest(id, self.entries_per_id);
            }
            Operation::Get(id) => {
                let expected = self.queues.get(&id).cloned().unwrap_or_default();
                assert_eq!(numbers(&map.get_entries(id)), expected);
            }
            Operation::Drain(id) => {
                let expected = self.queues.remove(&id).unwrap_or_default();
                assert_eq!(numbers(&map.drain_entries(id)), expected);
            }
            Operation::DrainAll => {
                let drained = map
                    .drain_map()
                    .into_iter()
                    .map(|(id, it)| (id, numbers(&it)));
                assert_eq!(
                    BTreeMap::from_iter(drained),
                    std::mem::take(&mut self.queues)
                );
            }
        }
    }

    fn keep_newest(&mut self, id: LogId, count: usize) {
        let queue = self.queues.entry(id).or_default();
        self.dropped += queue.drain(..queue.len().saturating_sub(count)).len() as u64;
        self.queues.retain(|_, queue| !queue.is_empty());
    }
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn a_map_bounded_by_count_is_a_queue_for_each_id(
        count in 1..10_usize,
        operations in any_operations(),
    ) {
        let (mut model, map) = Model::with_map(count, usize::MAX);
        for (number, operation) in operations.into_iter().enumerate() {
            model.apply(&map, number, operation);
            prop_assert_eq!(map.dropped(), model.dropped);
        }
    }

    #[test]
    fn a_map_bounded_by_bytes_loses_only_the_oldest_and_counts_them(
        (count, bytes) in (1..30_usize, 8_000..30_000_usize),
        operations in any_operations(),
    ) {
        let (mut model, map) = Model::with_map(count, bytes);
        for (number, operation) in operations.into_iter().enumerate() {
            model.apply(&map, number, operation);

            // The map chooses how much each id gives up. The model follows, and checks the rest.
            let mut text_held = 0;
            for id in IDS {
                let held = map.get_entries(id);
                model.keep_newest(id, held.len());
                model.apply(&map, number, Operation::Get(id));
                let addons = held.iter().flat_map(|entry| entry.addons());
                text_held += addons.map(|addon| addon.text().len()).sum::<usize>();
            }
            prop_assert!(text_held <= bytes);
            prop_assert_eq!(map.dropped(), model.dropped);
        }
    }
}
