//! Each way to set an event: what it traces, where it captures, and its message.

use std::borrow::Cow;
use std::sync::LazyLock;
use std::time::SystemTime;

use logid::capturing::LogIdTracing;
use logid::id_map::LogIdMap;
use logid::{ErrorLogId, EventLevel, LogId, ResultExt, get_log_id};
use logid::{set_event, set_event_with, set_silent_event};
use logid_tests::recorder::record;
use tracing::Level;

use crate::{Db, entries_of, entry_of, messages};

#[test]
fn an_event_is_traced_at_once_with_its_id_and_the_callers_place() {
    let mut open = None;
    let events = record(|| open = Some((set_event!(Db::Timeout, "no answer"), line!())));
    let (handle, line) = open.unwrap();

    let [event] = events.try_into().unwrap();
    assert_eq!(
        event.fields,
        [
            ("message", "no answer".into()),
            ("logid", "DB-E0003".into()),
            (
                "logid.occurrence",
                handle.entry().unwrap().occurrence().to_string()
            ),
            ("logid.name", "Db::Timeout".into()),
        ]
    );
    assert_eq!(event.metadata.target(), "events::forms");
    assert_eq!(
        (event.metadata.file(), event.metadata.line()),
        (Some(file!()), Some(line))
    );
}

#[test]
fn an_entry_has_its_id_place_and_time() {
    let before = SystemTime::now();
    let (entry, line) = (entry_of(|| set_event!(Db::SlowQuery)), line!());
    assert_eq!(
        (entry.id(), entry.level()),
        (Db::SLOW_QUERY_ID, EventLevel::Warn)
    );
    assert_eq!(
        (entry.target(), entry.file(), entry.line()),
        ("events::forms", file!(), line)
    );

    let gap = entry
        .time()
        .duration_since(before)
        .unwrap_or_else(|early| early.duration());
    assert!(gap.as_secs() < 3600, "{gap:?}");
}

#[test]
fn an_entry_names_the_innermost_span() {
    record(|| {
        let _outer = tracing::info_span!("outer").entered();
        let inner = tracing::info_span!("inner").in_scope(|| entry_of(|| set_event!(Db::Timeout)));
        assert_eq!(inner.span(), Some("inner"));
    });
    assert_eq!(entry_of(|| set_event!(Db::Timeout)).span(), None);
}

#[test]
fn every_form_traces_and_captures_where_it_says() {
    let map = LogIdMap::new();
    let mut built_in = Vec::new();
    let events = record(|| {
        built_in = entries_of(|| {
            set_event!(Db::Timeout, "macro");
            set_event_with!(Db::Timeout, &map, "macro with");
            set_silent_event!(Db::Timeout, "macro silent");
            Db::Timeout.set_event("method", file!(), line!());
            Db::Timeout.set_event_with(&map, "method with", file!(), line!());
            Db::Timeout.set_silent_event("method silent", file!(), line!());
            Err::<(), _>("cause").log_err(Db::Timeout, "log_err")
        });
    });

    assert_eq!(events.len(), 7);
    assert_eq!(messages(&built_in), ["macro", "method", "log_err"]);
    assert_eq!(
        messages(&map.drain_entries(Db::Timeout)),
        ["macro with", "method with"]
    );
}

#[test]
fn one_call_site_follows_the_level_of_each_id() {
    let variants = [Db::Pooled, Db::Timeout, Db::Connected, Db::SlowQuery];
    let events = record(|| {
        for variant in variants {
            set_event!(LogId::from(variant));
            variant.set_event("", file!(), line!());
        }
    });
    let levels: Vec<Level> = events.iter().map(|it| *it.metadata.level()).collect();
    let expected = [Level::DEBUG, Level::ERROR, Level::INFO, Level::WARN];
    assert_eq!(levels, expected.map(|level| [level; 2]).concat());
}

#[test]
fn methods_have_the_callers_place_and_the_enums_module() {
    let first = line!() + 2;
    let events = record(|| {
        Db::Timeout.set_event("", file!(), line!());
        Db::TIMEOUT_ID.set_silent_event("", file!(), line!());
        drop(Err::<(), _>("cause").log_err(Db::Timeout, ""));
    });
    let lines = [first, first + 1, first + 2];
    let places = events.iter().map(|it| it.metadata);
    let places: Vec<_> = places
        .map(|it| (it.target(), it.file(), it.line()))
        .collect();
    assert_eq!(
        places,
        lines.map(|line| ("events", Some(file!()), Some(line)))
    );
}

