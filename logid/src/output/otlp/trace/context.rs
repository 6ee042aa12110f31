//! Carries a trace from one service to the next, in the W3C headers.

use std::collections::HashMap;

use opentelemetry::Context;
use opentelemetry::propagation::TextMapPropagator;
use opentelemetry::trace::{SpanContext, TraceContextExt};
use opentelemetry_sdk::propagation::TraceContextPropagator;
use tracing::Span;
use tracing_opentelemetry::OpenTelemetrySpanExt;
use tracing_subscriber::Registry;
use tracing_subscriber::registry::{LookupSpan, SpanRef};

use super::{Place, own_context};

const TRACEPARENT: &str = "traceparent";
const TRACESTATE: &str = "tracestate";
/// The digits of the version, the trace id, the span id and the flags.
const TRACEPARENT_WIDTHS: [usize; 4] = [2, 32, 16, 2];

/// A span's place in a trace, as the W3C `traceparent` and `tracestate` headers carry it.
///
/// Spans have one if there is an [`Otlp`](crate::output::Otlp) output, or after
/// [`Builder::traces`](crate::output::Builder::traces).
///
/// ```
/// use std::collections::HashMap;
/// use logid::output::{Text, TraceContext, Traces};
///
/// let _guard = logid::builder().output(Text::new()).traces(Traces::Own).init()?;
///
/// // The caller.
/// let mut headers = HashMap::new();
/// let caller = TraceContext::of(&tracing::info_span!("call")).unwrap();
/// headers.extend(caller.headers());
///
/// // The service that it calls.
/// let span = tracing::info_span!("request");
/// if let Some(caller) = TraceContext::extract(|name| headers.get(name)) {
///     caller.adopt(&span);
/// }
/// assert_eq!(TraceContext::of(&span).unwrap().trace_id(), caller.trace_id());
/// # Ok::<(), logid::output::InitError>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct TraceContext(SpanContext);

impl TraceContext {
    /// The context of the span that this thread is in.
    pub fn current() -> Option<Self> {
        Self::of(&Span::current())
    }

    /// The context of `span`. It has none if it is disabled, or if traces are off.
    pub fn of(span: &Span) -> Option<Self> {
        // Another layer may have enabled a span that ours never saw.
        let own = in_registry(span, |span| span.scope().find_map(|it| own_context(&it)));
        own.map_or_else(|| Self::within(&span.context()), |own| Some(Self(own)))
    }

    /// Reads the caller's context. `header` looks up a header by its name, in lower case.
    ///
    /// `None` if `traceparent` is missing or malformed. A malformed `tracestate` is left out.
    pub fn extract<V: AsRef<[u8]>>(mut header: impl FnMut(&str) -> Option<V>) -> Option<Self> {
        let mut read = |name: &str| {
            let value = str::from_utf8(header(name)?.as_ref())
                .ok()?
                .trim()
                .to_owned();
            Some((name.to_owned(), value))
        };
        let parent = read(TRACEPARENT).filter(|(_, value)| has_full_widths(value))?;
        let headers: HashMap<_, _> = [parent].into_iter().chain(read(TRACESTATE)).collect();
        Self::within(&TraceContextPropagator::new().extract_with_context(&Context::new(), &headers))
    }

    /// The names and values to inject into a request: `traceparent`, and any `tracestate`.
    pub fn headers(&self) -> impl Iterator<Item = (&'static str, String)> + use<> {
        let mut headers = HashMap::new();
        TraceContextPropagator::new().inject_context(&self.as_parent(), &mut headers);
        let header = move |name| Some((name, headers.remove(name)?));
        let headers = [TRACEPARENT, TRACESTATE].into_iter().filter_map(header);
        headers.filter(|(_, value)| !value.is_empty())
    }

    /// Makes `span` a child of this context, and so a part of its trace.
    ///
    /// Call it before the span has records or children, since those stay in the trace that they
    /// began in. It does nothing to a span that has [no context](Self::of). With
    /// [`Traces::TracingOpentelemetry`](super::Traces::TracingOpentelemetry), call it before the
    /// span is entered.
    pub fn adopt(&self, span: &Span) {
        let adopted = in_registry(span, |span| {
            let mut extensions = span.extensions_mut();
            let place = extensions.get_mut::<Place>();
            place.map(|place| place.set_parent(self.0.clone()))
        });
        if adopted.is_none() {
            let _ = span.set_parent(self.as_parent());
        }
    }

    /// The id of the trace. Records show it as 32 hex digits.
    pub fn trace_id(&self) -> u128 {
        u128::from_be_bytes(self.0.trace_id().to_bytes())
    }

    /// The id of the span. Records show it as 16 hex digits.
    pub fn span_id(&self) -> u64 {
        u64::from_be_bytes(self.0.span_id().to_bytes())
    }

    fn within(context: &Context) -> Option<Self> {
        let context = context.span().span_context().clone();
        context.is_valid().then_some(Self(context))
    }

    fn as_parent(&self) -> Context {
        Context::new().with_remote_span_context(self.0.clone())
    }
}

fn in_registry<T>(
    span: &Span,
    visit: impl FnOnce(SpanRef<'_, Registry>) -> Option<T>,
) -> Option<T> {
    span.with_subscriber(|(id, dispatch)| visit(dispatch.downcast_ref::<Registry>()?.span(id)?))?
}

/// The SDK would take `00-1-2-01`, or an id with a sign.
fn has_full_widths(traceparent: &str) -> bool {
    let mut parts = traceparent.split('-');
    TRACEPARENT_WIDTHS.into_iter().all(|width| {
        let part = parts.next().unwrap_or_default();
        part.len() == width && part.bytes().all(|byte| byte.is_ascii_hexdigit())
    })
}
