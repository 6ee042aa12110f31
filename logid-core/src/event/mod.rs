//! The life of an event: set at a call site, sent to tracing, added to, and finalized.

mod callsite;
mod chain;
mod emit;
mod field_name;
mod handle;
mod intern;
#[cfg(feature = "log")]
mod log_bridge;
mod macros;
mod methods;
mod own_field;
mod site;

pub use callsite::{has_subscriber, id_in_question};
pub use chain::cause_chain;
pub use field_name::FieldName;
pub use handle::MappedLogId;
pub use methods::{LogIdTracing, ResultExt};
pub use own_field::OwnField;
pub use site::{Site, Subject};
