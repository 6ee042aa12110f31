//! What a span looks like in OTLP.

use std::cell::Cell;
use std::error::Error;
use std::thread;
use std::time::Duration;

use logid::output::{Json, Otlp};
use logid::set_event;
use logid_tests::endless::Endless;
use opentelemetry_proto::tonic::trace::v1::span::SpanKind;
use opentelemetry_proto::tonic::trace::v1::status::StatusCode;
use tracing::field::Empty;
use tracing::{Span, debug_span, error, info, info_span};

use crate::DbError;
use crate::decoded::{attributes, exactly, hex};
use crate::program::{exported, json_records};

#[test]
fn an_error_fails_its_span_and_gives_it_the_id() {
    let received = exported(&[], || {
        let _guard = logid::init().unwrap();
        let _request = info_span!("request").entered();
        set_event!(DbError::SlowQuery, "slow");
        let _query = info_span!("query", table = "users").entered();
        set_event!(DbError::Timeout, waited_ms = 30, "no answer").add_cause("reset");
        error!("giving up");
    });
    let [query, request] = exactly(received.spans());
    assert_eq!(
        (&query.trace_id, &query.parent_span_id),
        (&request.trace_id, &request.span_id)
    );
    assert!(request.start_time_unix_nano <= query.end_time_unix_nano);

    let status = query.status.unwrap();
    assert_eq!(
        (status.code(), &*status.message),
        (StatusCode::Error, "no answer")
    );
    let own = attributes(&query.attributes);
    assert_eq!(
        [&own["logid"], &own["error.type"], &own["table"]],
        ["DB-E0003", "DB-E0003", "users"]
    );
    let [event, _cause, _plain] = exactly(query.events);
    assert_eq!(event.name, "no answer");
    assert_eq!(attributes(&event.attributes)["error.type"], "DB-E0003");
    assert_eq!(attributes(&event.attributes)["waited_ms"], 30);

    assert_eq!(request.status.unwrap().code(), StatusCode::Unset);
    assert_eq!(
        attributes(&request.events[0].attributes)["logid"],
        "DB-W0002"
    );
    assert_eq!(received.logs()[1].span_id, query.span_id);
}

#[test]
fn a_span_fails_even_if_the_rate_limit_holds_its_error_back() {
    let received = exported(&[], || {
        let builder = logid::builder().rate_limit(1, Duration::from_secs(3600));
        let _guard = builder.init().unwrap();
        for _ in 0..2 {
            info_span!("query").in_scope(|| set_event!(DbError::Timeout).finalize());
        }
    });
    let [_, held] = exactly(received.spans());
    assert_eq!(held.events, []);
    assert_eq!(attributes(&held.attributes)["error.type"], "DB-E0003");
}

#[test]
fn a_panic_fails_its_span() {
    let received = exported(&[], || {
        let _guard = logid::init().unwrap();
        let work = thread::spawn(|| info_span!("work").in_scope(|| panic!("out of tea")));
        work.join().unwrap_err();
    });
    let [span] = exactly(received.spans());
    assert_eq!(span.status.unwrap().message, "panicked: out of tea");
    assert_eq!(attributes(&span.attributes)["error.type"], "_OTHER");
}

#[test]
fn redacted_fields_reach_no_log_span_or_span_event() {
    let received = exported(&[], || {
        let _guard = logid::builder().redact(["token"]).init().unwrap();
        let span = info_span!("login", token = "secret-1", late.token = Empty).entered();
        span.record("late.token", "secret-2");
        let error: Box<dyn Error> = "secret-3".into();
        error!(auth.token = &*error, "refused");
    });
    assert!(!received.mentions("secret"));
    let [span] = exactly(received.spans());
    assert_eq!(attributes(&span.attributes)["late.token"], "[redacted]");
    assert_eq!(
        attributes(&span.events[0].attributes)["auth.token"],
        "[redacted]"
    );
    assert_eq!(
        attributes(&received.logs()[0].attributes)["token"],
        "[redacted]"
    );
}

