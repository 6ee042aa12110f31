//! The span side of the OTLP output: gathers each span's events, and queues it when it ends.

use std::time::SystemTime;

use dashmap::DashMap;
use opentelemetry::SpanId;
use opentelemetry::trace::{Event, SpanKind, Status};
use opentelemetry_sdk::trace::{SpanData, SpanEvents};
use tracing::Metadata;

use super::attributes::Attributes;
use super::export::{self, Parcel, Queue};
use super::settings;
use super::trace::{Failure, Place};
use crate::output::environment::Variable;
use crate::output::record::Fields;
use crate::output::redaction::Redaction;
use crate::output::tally::notice;
use crate::output::{InitError, Record};

/// A span takes no more events once they hold this much.
const MAX_EVENT_BYTES: usize = 1 << 20;
/// The `error.type` of an error that has no id, by OpenTelemetry's conventions.
const OTHER_ERROR: &str = "_OTHER";

pub(in crate::output) struct SpanSink {
    pub(super) queue: Queue<SpanData>,
    /// By id, which is all that a record knows of its span.
    open: DashMap<SpanId, Gathered>,
    redaction: Redaction,
    text_limit: usize,
    max_events: usize,
}

#[derive(Default)]
struct Gathered {
    events: SpanEvents,
    bytes: usize,
}

impl SpanSink {
    pub(super) fn new(
        queue: Queue<SpanData>,
        redaction: Redaction,
        text_limit: usize,
    ) -> Result<Self, InitError> {
        Ok(Self {
            queue,
            open: DashMap::new(),
            redaction,
            text_limit,
            max_events: settings::span_limit(Variable("OTEL_SPAN_EVENT_COUNT_LIMIT"))?,
        })
    }

    /// Starts to gather the span's events if it is sampled, and stops if it no longer is.
    pub(super) fn watch(&self, place: &Place) {
        let id = place.context.span_id();
        if place.context.is_sampled() && self.queue.is_in_use() {
            self.open.entry(id).or_default();
        } else {
            self.open.remove(&id);
        }
    }

    pub(super) fn add_event(&self, record: &Record<'_>) {
        let id = record.span_id().map(SpanId::from);
        let Some(mut span) = id.and_then(|id| self.open.get_mut(&id)) else {
            return;
        };
        if span.events.len() >= self.max_events || span.bytes >= MAX_EVENT_BYTES {
            span.events.dropped_count = span.events.dropped_count.saturating_add(1);
            return;
        }
        let mut attributes = Attributes::of_record(record, self.text_limit);
        attributes.add_text("level", Some(record.level().as_str()));
        attributes.add_text("target", Some(record.target()));
        attributes.add_fields(record.field_list().varying());
        let name = attributes.cut(record.message());
        span.bytes += attributes.bytes;
        let event = Event::new(name, record.time(), attributes.list, 0);
        span.events.events.push(event);
    }

    /// The span, ready to be queued, if it was being watched.
    pub(super) fn finish(
        &self,
        place: &Place,
        metadata: &'static Metadata<'static>,
        fields: &Fields,
    ) -> Option<Parcel<SpanData>> {
        let (_, Gathered { events, bytes }) = self.open.remove(&place.context.span_id())?;
        let mut fields = fields.clone();
        fields.redact(&self.redaction);
        let steering = |key| {
            fields
                .iter()
                .find(|it| it.0 == key)
                .map(|it| it.1.to_string())
        };

        let mut attributes = Attributes::new(metadata, self.text_limit);
        let failure = place.failure.as_ref();
        let code = failure.and_then(|it| it.id).map(|id| id.to_string());
        attributes.add_text("logid", code.as_deref());
        attributes.add_text("error.type", code.as_deref());
        attributes.add_text("target", Some(metadata.target()));
        attributes.add_fields(fields.iter());
        let description = steering("otel.status_description");
        let status = status(steering("otel.status_code"), description, failure);
        let is_error = matches!(status, Status::Error { .. });
        if is_error && !attributes.has("error.type") {
            attributes.add_text("error.type", Some(OTHER_ERROR));
        }
        let status = match status {
            Status::Error { description } => Status::error(attributes.cut(&description)),
            other => other,
        };
        let name = steering("otel.name").map(|name| attributes.cut(&name));

        let parent = place.parent.as_ref();
        let span = SpanData {
            span_context: place.context.clone(),
            parent_span_id: parent.map_or(SpanId::INVALID, |it| it.span_id()),
            parent_span_is_remote: parent.is_some_and(|it| it.is_remote()),
            span_kind: kind(&steering("otel.kind").unwrap_or_default()),
            name: name.map_or(metadata.name().into(), Into::into),
            start_time: place.start,
            end_time: SystemTime::now().max(place.start),
            attributes: attributes.list,
            dropped_attributes_count: 0,
            events,
            links: place.links.clone(),
            status,
            instrumentation_scope: export::scope(),
        };
        Some(Parcel {
            item: span,
            bytes: bytes + attributes.bytes,
            is_error,
        })
    }

    /// Spans are not records, so the guard's counts leave them out.
    pub(super) fn close(&self) {
        self.queue.close();
        let tally = self.queue.tally();
        if let lost @ 1.. = tally.dropped() {
            let all = lost + tally.written();
            notice(format_args!("{lost} of {all} spans were not exported"));
        }
    }
}

/// What the span's fields say comes before what happened in it.
fn status(code: Option<String>, description: Option<String>, failure: Option<&Failure>) -> Status {
    let description = description.or_else(|| Some(failure?.message.clone()));
    match code.map(|code| code.to_ascii_lowercase()).as_deref() {
        Some("ok") => Status::Ok,
        Some("error") => Status::error(description.unwrap_or_default()),
        _ => description.map_or(Status::Unset, Status::error),
    }
}

fn kind(name: &str) -> SpanKind {
    match name.to_ascii_lowercase().as_str() {
        "server" => SpanKind::Server,
        "client" => SpanKind::Client,
        "producer" => SpanKind::Producer,
        "consumer" => SpanKind::Consumer,
        _ => SpanKind::Internal,
    }
}
