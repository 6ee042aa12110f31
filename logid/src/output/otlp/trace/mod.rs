//! Follows spans from start to end, and says which trace each is in.
//!
//! tracing-opentelemetry's layer does not make these spans, because it reads fields for itself:
//! unredacted, and along a `source` chain with no end. A wrapper that cleaned its input would need
//! `unsafe` to keep it reachable. A program that has that layer anyway can take the ids from it.

mod context;
mod place;
mod sampling;

use std::sync::{Arc, OnceLock};

use opentelemetry::trace::{SpanContext, TraceContextExt};
use tracing::dispatcher::WeakDispatch;
use tracing::{Dispatch, Level};
use tracing_subscriber::layer::Context;
use tracing_subscriber::registry::{LookupSpan, SpanRef};

pub use context::TraceContext;
pub(super) use place::{Failure, Place};
use sampling::Sampling;

use super::span_sink::SpanSink;
use crate::output::pipeline::Route;
use crate::output::record::{Fields, TraceIds};
use crate::output::{Filter, InitError, Record};

/// Where trace ids come from. See [`Builder::traces`](crate::output::Builder::traces).
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Traces {
    /// logid gives each span its ids.
    Own,
    /// The `tracing-opentelemetry` 0.34 layer in your own `Registry` does. That layer exports the
    /// spans, so an [`Otlp`](crate::output::Otlp) output sends only logs.
    TracingOpentelemetry,
}

pub(in crate::output) enum Tracker {
    Own {
        sampling: Arc<Sampling>,
        routes: Vec<(Arc<SpanSink>, Filter)>,
    },
    /// From the program's own tracing-opentelemetry layer, which only the dispatcher can reach.
    Borrowed(OnceLock<WeakDispatch>),
}

impl Tracker {
    /// `None` if nothing calls for traces.
    pub(in crate::output) fn new(
        traces: Option<Traces>,
        routes: &[Route],
    ) -> Result<Option<Self>, InitError> {
        let for_spans = |route: &Route| Some((route.sink.spans()?, route.filter.clone()));
        let mut routes: Vec<_> = routes.iter().filter_map(for_spans).collect();
        let implied = (!routes.is_empty()).then_some(Traces::Own);
        routes.retain(|(sink, _)| sink.queue.is_in_use());
        Ok(match traces.or(implied) {
            Some(Traces::Own) => Some(Self::Own {
                sampling: Arc::new(Sampling::from_env()?),
                routes,
            }),
            Some(Traces::TracingOpentelemetry) => Some(Self::Borrowed(OnceLock::new())),
            None => None,
        })
    }

    pub(in crate::output) fn register(&self, dispatch: &Dispatch) {
        if let Self::Borrowed(slot) = self {
            slot.get_or_init(|| dispatch.downgrade());
        }
    }

    pub(in crate::output) fn start<S>(&self, span: &SpanRef<'_, S>, context: &Context<'_, S>)
    where
        S: for<'a> LookupSpan<'a>,
    {
        let Self::Own { sampling, routes } = self else {
            return;
        };
        let wanting = routes.iter();
        let wanting = wanting.filter(|it| it.1.rules().allows(span.metadata(), None, context));
        let sinks: Vec<_> = wanting.map(|(sink, _)| Arc::clone(sink)).collect();
        let is_shown = routes.is_empty() || !sinks.is_empty();
        let parent = span.parent().and_then(|parent| own_context(&parent));

        // Another of our layers may have been here first.
        let mut extensions = span.extensions_mut();
        let earlier = extensions.remove::<Place>();
        let mut place = earlier.unwrap_or_else(|| Place::new(Arc::clone(sampling), parent));
        place.settle(is_shown, sinks);
        extensions.insert(place);
    }

    pub(in crate::output) fn ids<S>(&self, span: &SpanRef<'_, S>) -> Option<TraceIds>
    where
        S: for<'a> LookupSpan<'a>,
    {
        let ids = |context: &SpanContext| TraceIds {
            trace: u128::from_be_bytes(context.trace_id().to_bytes()),
            span: u64::from_be_bytes(context.span_id().to_bytes()),
        };
        match self {
            Self::Own { .. } => Some(ids(&span.extensions().get::<Place>()?.context)),
            Self::Borrowed(dispatch) => {
                let dispatch = dispatch.get()?.upgrade()?;
                let context = span.scope().find_map(|span| {
                    tracing_opentelemetry::get_otel_context(&span.id(), &dispatch)
                })?;
                let span = context.span();
                let context = span.span_context();
                context.is_valid().then(|| ids(context))
            }
        }
    }

    /// Comes before the rate limit, so that a span whose error is held back still fails.
    pub(in crate::output) fn note_failure<S>(&self, span: &SpanRef<'_, S>, record: &Record<'_>)
    where
        S: for<'a> LookupSpan<'a>,
    {
        if record.level() != Level::ERROR || record.addon().is_some() {
            return;
        }
        for span in span.scope() {
            let mut extensions = span.extensions_mut();
            if let Some(place) = extensions.get_mut::<Place>().filter(|it| it.is_shown) {
                return place.fail(record);
            }
        }
    }

    pub(in crate::output) fn link<S>(&self, span: &SpanRef<'_, S>, cause: &SpanRef<'_, S>)
    where
        S: for<'a> LookupSpan<'a>,
    {
        if let Some(cause) = own_context(cause)
            && let Some(place) = span.extensions_mut().get_mut::<Place>()
        {
            place.link(cause);
        }
    }

    pub(in crate::output) fn end<S: for<'a> LookupSpan<'a>>(&self, span: &SpanRef<'_, S>) {
        let extensions = span.extensions();
        let (Some(place), Some(fields)) = (extensions.get::<Place>(), extensions.get::<Fields>())
        else {
            return;
        };
        for sink in &place.sinks {
            if let Some(parcel) = sink.finish(place, span.metadata(), fields) {
                sink.queue.push(|| parcel);
            }
        }
    }
}

fn own_context<S: for<'a> LookupSpan<'a>>(span: &SpanRef<'_, S>) -> Option<SpanContext> {
    Some(span.extensions().get::<Place>()?.context.clone())
}
