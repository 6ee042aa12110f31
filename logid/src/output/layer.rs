//! The tracing layer that keeps spans' fields and feeds the pipeline.

use std::sync::Arc;
use std::time::Instant;

use tracing::span::{self, Attributes, Id};
use tracing::{Event, Subscriber};
use tracing_log::NormalizeEvent;
use tracing_subscriber::layer::{Context, Layer};
use tracing_subscriber::registry::{LookupSpan, SpanRef};

#[cfg(feature = "otlp")]
use super::otlp::{Tracker, is_export_thread};
use super::pipeline::Pipeline;
use super::record::{Contents, Fields, TraceIds, is_from_log};
use super::{Filter, Record};
use crate::FieldValue;

pub(super) struct OutputLayer {
    pub(super) pipeline: Arc<Pipeline>,
    pub(super) records_span_close: bool,
    /// With one filter for all outputs, whatever gets here has passed all of it but the regex.
    pub(super) filters_differ: bool,
    #[cfg(feature = "otlp")]
    pub(super) tracker: Option<Tracker>,
}

struct OpenedAt(Instant);

impl OutputLayer {
    #[inline]
    fn wants<S>(&self, filter: &Filter, record: &Record<'_>, context: &Context<'_, S>) -> bool {
        (!self.filters_differ || (filter.rules()).allows(record.metadata(), record.id(), context))
            && filter.allows_message(record)
    }

    #[cfg(feature = "otlp")]
    #[inline]
    fn trace_ids<S: for<'a> LookupSpan<'a>>(&self, span: &SpanRef<'_, S>) -> Option<TraceIds> {
        self.tracker.as_ref()?.ids(span)
    }

    #[cfg(not(feature = "otlp"))]
    fn trace_ids<S: for<'a> LookupSpan<'a>>(&self, _: &SpanRef<'_, S>) -> Option<TraceIds> {
        None
    }
}

// Values are formatted before a span's extensions are locked, because a `Debug` may log. Another
// of these layers may have filled the extensions already, so they are replaced and not inserted.
impl<S: Subscriber + for<'a> LookupSpan<'a>> Layer<S> for OutputLayer {
    fn on_new_span(&self, attributes: &Attributes<'_>, id: &Id, context: Context<'_, S>) {
        let mut fields = Fields::default();
        attributes.record(&mut fields);
        if let Some(span) = context.span(id) {
            let mut extensions = span.extensions_mut();
            extensions.replace(fields);
            if self.records_span_close {
                extensions.replace(OpenedAt(Instant::now()));
            }
            #[cfg(feature = "otlp")]
            if let Some(tracker) = &self.tracker {
                drop(extensions);
                tracker.start(&span, &context);
            }
        }
    }

    fn on_record(&self, id: &Id, values: &span::Record<'_>, context: Context<'_, S>) {
        let mut newer = Fields::default();
        values.record(&mut newer);
        if let Some(span) = context.span(id)
            && let Some(fields) = span.extensions_mut().get_mut::<Fields>()
        {
            fields.update(&newer);
        }
    }

    #[cfg(feature = "otlp")]
    fn on_register_dispatch(&self, dispatch: &tracing::Dispatch) {
        if let Some(tracker) = &self.tracker {
            tracker.register(dispatch);
        }
    }

    #[cfg(feature = "otlp")]
    fn on_follows_from(&self, id: &Id, cause: &Id, context: Context<'_, S>) {
        if let Some(tracker) = &self.tracker
            && let (Some(span), Some(cause)) = (context.span(id), context.span(cause))
        {
            tracker.link(&span, &cause);
        }
    }

    fn on_event(&self, event: &Event<'_>, context: Context<'_, S>) {
        // What the HTTP client logs about one export would make the next.
        #[cfg(feature = "otlp")]
        if self.tracker.is_some() && is_export_thread() {
            return;
        }
        let from_log = is_from_log(event)
            .then(|| event.normalized_metadata())
            .flatten();
        let metadata = from_log.as_ref().unwrap_or(event.metadata());
        let span = context.event_span(event);
        let fill = |contents: &mut Contents| {
            if let Some(span) = &span {
                contents.add_spans(span);
            }
            contents.add_event(event, &self.pipeline.redaction);
            #[cfg(feature = "otlp")]
            if let (Some(tracker), Some(span)) = (&self.tracker, &span) {
                tracker.note_failure(span, &Record::new(metadata, contents, None));
            }
        };
        let trace = span.as_ref().and_then(|span| self.trace_ids(span));
        self.pipeline.send(metadata, trace, fill, |filter, record| {
            self.wants(filter, record, &context)
        });
    }

    fn on_close(&self, id: Id, context: Context<'_, S>) {
        #[cfg(feature = "otlp")]
        if let Some(tracker) = &self.tracker
            && let Some(span) = context.span(&id)
        {
            tracker.end(&span);
        }
        if !self.records_span_close {
            return;
        }
        let Some(span) = context.span(&id) else {
            return;
        };
        let fill = |contents: &mut Contents| {
            contents.add_spans(&span);
            contents.message.push_str("span closed");
            if let Some(OpenedAt(start)) = span.extensions().get() {
                let millis = start.elapsed().as_micros() as f64 / 1000.0;
                contents.fields.set("duration_ms", FieldValue::F64(millis));
            }
        };
        let trace = self.trace_ids(&span);
        self.pipeline
            .send(span.metadata(), trace, fill, |filter, record| {
                self.wants(filter, record, &context)
            });
    }
}
