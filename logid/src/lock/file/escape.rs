//! The one escape of the format, `\u{1b}`, for what an editor or a terminal would not leave alone.

use std::fmt::{self, Write};

use crate::__private::is_unsafe_to_print;

const OPENING: &str = "\\u{";

/// Displays one line of text. A backslash stays as it is, unless it would start an escape.
pub(super) struct Encoded<'a>(pub(super) &'a str);

impl fmt::Display for Encoded<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let trailing_space = self.0.trim_end().len();
        self.0.char_indices().try_for_each(|(at, character)| {
            if is_unsafe_to_print(character)
                || at >= trailing_space
                || self.0[at..].starts_with(OPENING)
            {
                write!(f, "{}", character.escape_unicode())
            } else {
                f.write_char(character)
            }
        })
    }
}

/// `None` if an escape is unclosed or spells no character.
pub(super) fn decode(line: &str) -> Option<String> {
    let mut pieces = line.split(OPENING);
    let mut text = pieces.next()?.to_owned();
    for piece in pieces {
        let (digits, rest) = piece.split_once('}')?;
        text.push(char::from_u32(u32::from_str_radix(digits, 16).ok()?)?);
        text.push_str(rest);
    }
    Some(text)
}
