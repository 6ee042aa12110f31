//! Keeps users' text from forging a line or driving a terminal.

use core::fmt::{self, Write};

/// Whether a character could end a line, start an escape sequence or reorder the text around it.
#[inline]
pub fn is_unsafe_to_print(character: char) -> bool {
    let is_bidi_control = matches!(
        character,
        '\u{61c}' | '\u{200e}' | '\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}'
    );
    let is_separator = matches!(character, '\u{2028}' | '\u{2029}');
    (character.is_control() && character != '\t') || is_bidi_control || is_separator
}

/// Displays a value on one line, with each unsafe character as a Rust escape such as `\n`.
pub struct Escaped<T>(pub T);

impl<T: fmt::Display> fmt::Display for Escaped<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(Escaper(f), "{}", self.0)
    }
}

struct Escaper<W>(W);

impl<W: Write> Write for Escaper<W> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        let mut written = 0;
        for (at, character) in text.char_indices() {
            if is_unsafe_to_print(character) {
                self.0.write_str(&text[written..at])?;
                write!(self.0, "{}", character.escape_default())?;
                written = at + character.len_utf8();
            }
        }
        self.0.write_str(&text[written..])
    }
}
