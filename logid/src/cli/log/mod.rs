//! Turns the bytes of a JSON log into records, a line at a time.

mod decode;
mod fields;
mod flaws;
mod level;
mod record;

use std::borrow::Cow;
use std::io::{self, BufRead, BufReader, ErrorKind, Read};

pub(crate) use fields::Fields;
pub(crate) use flaws::{Flaw, Flaws};
pub(crate) use level::Level;
pub(crate) use record::{Occurrence, Record};

/// A longer line is skipped, so that no input decides how much memory is used.
const MAX_LINE: usize = 8 << 20;

/// Calls `visit` for each record until it returns `false`, and notes every other line in `flaws`.
pub(crate) fn read(
    source: impl Read,
    flaws: &mut Flaws,
    mut visit: impl FnMut(Record<'_>) -> bool,
) -> io::Result<()> {
    let mut number = 0;
    let read_all = || {
        let mut source = BufReader::with_capacity(128 << 10, decode::to_utf8(source)?);
        let mut line = Vec::new();
        while let Some(length) = next_line(&mut source, &mut line)? {
            number += 1;
            let Length::Allowed = length else {
                flaws.note(Flaw::TooLong, number);
                continue;
            };
            let text = text_of(&line);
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

enum Length {
    Allowed,
    TooLong,
}

fn next_line(source: &mut impl BufRead, line: &mut Vec<u8>) -> io::Result<Option<Length>> {
    line.clear();
    match source.take(MAX_LINE as u64 + 1).read_until(b'\n', line)? {
        0 => Ok(None),
        length if length <= MAX_LINE || line.ends_with(b"\n") => Ok(Some(Length::Allowed)),
        _ => source.skip_until(b'\n').map(|_| Some(Length::TooLong)),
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
