//! New ids, and the choice of which traces are exported, both by the SDK.

use opentelemetry::trace::{SpanContext, SpanKind, TraceContextExt, TraceState};
use opentelemetry::{Context, TraceFlags};
use opentelemetry_sdk::trace::{Config, Sampler, SamplingDecision};

use crate::output::InitError;
use crate::output::environment::Variable;
use crate::output::otlp::settings;

pub(in crate::output) struct Sampling {
    config: Config,
    pub(super) max_links: usize,
}

impl Sampling {
    /// The SDK would take a mistyped sampler for one that exports everything.
    pub(super) fn from_env() -> Result<Self, InitError> {
        let mut config = Config::default();
        if let Some(choice) = Variable("OTEL_TRACES_SAMPLER").parse(Choice::parse)? {
            config.sampler = Box::new(choice.into_sampler()?);
        }
        let max_links = settings::span_limit(Variable("OTEL_SPAN_LINK_COUNT_LIMIT"))?;
        Ok(Self { config, max_links })
    }

    pub(super) fn new_ids(&self) -> SpanContext {
        let ids = &self.config.id_generator;
        let (flags, state) = (TraceFlags::default(), TraceState::NONE);
        SpanContext::new(ids.new_trace_id(), ids.new_span_id(), flags, false, state)
    }

    /// The context of the span with the ids `own`, under `parent`.
    pub(super) fn decide(&self, own: &SpanContext, parent: Option<&SpanContext>) -> SpanContext {
        let trace = parent.unwrap_or(own).trace_id();
        let parent = parent.map(|it| Context::new().with_remote_span_context(it.clone()));
        // None of the samplers on offer looks at the span itself.
        let verdict = self.config.sampler.should_sample(
            parent.as_ref(),
            trace,
            "",
            &SpanKind::Internal,
            &[],
            &[],
        );
        let is_sampled = verdict.decision == SamplingDecision::RecordAndSample;
        let flags = TraceFlags::default().with_sampled(is_sampled);
        SpanContext::new(trace, own.span_id(), flags, false, verdict.trace_state)
    }
}

struct Choice {
    follows_parent: bool,
    /// `None` stands for the ratio in `OTEL_TRACES_SAMPLER_ARG`.
    root: Option<Sampler>,
}

impl Choice {
    fn parse(name: &str) -> Result<Self, &'static str> {
        const EXPECTED: &str =
            "expected `always_on`, `always_off` or `traceidratio`, perhaps after `parentbased_`";
        let name = name.to_ascii_lowercase();
        let rest = name.strip_prefix("parentbased_");
        Ok(Self {
            follows_parent: rest.is_some(),
            root: match rest.unwrap_or(&name) {
                "always_on" => Some(Sampler::AlwaysOn),
                "always_off" => Some(Sampler::AlwaysOff),
                "traceidratio" => None,
                _ => return Err(EXPECTED),
            },
        })
    }

    fn into_sampler(self) -> Result<Sampler, InitError> {
        let root = match self.root {
            Some(root) => root,
            None => {
                let ratio = Variable("OTEL_TRACES_SAMPLER_ARG").parse(parse_ratio)?;
                Sampler::TraceIdRatioBased(ratio.unwrap_or(1.0))
            }
        };
        Ok(match self.follows_parent {
            true => Sampler::ParentBased(Box::new(root)),
            false => root,
        })
    }
}

fn parse_ratio(text: &str) -> Result<f64, &'static str> {
    match text.parse() {
        Ok(ratio @ 0.0..=1.0) => Ok(ratio),
        _ => Err("expected a ratio from 0 to 1"),
    }
}
