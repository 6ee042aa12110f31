//! Passes the span side of a sink to the builder, which sees the sink only as a `dyn Sink`.

use std::cell::Cell;
use std::sync::Arc;

use super::span_sink::SpanSink;

thread_local! {
    static OPENED: Cell<Option<Arc<SpanSink>>> = const { Cell::new(None) };
}

pub(super) fn announce(spans: Arc<SpanSink>) {
    let _ = OPENED.try_with(|slot| slot.set(Some(spans)));
}

/// The span side of the output that this thread has just opened, if it has one.
pub(in crate::output) fn just_opened() -> Option<Arc<SpanSink>> {
    OPENED.try_with(Cell::take).ok()?
}
