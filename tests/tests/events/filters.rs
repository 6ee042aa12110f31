//! Events under the filters of stock tracing-subscriber.

use std::cell::Cell;

use logid::{LogIdTracing, set_event, set_silent_event};
use logid_tests::recorder::Recorder;
use tracing::subscriber::with_default;
use tracing_subscriber::EnvFilter;
use tracing_subscriber::filter::LevelFilter;
use tracing_subscriber::prelude::*;

use crate::{Db, entry_of};

fn shown_by(directives: &str, work: impl FnOnce()) -> Vec<String> {
    let recorder = Recorder::default();
    let subscriber = tracing_subscriber::registry().with(EnvFilter::new(directives));
    with_default(subscriber.with(recorder.clone()), work);
    recorder.take_messages()
}

#[test]
fn a_crates_name_selects_its_events_and_addons() {
    let work = || {
        set_event!(Db::Timeout, "macro").add_trace("trace");
        Db::Timeout
            .set_event("method", file!(), line!())
            .add_cause("cause");
    };
    assert_eq!(
        shown_by("events", work),
        ["macro", "trace", "method", "cause"]
    );
    assert_eq!(shown_by("events=warn", work), ["macro", "method", "cause"]);
    assert!(shown_by("logid,logid_core", work).is_empty());
}

#[test]
fn a_span_directive_selects_the_events_inside_it() {
    let work = || {
        let set = |message| drop(set_event!(Db::Pooled, message));
        set("before");
        tracing::info_span!("request").in_scope(|| set("inside"));
        set("after");
    };
    assert_eq!(shown_by("info,[request]=debug", work), ["inside"]);
}

#[test]
fn two_layers_each_get_just_their_own_events() {
    let (quiet, chatty) = (Recorder::default(), Recorder::default());
    let subscriber = tracing_subscriber::registry()
        .with(quiet.clone().with_filter(LevelFilter::WARN))
        .with(chatty.clone().with_filter(LevelFilter::DEBUG));
    with_default(subscriber, || {
        set_event!(Db::Pooled, "debug").add_trace("trace");
        set_event!(Db::Timeout, "error")
            .add_info("info")
            .add_cause("cause");
        set_silent_event!(Db::Connected, "silent");
        tracing::warn!("plain");
    });
    assert_eq!(quiet.take_messages(), ["error", "cause", "plain"]);
    assert_eq!(
        chatty.take_messages(),
        ["debug", "error", "info", "cause", "silent", "plain"]
    );
}

#[test]
fn capture_does_not_depend_on_the_filter() {
    let shown = shown_by("off", || {
        let entry = entry_of(|| set_event!(Db::Pooled, n = 1, "kept").add_trace("too"));
        assert_eq!(
            (
                entry.message(),
                entry.fields().count(),
                entry.addons().len()
            ),
            ("kept", 1, 1)
        );
    });
    assert!(shown.is_empty());
}

#[test]
fn a_silent_event_that_is_filtered_out_evaluates_nothing() {
    let calls = Cell::new(0);
    let count = || calls.replace(calls.get() + 1);
    let shown = shown_by("info", || {
        let handle = set_silent_event!(Db::Pooled, n = count(), "{}", count()).add_info("ignored");
        assert!(handle.entry().is_none());
        assert_eq!(handle.to_string(), "DB-D0005");
    });
    assert_eq!((shown.len(), calls.get()), (0, 0));
}
