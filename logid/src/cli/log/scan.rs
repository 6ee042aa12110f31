//! A short cut through the lines that logid's own writer makes, on which `stats` spends its time.
//!
//! It knows their order of keys, and gives up on anything else: escapes, spaces, nested values.
//! Serde then reads the line, so the short cut changes the speed and never the result.

use jiff::Timestamp;
use jiff::civil::DateTime;
use jiff::tz::Offset;
use serde::de::IgnoredAny;

use super::record::{Keys, Text};

pub(super) fn keys(json: &str) -> Option<Keys<'_>> {
    // Without `any`'s early exit, this compiles to vector instructions.
    let needs_serde = |found, byte| found | (byte < b' ') | (byte == b'\\');
    if json.bytes().fold(false, needs_serde) {
        return None;
    }
    let mut scan = Scan { json, at: 0 };
    let time = scan.text_after(br#"{"time":""#)?;
    let level = scan.text_after(br#","level":""#)?;
    scan.text_after(br#","message":""#);
    scan.text_after(br#","target":""#);
    scan.text_after(br#","file":""#);
    if scan.skip(br#","line":"#) {
        scan.number()?;
    }
    let mut keys = Keys {
        time: Some(time),
        level: Some(level),
        logid: scan.text_after(br#","logid":""#),
        occurrence: scan.text_after(br#","logid.occurrence":""#),
        name: scan.text_after(br#","logid.name":""#),
        addon: scan.text_after(br#","logid.addon":""#).map(|_| IgnoredAny),
        trace_id: None,
    };
    if scan.skip(br#","causes":["#) {
        scan.text_after(b"\"")?;
        while scan.text_after(b",\"").is_some() {}
        scan.skip(b"]").then_some(())?;
    }
    keys.trace_id = scan.text_after(br#","trace_id":""#);

    while let Some(name) = scan.text_after(b",\"") {
        if matches!(&*name, "time" | "level" | "trace_id") || name.starts_with("logid") {
            return None;
        }
        if scan.text_after(b":\"").is_none() {
            scan.skip(b":").then(|| scan.scalar())??;
        }
    }
    (scan.rest() == b"}").then_some(keys)
}

/// Only the form `2026-03-01T12:00:00.000000Z`.
pub(super) fn time(text: &str) -> Option<Timestamp> {
    const FORM: &[u8; 27] = b"0000-00-00T00:00:00.000000Z";
    let bytes: &[u8; 27] = text.as_bytes().try_into().ok()?;
    let fits =
        |(byte, form): (&u8, &u8)| byte.wrapping_sub(*form) <= if *form == b'0' { 9 } else { 0 };
    if !bytes
        .iter()
        .zip(FORM)
        .fold(true, |all, pair| all & fits(pair))
    {
        return None;
    }
    let pair = |at: usize| (bytes[at] - b'0') as i8 * 10 + (bytes[at + 1] - b'0') as i8;
    let year = i16::from(pair(0)) * 100 + i16::from(pair(2));
    let micros = [20, 22, 24]
        .iter()
        .fold(0, |sum, &at| sum * 100 + i32::from(pair(at)));
    let civil = DateTime::new(
        year,
        pair(5),
        pair(8),
        pair(11),
        pair(14),
        pair(17),
        micros * 1000,
    );
    Offset::UTC.to_timestamp(civil.ok()?).ok()
}

struct Scan<'a> {
    json: &'a str,
    at: usize,
}

impl<'a> Scan<'a> {
    fn rest(&self) -> &'a [u8] {
        &self.json.as_bytes()[self.at..]
    }

    #[inline(always)]
    fn skip<const N: usize>(&mut self, expected: &[u8; N]) -> bool {
        let is_there = self.rest().first_chunk() == Some(expected);
        self.at += if is_there { N } else { 0 };
        is_there
    }

    /// The string that `opening` leads into. If there is none, nothing is skipped.
    #[inline(always)]
    fn text_after<const N: usize>(&mut self, opening: &[u8; N]) -> Option<Text<'a>> {
        let (_, after) = (self.rest().split_first_chunk()).filter(|(it, _)| *it == opening)?;
        let start = self.at + N;
        let end = start + first_quote(after)?;
        self.at = end + 1;
        self.json.get(start..end).map(Text::from)
    }

    fn scalar(&mut self) -> Option<()> {
        if self.skip(b"true") || self.skip(b"false") {
            return Some(());
        }
        self.number()
    }

    fn number(&mut self) -> Option<()> {
        self.skip(b"-");
        if !self.skip(b"0") {
            self.digits()?;
        }
        if self.skip(b".") {
            self.digits()?;
        }
        Some(())
    }

    fn digits(&mut self) -> Option<()> {
        let count = self
            .rest()
            .iter()
            .take_while(|it| it.is_ascii_digit())
            .count();
        self.at += count;
        (count > 0).then_some(())
    }
}

/// Eight bytes at a time. The strings are too short to pay for a call to `memchr`.
#[inline(always)]
fn first_quote(bytes: &[u8]) -> Option<usize> {
    const ONES: u64 = u64::MAX / 0xff;
    let (words, tail) = bytes.as_chunks::<8>();
    for (place, word) in words.iter().enumerate() {
        let zero_at_quotes = u64::from_le_bytes(*word) ^ (ONES * u64::from(b'"'));
        let marks = zero_at_quotes.wrapping_sub(ONES) & !zero_at_quotes & (ONES << 7);
        if marks != 0 {
            return Some(place * 8 + marks.trailing_zeros() as usize / 8);
        }
    }
    Some(words.len() * 8 + tail.iter().position(|&byte| byte == b'"')?)
}