#[test]
fn an_id_outside_the_catalogue_has_no_name_and_our_target() {
    let id = get_log_id(3, 3, EventLevel::Error, 3);
    let events = record(|| drop(id.set_event("", &String::from("made/up.rs"), 9)));
    assert_eq!(events[0].field("logid.name"), None);
    assert_eq!(events[0].metadata.target(), "logid");
    assert_eq!(events[0].metadata.file(), Some("made/up.rs"));
}

#[test]
fn a_message_may_be_a_format_string() {
    let (host, width) = ("db1", 5);
    let entries = entries_of(|| {
        set_event!(Db::Timeout, "plain {{}}",);
        set_event!(Db::Timeout, "{host:>width$}");
        set_event!(Db::Timeout, "{} {1:?}", 1, "two",);
        set_event!(Db::Timeout, "{port}", port = 80);
        set_event!(Db::Timeout, concat!("{}", "!"), host);
    });
    assert_eq!(
        messages(&entries),
        ["plain {}", "  db1", "1 \"two\"", "80", "db1!"]
    );
}

#[test]
fn a_message_may_be_any_expression_and_is_only_borrowed() {
    const CONSTANT: &str = "constant {}";
    struct Reply {
        text: String,
    }
    let owned = String::from("owned");
    let reply = Reply {
        text: "field".into(),
    };

    let entries = entries_of(|| {
        set_event!(Db::Timeout, CONSTANT);
        set_event!(Db::Timeout, owned);
        set_event!(Db::Timeout, &owned[..3],);
        set_event!(Db::Timeout, reply.text);
        set_event!(Db::Timeout, "call".to_uppercase());
        set_event!(Db::Timeout, &format!("{owned}!"));
        set_event!(Db::Timeout, Cow::from("cow"));
        set_event!(Db::Timeout, if owned.is_empty() { "no" } else { "if" });
    });
    assert_eq!(
        messages(&entries),
        [
            "constant {}",
            "owned",
            "own",
            "field",
            "CALL",
            "owned!",
            "cow",
            "if"
        ]
    );
}

#[test]
fn without_a_message_the_summary_or_else_the_name_stands_in() {
    let entries = entries_of(|| {
        set_event!(Db::SlowQuery);
        set_event!(Db::REFUSED_ID, tries = 3);
        set_event!(Db::Timeout,);
        set_event!(get_log_id(3, 3, EventLevel::Error, 3));
    });
    assert_eq!(
        messages(&entries),
        [
            "A query was {slow}.",
            "The database refused the connection.",
            "Db::Timeout",
            ""
        ]
    );
}

#[test]
fn a_variant_with_data_is_only_borrowed() {
    #[derive(Debug, thiserror::Error, ErrorLogId)]
    enum Load {
        #[error("no file {0}")]
        Missing(String),
    }
    let error = Load::Missing("a.toml".into());
    let entry = entry_of(|| set_event!(error, "{error}"));
    assert_eq!(
        (entry.id(), entry.message()),
        (error.into(), "no file a.toml")
    );
}

#[test]
fn each_argument_is_evaluated_once() {
    let map = LogIdMap::new();
    let mut calls = Vec::new();
    let mut note = |name| calls.push(name);
    record(|| {
        set_event_with!((note("id"), Db::Timeout).1, (note("map"), &map).1, n = ?note("field"), "{:?}", note("argument"));
        set_silent_event!((note("id"), Db::Timeout).1, n = ?note("field"), "{:?}", note("argument"));
    });
    calls.sort_unstable();
    assert_eq!(
        calls,
        ["argument", "argument", "field", "field", "id", "id", "map"]
    );
}

mod with_lazy_lock {
    use super::{Db, LazyLock, LogIdMap, messages};

    static MAP: LazyLock<LogIdMap> = LazyLock::new(LogIdMap::new);
    logid::setup_logid_map!(&MAP);

    #[test]
    fn a_crates_own_macro_captures_in_its_map() {
        set_event!(Db::Timeout);
        set_event!(Db::Timeout, n = 1, "try {}", 2);
        assert_eq!(
            messages(&MAP.drain_entries(Db::Timeout)),
            ["Db::Timeout", "try 2"]
        );
    }
}

mod with_once_cell {
    use once_cell::sync::Lazy;

    use super::{Db, LogIdMap, LogIdTracing, messages};

    static MAP: Lazy<LogIdMap> = Lazy::new(LogIdMap::new);
    logid::setup_map!(&MAP);

    #[test]
    fn macro_and_method_take_a_lazy_map() {
        set_event!(Db::Timeout, "macro");
        Db::Timeout.set_event_with(&MAP, "method", file!(), line!());
        assert_eq!(
            messages(&MAP.drain_entries(Db::Timeout)),
            ["macro", "method"]
        );
    }
}
