//! The store against a plain queue for each id, over any sequence of operations.

use std::collections::BTreeMap;

use logid::{Limits, LogId, LogIdMap, set_event_with};
use logid_tests::property::seeded;
use proptest::prelude::*;

use crate::Db;
use crate::store::numbers;

#[derive(Debug, Clone)]
enum Operation {
    Set { id: LogId, size: usize },
    Get(LogId),
    Drain(LogId),
    DrainAll,
}

fn any_operations() -> impl Strategy<Value = Vec<Operation>> {
    let id = || prop::sample::select(&[Db::REFUSED_ID, Db::TIMEOUT_ID, Db::POOLED_ID]);
    let operation = prop_oneof![
        20 => (id(), 0..2000_usize).prop_map(|(id, size)| Operation::Set { id, size }),
        3 => id().prop_map(Operation::Get),
        2 => id().prop_map(Operation::Drain),
        1 => Just(Operation::DrainAll),
    ];
    prop::collection::vec(operation, 0..80)
}

fn set(map: &LogIdMap, id: LogId, number: usize, size: usize) {
    set_event_with!(id, map, "{number}").add_info("x".repeat(size));
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn a_map_bounded_by_count_is_a_queue_for_each_id(
        limit in 1..10_usize,
        operations in any_operations(),
    ) {
        let map = LogIdMap::with_limits(Limits::new().entries_per_id(limit));
        let mut model = BTreeMap::<LogId, Vec<usize>>::new();
        let mut dropped = 0;
        for (number, operation) in operations.into_iter().enumerate() {
            match operation {
                Operation::Set { id, size } => {
                    set(&map, id, number, size);
                    let queue = model.entry(id).or_default();
                    queue.push(number);
                    if queue.len() > limit {
                        queue.remove(0);
                        dropped += 1;
                    }
                }
                Operation::Get(id) => {
                    let expected = model.get(&id).cloned().unwrap_or_default();
                    prop_assert_eq!(numbers(&map.get_entries(id)), expected);
                }
                Operation::Drain(id) => {
                    let expected = model.remove(&id).unwrap_or_default();
                    prop_assert_eq!(numbers(&map.drain_entries(id)), expected);
                }
                Operation::DrainAll => {
                    let drained = map.drain_map().into_iter().map(|(id, it)| (id, numbers(&it)));
                    prop_assert_eq!(BTreeMap::from_iter(drained), std::mem::take(&mut model));
                }
            }
            prop_assert_eq!(map.dropped(), dropped);
        }
    }

    #[test]
    fn a_map_bounded_by_bytes_loses_only_the_oldest_and_counts_them(
        limit in 8_000..30_000_usize,
        operations in any_operations(),
    ) {
        let map = LogIdMap::with_limits(Limits::new().bytes(limit));
        let mut model = BTreeMap::<LogId, Vec<usize>>::new();
        let mut dropped = 0;
        for (number, operation) in operations.into_iter().enumerate() {
            match operation {
                Operation::Set { id, size } => {
                    set(&map, id, number, size);
                    model.entry(id).or_default().push(number);
                }
                Operation::Get(_) => {}
                Operation::Drain(id) => {
                    let expected = model.remove(&id).unwrap_or_default();
                    prop_assert_eq!(numbers(&map.drain_entries(id)), expected);
                }
                Operation::DrainAll => {
                    map.drain_map();
                    model.clear();
                }
            }

            // The map chooses which id gives way, so the model follows it and checks the rest.
            let mut text_held = 0;
            for (id, queue) in &mut model {
                let held = map.get_entries(id);
                prop_assert!(queue.ends_with(&numbers(&held)));
                dropped += queue.drain(..queue.len() - held.len()).len() as u64;
                text_held += held.iter().flat_map(|it| it.addons()).map(|it| it.text().len()).sum::<usize>();
            }
            prop_assert!(text_held <= limit);
            prop_assert_eq!(map.dropped(), dropped);
        }
    }
}
