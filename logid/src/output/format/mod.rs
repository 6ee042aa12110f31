//! Turns a record into lines: text for people, JSON for programs.

mod color;
mod json;
mod memo;
mod plain;
mod scalar;
mod text;
mod timestamp;

pub use color::Color;
pub use json::{Json, JsonKey};
pub use text::Text;

use super::Record;
use plain::is_plain;

pub(super) trait Format: Send + Sync + 'static {
    /// Appends the record to `line`, ending with a newline.
    fn encode(&self, record: &Record<'_>, line: &mut String);
}
