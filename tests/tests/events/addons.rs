//! The life of a handle: add-ons, and the one moment at which its entry is stored.

use std::collections::HashSet;
use std::thread;

use logid::{AddonKind, Diagnostic, LogId, LogIdMap, MappedLogId, set_event, set_event_with};
use logid_tests::recorder::record;
use tracing::Level;

use crate::{Db, entry_of, messages};

fn with_every_addon() -> MappedLogId {
    set_event!(Db::SlowQuery, rows = 9, "slow")
        .add_info("an info")
        .add_debug(format_args!("a {}", "debug"))
        .add_trace(String::from("a trace"))
        .add_cause("a cause")
        .add_error(&std::io::Error::other("an error"))
        .add_diagnostic(Diagnostic::new("q.sql", "select").label(0..6, "here"))
}

#[test]
fn each_addon_is_an_event_at_its_own_level() {
    let events = record(|| drop(with_every_addon()));
    let seen = events
        .iter()
        .map(|it| (*it.metadata.level(), it.field("logid.addon"), it.message()));
    assert_eq!(
        seen.collect::<Vec<_>>(),
        [
            (Level::WARN, None, "slow"),
            (Level::INFO, Some("info"), "an info"),
            (Level::DEBUG, Some("debug"), "a debug"),
            (Level::TRACE, Some("trace"), "a trace"),
            (Level::WARN, Some("cause"), "a cause"),
            (Level::WARN, Some("cause"), "an error"),
            (Level::WARN, Some("diagnostic"), "q.sql:1:1: here"),
        ]
    );
}

#[test]
fn addons_share_the_events_id_occurrence_and_place_but_not_its_fields() {
    let [event, addons @ ..]: [_; 7] = record(|| drop(with_every_addon())).try_into().unwrap();
    for addon in addons {
        for name in ["logid", "logid.occurrence", "logid.name"] {
            assert_eq!(addon.field(name).unwrap(), event.field(name).unwrap());
        }
        assert_eq!(addon.metadata.target(), "events::addons");
        assert_eq!(addon.metadata.line(), event.metadata.line());
        assert_eq!(addon.field("rows"), None);
    }
}

#[test]
fn the_entry_keeps_addons_in_order() {
    let entry = entry_of(with_every_addon);
    assert_eq!(
        entry
            .addons()
            .map(|it| (it.kind(), it.text()))
            .collect::<Vec<_>>(),
        [
            (AddonKind::Info, "an info"),
            (AddonKind::Debug, "a debug"),
            (AddonKind::Trace, "a trace"),
            (AddonKind::Cause, "a cause"),
            (AddonKind::Cause, "an error"),
        ]
    );
    assert_eq!(entry.causes(), ["a cause", "an error"]);
    assert_eq!(entry.diagnostics()[0].path(), "q.sql");
}

#[test]
fn text_of_any_length_is_kept_whole() {
    for length in (0..300).chain([100_000]) {
        let text = "é".repeat(length);
        let entry = entry_of(|| {
            set_event!(Db::Timeout, "{text}")
                .add_cause(&text)
                .add_cause("end")
        });
        assert_eq!(
            (entry.message(), entry.causes()),
            (&*text, vec![&*text, "end"])
        );
    }
}

#[test]
fn an_entry_is_stored_once_when_its_handle_ends() {
    let endings: [fn(MappedLogId); 3] = [
        |handle| assert_eq!(handle.finalize(), Db::TIMEOUT_ID),
        |handle| assert_eq!(LogId::from(handle), Db::TIMEOUT_ID),
        drop,
    ];
    for end in endings {
        let map = LogIdMap::new();
        let handle = set_event_with!(Db::Timeout, &map, "open");
        assert_eq!(handle.entry().unwrap().message(), "open");
        assert!(map.drain_map().is_empty());

        end(handle);
        assert_eq!(messages(&map.drain_entries(Db::Timeout)), ["open"]);
    }
}

#[test]
fn two_open_handles_from_one_call_site_stay_apart() {
    let map = LogIdMap::new();
    let [first, second] = [1, 2].map(|n| set_event_with!(Db::Timeout, &map, "{n}"));
    second.add_cause("of 2");
    first.add_cause("of 1");

    let entries = map.drain_entries(Db::Timeout);
    assert_eq!(entries.len(), 2);
    for entry in entries {
        assert_eq!(entry.causes(), [format!("of {}", entry.message())]);
    }
}

#[test]
fn a_handle_may_end_on_another_thread() {
    let map = LogIdMap::new();
    let handle = set_event_with!(Db::Timeout, &map);
    thread::spawn(|| handle.add_cause("elsewhere").finalize())
        .join()
        .unwrap();
    assert_eq!(map.drain_entries(Db::Timeout)[0].causes(), ["elsewhere"]);
}

#[test]
fn a_handle_may_outlive_its_map() {
    let handle = set_event_with!(Db::Timeout, &LogIdMap::new());
    assert_eq!(handle.add_info("late").finalize(), Db::TIMEOUT_ID);
}

#[test]
fn occurrences_differ_within_and_across_threads() {
    // More than a thread takes from the shared counter at a time.
    const EACH: usize = 70_000;
    let map = LogIdMap::new();
    let next = || {
        set_event_with!(Db::Timeout, &map)
            .entry()
            .unwrap()
            .occurrence()
    };
    let distinct: HashSet<_> = thread::scope(|scope| {
        let threads = [(); 2].map(|()| scope.spawn(|| Vec::from_iter((0..EACH).map(|_| next()))));
        threads
            .into_iter()
            .flat_map(|it| it.join().unwrap())
            .collect()
    });
    assert_eq!(distinct.len(), 2 * EACH);
}
