//! Turns a record into lines: text for people, JSON for programs.

mod color;
mod json;
mod scalar;
mod text;
mod timestamp;

pub use color::Color;
pub use json::{Json, JsonKey};
pub use text::Text;

use super::Record;

pub(super) trait Format: Send + Sync + 'static {
    /// Appends the record to `line`, ending with a newline.
    fn encode(&self, record: &Record<'_>, line: &mut String);
}

/// Whether `text` is all printable ASCII with no quote or backslash, so that no format escapes it.
#[inline]
fn is_plain(text: &str) -> bool {
    const NEEDS_A_LOOK: [bool; 256] = {
        let mut table = [true; 256];
        let mut byte = b' ';
        while byte <= b'~' {
            table[byte as usize] = byte == b'"' || byte == b'\\';
            byte += 1;
        }
        table
    };
    // With no early exit, the compiler can unroll this.
    let bytes = text.bytes();
    !bytes.fold(false, |found, byte| found | NEEDS_A_LOOK[usize::from(byte)])
}
