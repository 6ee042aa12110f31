//! Cuts a stream into lines of a bounded length, without copying those that the buffer holds whole.

use std::io::{self, BufRead, BufReader, Read};
use std::mem;

/// A longer line is skipped, so that no input decides how much memory is used.
pub(super) const MAX_LINE: usize = 8 << 20;

pub(super) enum Line<'a> {
    /// With its line feed, if it has one.
    Bytes(&'a [u8]),
    TooLong,
}

pub(super) struct Lines<R> {
    source: BufReader<R>,
    /// How much of the buffer the last line borrowed.
    lent: usize,
    /// For a line that goes past the end of the buffer.
    copy: Vec<u8>,
}

impl<R: Read> Lines<R> {
    pub(super) fn new(source: R) -> Self {
        Self {
            source: BufReader::with_capacity(64 << 10, source),
            lent: 0,
            copy: Vec::new(),
        }
    }

    pub(super) fn next(&mut self) -> io::Result<Option<Line<'_>>> {
        self.source.consume(mem::take(&mut self.lent));
        if let Some(end) = memchr::memchr(b'\n', self.source.buffer()) {
            self.lent = end + 1;
            return Ok(Some(Line::Bytes(&self.source.buffer()[..=end])));
        }
        self.copy.clear();
        let mut bounded = self.source.by_ref().take(MAX_LINE as u64 + 1);
        let length = bounded.read_until(b'\n', &mut self.copy)?;
        if length > MAX_LINE && !self.copy.ends_with(b"\n") {
            self.source.skip_until(b'\n')?;
            return Ok(Some(Line::TooLong));
        }
        Ok((length > 0).then_some(Line::Bytes(&self.copy)))
    }
}
