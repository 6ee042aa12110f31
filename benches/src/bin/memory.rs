//! What events allocate. It is apart from the timings because counting slows the allocator.

use std::alloc::System;

use logid::{ErrorLogId, EventLevel, LogId, LogIdMap, Prefix, set_event_with, set_silent_event};
use stats_alloc::{INSTRUMENTED_SYSTEM, Region, StatsAlloc};

#[global_allocator]
static ALLOCATOR: &StatsAlloc<System> = &INSTRUMENTED_SYSTEM;

#[derive(ErrorLogId)]
enum DbError {
    Timeout,
}

fn main() {
    println!("| work | result |\n|---|---|");

    let region = Region::new(ALLOCATOR);
    for attempt in 0..1_000_000 {
        set_silent_event!(DbError::Timeout, attempt, "no answer").add_info("retrying");
    }
    let allocations = region.change().allocations;
    println!("| 1 million silent events, filtered out | {allocations} allocations |");

    for (name, id_count) in [("one id", 1), ("1,000 ids", 1000)] {
        let map = LogIdMap::new();
        let region = Region::new(ALLOCATOR);
        let mut ids = (1..=id_count).cycle().map(numbered);
        let mut mebibytes_after = |more| {
            for id in ids.by_ref().take(more) {
                set_event_with!(id, &map, "no answer");
            }
            let change = region.change();
            (change.bytes_allocated - change.bytes_deallocated) as f64 / f64::from(1 << 20)
        };
        let (early, late) = (mebibytes_after(1_000_000), mebibytes_after(9_000_000));
        println!(
            "| {name}, never drained | {early:.1} MiB held after 1 million, \
             {late:.1} MiB after 10 million; the bound is 64 MiB |"
        );
    }
}

fn numbered(number: u16) -> LogId {
    LogId::from_parts(Prefix::NONE, EventLevel::Error, number).expect("the number is in range")
}
