//! Turns the bytes of a JSON log into records, a line at a time.

mod decode;
mod fields;
mod flaws;
mod level;
mod lines;
mod record;
mod scan;

use std::borrow::Cow;
use std::io::{self, ErrorKind, Read};

use lines::{Line, Lines};

pub(crate) use fields::Fields;
pub(crate) use flaws::{Flaw, Flaws};
pub(crate) use level::Level;
pub(crate) use record::{Occurrence, Record};

/// Calls `visit` for each record until it returns `false`, and notes every other line in `flaws`.
pub(crate) fn read(
    source: impl Read,
    flaws: &mut Flaws,
    mut visit: impl FnMut(Record<'_>) -> bool,
) -> io::Result<()> {
    let mut number = 0;
    let read_all = || {
        let mut lines = Lines::new(decode::to_utf8(source)?);
        while let Some(line) = lines.next()? {
            number += 1;
            let Line::Bytes(line) = line else {
                flaws.note(Flaw::TooLong, number);
                continue;
            };
            let text = text_of(line);
            let Some(record) = Record::parse(&text) else {
                match line.last() {
                    _ if text.is_empty() => {}
                    Some(b'\n') => flaws.note(Flaw::Foreign, number),
                    _ => flaws.note(Flaw::Torn, number),
                }
                continue;
            };
            if let Cow::Owned(_) = text {
                flaws.note(Flaw::NotUtf8, number);
            }
            if !visit(record) {
                break;
            }
        }
        io::Result::Ok(())
    };
    match read_all() {
        // A gzip stream that was cut short.
        Err(error) if error.kind() == ErrorKind::UnexpectedEof => {
            flaws.note(Flaw::Torn, number + 1);
            Ok(())
        }
        outcome => outcome,
    }
}

/// Joined files have byte-order marks in the middle, and a truncated one may start with zeros.
fn text_of(line: &[u8]) -> Cow<'_, str> {
    let is_padding = |it: char| it.is_ascii_whitespace() || matches!(it, '\0' | '\u{feff}');
    match str::from_utf8(line) {
        Ok(text) => text.trim_matches(is_padding).into(),
        Err(_) => (String::from_utf8_lossy(line)
            .trim_matches(is_padding)
            .to_owned())
        .into(),
    }
}
