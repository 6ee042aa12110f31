//! Where records go: the terminal, JSON, rotating files, the journal and OpenTelemetry.
//!
//! [`init`](crate::init) sets all of it up from the environment, and [`Builder`] does the same in
//! code. Both serve every `tracing` and `log` record in the program, not only those with an id.

mod builder;
mod destination;
mod environment;
mod error;
mod file;
mod filter;
mod format;
mod guard;
mod install;
#[cfg(feature = "journald")]
mod journald;
mod layer;
#[cfg(feature = "otlp")]
mod otlp;
mod pipeline;
mod rate_limit;
mod recent;
mod record;
mod redaction;
mod sink;
mod tally;

pub use builder::Builder;
pub use destination::Destination;
pub use error::InitError;
pub use file::{FileWriter, LogFile, Period, RecordWriter};
pub use filter::{Filter, FilterWarning};
pub use format::{Color, Json, JsonKey, Text};
pub use guard::{Guard, Stats};
#[cfg(feature = "journald")]
pub use journald::Journald;
#[cfg(feature = "otlp")]
pub use otlp::{Otlp, TraceContext, Traces};
pub use record::Record;
pub use sink::Output;

#[doc(hidden)]
pub use environment::parse_size as __parse_size;
