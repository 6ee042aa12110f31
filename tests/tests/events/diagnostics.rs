//! Source diagnostics, with any source and any range.

use std::ops::Range;

use logid::{Diagnostic, set_event};
use logid_tests::property::seeded;
use logid_tests::recorder::record;
use proptest::prelude::*;

use crate::{Db, entry_of};

/// The part of a report that draws the diagnostic.
fn drawn(diagnostic: Diagnostic) -> String {
    let report = entry_of(|| set_event!(Db::Timeout).add_diagnostic(diagnostic)).to_string();
    report.lines().skip(2).collect::<Vec<_>>().join("\n")
}

fn labelled(source: &str, bytes: Range<usize>) -> Diagnostic {
    Diagnostic::new("f", source).label(bytes, "here")
}

#[test]
fn the_first_label_is_drawn_as_the_primary_one() {
    let diagnostic = Diagnostic::new("app.toml", "[db]\nport = eighty\n")
        .label(12..18, "expected a number")
        .label(0..4, "in this table");
    assert_eq!(
        diagnostic.to_string(),
        "app.toml:2:8: expected a number; 1:1: in this table"
    );
    assert_eq!(
        drawn(diagnostic),
        "   --> app.toml:2:8
    |
  1 | [db]
    | ---- in this table
  2 | port = eighty
    |        ^^^^^^ expected a number"
    );
}

#[test]
fn a_subscriber_gets_the_snippet() {
    let events = record(|| drop(set_event!(Db::Timeout).add_diagnostic(labelled("a = b", 4..5))));
    let snippet = events[1].field("logid.snippet").unwrap();
    assert!(snippet.ends_with("1 | a = b\n  |     ^ here"), "{snippet}");
}

#[test]
fn the_caret_stands_under_its_text() {
    for (source, line, caret) in [
        ("\tx", "    x", "    ^"),
        ("a\r\nb x\r\n", "b x", "  ^"),
        ("日本 x", "日本 x", "     ^"),
        ("e\u{301} x", "e\u{301} x", "  ^"),
    ] {
        let at = source.find('x').unwrap();
        let drawn = drawn(labelled(source, at..at + 1));
        assert!(
            drawn.ends_with(&format!("| {line}\n    | {caret} here")),
            "{drawn}"
        );
    }
}

#[test]
fn a_range_is_cut_to_the_source_and_widened_to_characters() {
    let backwards = Range { start: 4, end: 1 };
    for (given, kept) in [
        (2..3, 1..4),
        (4..99, 4..5),
        (usize::MAX..usize::MAX, 5..5),
        (backwards, 1..4),
    ] {
        assert_eq!(
            labelled("a日b", given).labels().next(),
            Some((kept, "here"))
        );
    }
}

#[test]
fn a_line_and_a_column_find_their_byte() {
    for (position, byte) in [
        ((1, 1), 0),
        ((0, 0), 0),
        ((1, 9), 2),
        ((2, 2), 7),
        ((3, 1), 8),
        ((usize::MAX, usize::MAX), 8),
    ] {
        let diagnostic = Diagnostic::new("f", "ab\r\n日c").label_at(position..position, "");
        assert_eq!(diagnostic.labels().next(), Some((byte..byte, "")));
    }
}

#[test]
fn a_label_without_text_shows_just_its_place() {
    assert_eq!(
        Diagnostic::new("f", "ab").label(1..2, "").to_string(),
        "f:1:2"
    );
}

#[test]
fn a_diagnostic_without_labels_shows_its_path() {
    assert_eq!(drawn(Diagnostic::new("app.toml", "text")), "  --> app.toml");
}

fn any_source() -> impl Strategy<Value = String> {
    let piece = prop_oneof![
        4 => "[a \t\r\n日é🦀\u{301}\u{200d}\u{202e}\u{1b}\u{0}\u{85}\u{2028}]{0,8}",
        2 => ".{0,4}",
        1 => "( {150}|a{150}|日{90}|\t{40}|\n{12})",
    ];
    prop::collection::vec(piece, 0..6).prop_map(|pieces| pieces.concat())
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn any_labels_on_any_source_are_drawn_and_safe_to_print(
        source in any_source(),
        ranges in prop::collection::vec(any::<[prop::sample::Index; 2]>(), 1..4),
    ) {
        let mut diagnostic = Diagnostic::new("f\u{1b}", &source);
        for (place, range) in ranges.iter().enumerate() {
            let [start, end] = range.map(|at| at.index(source.len() + 3));
            diagnostic = diagnostic.label(start..end, format_args!("label{place}\n"));
        }
        prop_assert_eq!(diagnostic.to_string().lines().count(), 1);

        let drawn = drawn(diagnostic);
        for place in 0..ranges.len() {
            prop_assert!(drawn.contains(&format!("label{place}")), "{drawn}");
        }
        let is_unsafe = |it: char| it != '\n' && it.is_control() || "\u{202e}\u{2028}".contains(it);
        prop_assert!(!drawn.contains(is_unsafe), "{drawn:?}");
    }
}
