//! The text of an id: written, parsed, and through serde.

use logid::{ErrorLogId, LogId};
use logid_tests::property::seeded;
use proptest::prelude::*;
use serde_json::json;

use crate::packing::any_id;

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn the_text_parses_back(id in any_id()) {
        prop_assert_eq!(id.to_string().parse(), Ok(id));
    }

    #[test]
    fn parsing_forgives_case_padding_and_space(id in any_id(), width in 0..30_usize) {
        let text = id.to_string().to_lowercase();
        let head = text.trim_end_matches(|it: char| it.is_ascii_digit());
        prop_assert_eq!(format!(" \t{head}{:0width$}\r\n", id.number()).parse(), Ok(id));
    }

    #[test]
    fn any_text_is_refused_or_keeps_its_meaning(text in "(.{0,3}-)?[EWIDeé+-]?[0-9+]{0,6}") {
        if let Ok(id) = text.parse::<LogId>() {
            let digits = text.rsplit(char::is_alphabetic).next().unwrap();
            prop_assert_eq!(digits.parse(), Ok(id.number()));
            prop_assert!(text.trim().to_uppercase().starts_with(&id.prefix().to_string()));
        }
    }

    #[test]
    fn json_has_the_text_and_also_takes_the_integer(id in any_id()) {
        prop_assert_eq!(json!(id), json!(id.to_string()));
        prop_assert_eq!(serde_json::from_value::<LogId>(json!(id))?, id);
        prop_assert_eq!(serde_json::from_value::<LogId>(json!(id.as_u64()))?, id);
    }
}

#[test]
fn a_bad_text_is_refused_with_the_reason() {
    for (text, reason) in [
        ("", "looks like"),
        ("DB-", "looks like"),
        ("-E1", "looks like"),
        ("DB-E", "looks like"),
        ("DB-E+1", "looks like"),
        ("DB-E1-2", "looks like"),
        ("é1", "looks like"),
        ("DB-X1", "level letter"),
        ("4289", "level letter"),
        ("E16384", "at most 16383"),
        ("E65537", "at most 16383"),
        ("D_B-E1", "only the characters"),
        ("ABCDEFGH-E1", "at most 7"),
        ("D0000", "all zero"),
    ] {
        let error = text.parse::<LogId>().unwrap_err().to_string();
        assert!(error.contains(reason), "{text:?}: {error}");
    }
}

#[test]
fn json_that_is_no_id_is_refused() {
    for value in [json!(0), json!(-1), json!(1.5), json!("DB"), json!(null)] {
        assert!(serde_json::from_value::<LogId>(value).is_err());
    }
}

#[test]
fn display_honours_width() {
    let id: LogId = "E1".parse().unwrap();
    assert_eq!(format!("[{id:>7}]"), "[  E0001]");
}

#[test]
fn debug_says_what_the_catalogue_knows() {
    #[derive(ErrorLogId)]
    #[logid(prefix = "TEXT")]
    enum Disk {
        /// The disk is full.
        Full,
        Gone,
    }

    let debug = |text: &str| format!("{:?}", text.parse::<LogId>().unwrap());
    assert_eq!(
        debug("TEXT-E1"),
        "TEXT-E0001 (Disk::Full: The disk is full.)"
    );
    assert_eq!(debug("TEXT-E2"), "TEXT-E0002 (Disk::Gone)");
    assert_eq!(debug("TEXT-E3"), "TEXT-E0003");
}
