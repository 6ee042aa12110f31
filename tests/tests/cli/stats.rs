//! `logid stats`.

use logid::{EventLevel, LogId};
use proptest::prelude::*;
use serde_json::json;

use crate::command::{Run, assert_says, event, shop};

#[test]
fn events_are_counted_without_their_add_ons_most_frequent_first() {
    assert_eq!(
        shop("stats shop.jsonl").run().clean(),
        "\
id         name                count  first (UTC)          last (UTC)           every 1s
DB-E0003   DbError::Timeout        2  2026-03-01 12:00:01  2026-03-01 12:00:09  █       █
DB-W0002   DbError::SlowQuery      1  2026-03-01 12:00:01  2026-03-01 12:00:01  █
PAY-I0001  Payment::Refunded       1  2026-03-01 12:00:05  2026-03-01 12:00:05      █
4 events of 3 ids, and 1 record without an id
"
    );
}

#[test]
fn filters_apply_to_the_counts() {
    assert_eq!(
        shop("stats shop.jsonl --json --level error --since 2026-03-01T12:00:02Z")
            .run()
            .json()["ids"],
        json!([{
            "id": "DB-E0003",
            "name": "DbError::Timeout",
            "count": 1,
            "first": "2026-03-01T12:00:09.500000Z",
            "last": "2026-03-01T12:00:09.500000Z",
            "timeline": [1],
        }])
    );
}

#[test]
fn a_log_without_times_is_still_counted() {
    let out = shop("stats").run_on(event(1, "refused")).clean();
    assert_says(&out, "DbError::Refused      1  -            -\n");
    assert_eq!(
        shop("stats").run_on("").clean(),
        "0 events of 0 ids, and 0 records without an id\n"
    );
}

#[test]
fn ids_beyond_the_limit_are_counted_but_not_listed() {
    let ids = EventLevel::ALL.into_iter().flat_map(|level| {
        (1..=6300).map(move |number| LogId::from_parts(logid::Prefix::NONE, level, number).unwrap())
    });
    let log: String = ids.map(|id| format!("{{\"logid\":\"{id}\"}}\n")).collect();
    let ran = shop("stats").run_on(log);
    assert_says(&ran.out, "25200 events of 25000 ids");
    assert_says(&ran.err, "only the first 25000 ids");
}

fn second_of_day(time: &str) -> usize {
    let parts = time[11..19]
        .split(':')
        .map(|part| part.parse::<usize>().unwrap());
    parts.fold(0, |seconds, part| seconds * 60 + part)
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 32, ..logid_tests::property::seeded() })]

    #[test]
    fn the_timeline_is_exact_whatever_the_order(seconds in prop::collection::vec(40_000..86_400usize, 1..60)) {
        let line = |second: &usize| {
            let time = format!("{:02}:{:02}:{:02}", second / 3600, second / 60 % 60, second % 60);
            format!("{{\"time\":\"2026-03-01T{time}Z\",\"logid\":\"E0001\"}}\n")
        };
        let stats = shop("stats --json").run_on(seconds.iter().map(line).collect::<String>()).json();
        let start = second_of_day(stats["timeline_start"].as_str().unwrap());
        let step = stats["timeline_step_seconds"].as_u64().unwrap() as usize;

        let mut expected = vec![0; (seconds.iter().max().unwrap() - start) / step + 1];
        seconds.iter().for_each(|second| expected[(second - start) / step] += 1);
        prop_assert!(expected.len() <= 32 && (step == 1 || expected.len() > 16));
        prop_assert_eq!(&stats["ids"][0]["timeline"], &json!(expected));
    }
}