#[test]
fn an_endless_source_chain_is_cut_in_spans_and_events() {
    let received = exported(&[], || {
        let _guard = logid::init().unwrap();
        let error: &dyn Error = &Endless;
        let span = info_span!("loop", first = error, later = Empty).entered();
        span.record("later", error);
        error!(error, "stuck");
    });
    let [span] = exactly(received.spans());
    let causes = &attributes(&span.events[0].attributes)["causes"];
    let own = attributes(&span.attributes);
    for text in [&own["first"], &own["later"], &causes[32]] {
        assert!(
            text.as_str().unwrap().contains("the chain is cut"),
            "{text}"
        );
    }
}

#[test]
fn otel_fields_set_the_name_kind_and_status() {
    let received = exported(&[], || {
        let _guard = logid::init().unwrap();
        let span = info_span!(
            "request",
            otel.kind = "server",
            otel.name = Empty,
            otel.status_code = Empty
        );
        span.in_scope(|| error!("retried"));
        span.record("otel.name", "GET /cart")
            .record("otel.status_code", "OK");
    });
    let [span] = exactly(received.spans());
    assert_eq!((&*span.name, span.kind()), ("GET /cart", SpanKind::Server));
    assert_eq!(span.status.unwrap().code(), StatusCode::Ok);
    assert!(!received.mentions("otel."));
}

#[test]
fn follows_from_becomes_a_link() {
    let received = exported(&[], || {
        let _guard = logid::init().unwrap();
        let cause = info_span!("enqueue");
        info_span!("work").follows_from(&cause);
    });
    let [work, enqueue] = exactly(received.spans());
    let [link] = exactly(work.links);
    assert_eq!(
        (link.trace_id, link.span_id),
        (enqueue.trace_id, enqueue.span_id)
    );
}

#[test]
fn a_span_keeps_its_first_events_and_counts_the_rest() {
    let received = exported(&[], || {
        let _guard = logid::init().unwrap();
        info_span!("busy").in_scope(|| (0..200).for_each(|step| info!(step)));
    });
    let [span] = exactly(received.spans());
    assert_eq!((span.events.len(), span.dropped_events_count), (128, 72));
    assert_eq!(received.logs().len(), 200);
}

#[test]
fn a_span_that_only_another_output_wants_leaves_no_gap_in_the_trace() {
    let received = exported(&[], || {
        let builder = logid::builder().filtered_output(Json::new(), "debug");
        let _guard = builder.filtered_output(Otlp::new(), "info").init().unwrap();
        let _outer = info_span!("outer").entered();
        let _detail = debug_span!("detail").entered();
        set_event!(DbError::Timeout);
        let _inner = info_span!("inner").entered();
    });
    let [inner, outer] = exactly(received.spans());
    assert_eq!(inner.parent_span_id, outer.span_id);
    assert_eq!(attributes(&outer.attributes)["error.type"], "DB-E0003");
    assert_eq!(
        json_records(&received.stderr)[0]["span_id"],
        hex(&outer.span_id)
    );
}

#[test]
fn a_span_may_log_and_end_while_its_thread_exits() {
    struct LogsOnDrop(Span);

    impl Drop for LogsOnDrop {
        fn drop(&mut self) {
            info!(parent: &self.0, "leaving");
        }
    }

    thread_local!(static LAST: Cell<Option<LogsOnDrop>> = const { Cell::new(None) });

    let received = exported(&[], || {
        let _guard = logid::init().unwrap();
        let worker = thread::spawn(|| {
            // Touched first, so dropped after whatever logging keeps for the thread.
            LAST.set(None);
            LAST.set(Some(LogsOnDrop(info_span!("worker"))));
            info!("working");
        });
        worker.join().unwrap();
    });
    let [span] = exactly(received.spans());
    assert_eq!(span.events[0].name, "leaving");
    assert_eq!(received.logs().len(), 2);
}
