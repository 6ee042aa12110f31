//! Traces in a `Registry` that the program puts together itself.

use std::io;

use logid::output::{Json, Otlp, TraceContext, Traces};
use logid::set_event;
use opentelemetry::trace::{TraceContextExt, TracerProvider};
use opentelemetry_sdk::trace::SdkTracerProvider;
use tracing::subscriber::with_default;
use tracing::{debug_span, info, info_span};
use tracing_opentelemetry::OpenTelemetrySpanExt;
use tracing_subscriber::prelude::*;
use tracing_subscriber::{fmt, registry};

use crate::DbError;
use crate::collector::Collector;
use crate::decoded::{attributes, exactly, hex};
use crate::program::{exported, isolated, json_records};

#[test]
fn the_layer_exports_beside_one_that_sees_more_spans() {
    let received = exported(&[], || {
        let (layer, _guard) = logid::builder().build().unwrap();
        let subscriber = registry().with(fmt::layer().with_writer(io::sink));
        with_default(subscriber.with(layer), || {
            let outer = info_span!("outer").entered();
            let _detail = debug_span!("detail").entered();
            assert_eq!(
                TraceContext::current().unwrap(),
                TraceContext::of(&outer).unwrap()
            );
            info_span!("inner").in_scope(|| set_event!(DbError::Timeout).finalize());
        });
    });
    let [inner, outer] = exactly(received.spans());
    assert_eq!(inner.parent_span_id, outer.span_id);
    assert_eq!(attributes(&inner.attributes)["error.type"], "DB-E0003");
    assert_eq!(received.logs()[0].span_id, inner.span_id);
}

#[test]
fn two_of_our_layers_agree_on_the_ids() {
    isolated(|| {
        let collectors = [Collector::start(), Collector::start()];
        let (first, first_guard) = logid::builder()
            .output(collectors[0].output())
            .build()
            .unwrap();
        let (second, second_guard) = logid::builder()
            .output(collectors[1].output())
            .build()
            .unwrap();
        with_default(registry().with(first).with(second), || {
            info_span!("work").in_scope(|| info!("hello"));
        });
        drop((first_guard, second_guard));
        let [first, second] = collectors
            .map(|it| exactly(it.received().spans()))
            .map(|[it]| it);
        assert_eq!(
            (first.trace_id, first.span_id),
            (second.trace_id, second.span_id)
        );
        assert_eq!((first.events.len(), second.events.len()), (1, 1));
    });
}

#[test]
fn ids_can_come_from_the_programs_own_tracing_opentelemetry_layer() {
    const TRACE: &str = "0af7651916cd43dd8448eb211c80319c";
    let received = exported(&[], || {
        let builder = logid::builder().output(Json::new()).output(Otlp::new());
        let builder = builder
            .traces(Traces::TracingOpentelemetry)
            .span_close(true);
        let (layer, _guard) = builder.build().unwrap();
        let tracer = SdkTracerProvider::builder().build().tracer("app");
        let theirs = tracing_opentelemetry::layer().with_tracer(tracer);
        with_default(registry().with(layer).with(theirs), || {
            let span = info_span!("request");
            let header =
                |name: &str| (name == "traceparent").then(|| format!("00-{TRACE}-{:016}-01", 1));
            TraceContext::extract(header).unwrap().adopt(&span);
            let their_id = span.context().span().span_context().span_id();
            assert_eq!(their_id, TraceContext::of(&span).unwrap().span_id().into());
            span.in_scope(|| info!(%their_id));
        });
    });
    let [record, close] = exactly(json_records(&received.stderr));
    assert_eq!([&record["trace_id"], &close["trace_id"]], [TRACE; 2]);
    assert_eq!(record["span_id"], record["their_id"]);
    assert_eq!(hex(&received.logs()[0].trace_id), TRACE);
    assert_eq!(received.paths(), ["/v1/logs"]);
}
