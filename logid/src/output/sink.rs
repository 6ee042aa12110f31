//! What every output is: first a description, then, once opened, a sink for records.

use std::fmt;

use super::redaction::Redaction;
use super::tally::Tally;
use super::{InitError, Record};

pub(super) trait Sink: Send + Sync {
    /// Delivers the record, or counts it as dropped. `buffer` is empty, and free to use.
    fn write(&self, record: &Record<'_>, buffer: &mut String);

    /// Delivers whatever is waiting.
    fn flush(&self) {}

    /// Flushes and stops any background work. Records may still come afterwards.
    fn close(&self) {
        self.flush();
    }

    fn tally(&self) -> &Tally;

    /// The part that takes spans, if this output exports them.
    #[cfg(feature = "otlp")]
    fn spans(&self) -> Option<std::sync::Arc<super::otlp::SpanSink>> {
        None
    }
}

pub(super) type Opened = Result<Box<dyn Sink>, InitError>;

type Open = dyn FnOnce(&Redaction) -> Opened + Send;

/// Something that [`Builder::output`](super::Builder::output) takes.
///
/// It is made from a [`Text`](super::Text), a [`Json`](super::Json) or a
/// [`LogFile`](super::LogFile), or with their features a `Journald` or an `Otlp`.
pub struct Output(Box<Open>);

impl Output {
    pub(super) fn new(open: impl FnOnce(&Redaction) -> Opened + Send + 'static) -> Self {
        Self(Box::new(open))
    }

    /// Records come redacted. `redaction` is for an output that also reads spans for itself.
    pub(super) fn open(self, redaction: &Redaction) -> Opened {
        self.0(redaction)
    }
}

impl fmt::Debug for Output {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Output").finish_non_exhaustive()
    }
}
