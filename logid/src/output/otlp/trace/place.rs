//! A span's place in its trace, kept in the span's extensions.

use std::sync::Arc;
use std::time::SystemTime;

use opentelemetry::trace::{Link, SpanContext};
use opentelemetry_sdk::trace::SpanLinks;

use super::sampling::Sampling;
use crate::LogId;
use crate::output::Record;
use crate::output::otlp::span_sink::SpanSink;

/// How many characters of an error's message describe the span's status.
const MAX_STATUS_CHARS: usize = 1024;

pub(in crate::output::otlp) struct Place {
    pub(in crate::output::otlp) context: SpanContext,
    pub(in crate::output::otlp) parent: Option<SpanContext>,
    pub(in crate::output::otlp) start: SystemTime,
    pub(in crate::output::otlp) links: SpanLinks,
    pub(in crate::output::otlp) failure: Option<Failure>,
    /// A span that is filtered out of the trace stands for its parent, so as to leave no gap.
    pub(super) is_shown: bool,
    pub(super) sinks: Vec<Arc<SpanSink>>,
    /// The span's ids as the root of a trace. With a parent, it keeps only the span id.
    own: SpanContext,
    sampling: Arc<Sampling>,
}

pub(in crate::output::otlp) struct Failure {
    pub(in crate::output::otlp) id: Option<LogId>,
    pub(in crate::output::otlp) message: String,
}

impl Place {
    /// It has no `context` until it is [settled](Self::settle).
    pub(super) fn new(sampling: Arc<Sampling>, parent: Option<SpanContext>) -> Self {
        Self {
            context: SpanContext::NONE,
            parent,
            start: SystemTime::now(),
            links: SpanLinks::default(),
            failure: None,
            is_shown: false,
            sinks: Vec::new(),
            own: sampling.new_ids(),
            sampling,
        }
    }

    pub(super) fn settle(&mut self, is_shown: bool, sinks: Vec<Arc<SpanSink>>) {
        self.is_shown |= is_shown;
        self.sinks.extend(sinks);
        self.update_context();
    }

    pub(super) fn set_parent(&mut self, parent: SpanContext) {
        self.parent = Some(parent);
        self.update_context();
    }

    /// The latest error wins, but one without an id does not hide one with.
    pub(super) fn fail(&mut self, record: &Record<'_>) {
        let has_id = self.failure.as_ref().is_some_and(|it| it.id.is_some());
        if !self.sinks.is_empty() && (record.id().is_some() || !has_id) {
            self.failure = Some(Failure {
                id: record.id(),
                message: record.message().chars().take(MAX_STATUS_CHARS).collect(),
            });
        }
    }

    pub(super) fn link(&mut self, cause: SpanContext) {
        let links = &mut self.links;
        if links.iter().any(|link| link.span_context == cause) {
            return;
        }
        if links.len() < self.sampling.max_links {
            links.links.push(Link::with_context(cause));
        } else {
            links.dropped_count = links.dropped_count.saturating_add(1);
        }
    }

    fn update_context(&mut self) {
        self.context = match &self.parent {
            Some(parent) if !self.is_shown => parent.clone(),
            parent => self.sampling.decide(&self.own, parent.as_ref()),
        };
        self.sinks.iter().for_each(|sink| sink.watch(self));
    }
}
