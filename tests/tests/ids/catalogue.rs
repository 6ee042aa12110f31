//! What the catalogue records, and how it is looked up.

use logid::catalogue::{self, Record};
use logid::{AsLogId, ErrorLogId, EventLevel, get_log_id, logid};

#[derive(ErrorLogId)]
#[logid(prefix = "DOC")]
enum Documented {
    /// A summary with {braces}, "quotes"
    /// and a \ on two lines.
    ///
    /// An explanation:
    ///
    /// ```text
    ///   indented {}
    /// ```
    #[logid(warn, help = "Try {this}.")]
    Lines,
    /**
     * A starred
     * block.
     *
     * More.
     */
    Starred,
    /** A plain block.

    * one
    * two
    */
    Block,
    #[doc = concat!("Made by ", "a macro.")]
    #[doc(alias = "other")]
    Computed,
    Bare,
    #[cfg(test)]
    #[logid(number = 30)]
    Gated,
}

fn record(id: impl AsLogId) -> &'static Record {
    catalogue::lookup(id.log_id()).unwrap()
}

fn doc(id: impl AsLogId) -> (&'static str, &'static str) {
    (record(&id).summary(), record(&id).explanation())
}

#[test]
fn a_record_says_where_its_variant_is_declared() {
    let record = record(Documented::Lines);
    assert_eq!(
        (record.id(), record.level()),
        (Documented::LINES_ID, EventLevel::Warn)
    );
    assert_eq!(record.name(), "Documented::Lines");
    assert_eq!(
        (record.package(), record.module()),
        ("logid-tests", "ids::catalogue")
    );
}

#[test]
fn doc_comments_are_kept_as_text() {
    assert_eq!(
        doc(Documented::Lines),
        (
            r#"A summary with {braces}, "quotes" and a \ on two lines."#,
            "An explanation:\n\n```text\n  indented {}\n```"
        )
    );
    assert_eq!(doc(Documented::Starred), ("A starred block.", "More."));
    assert_eq!(doc(Documented::Block), ("A plain block.", "* one\n* two"));
    assert_eq!(doc(Documented::Computed), ("Made by a macro.", ""));
    assert_eq!(doc(Documented::Bare), ("", ""));
}

#[test]
fn help_is_kept_as_text() {
    assert_eq!(record(Documented::Lines).help(), Some("Try {this}."));
    assert_eq!(record(Documented::Bare).help(), None);
}

#[test]
fn ids_that_some_builds_lack_are_marked() {
    #[derive(ErrorLogId)]
    #[logid(conditional)]
    enum Optional {
        A,
    }

    assert!(record(Optional::A).is_conditional());
    assert!(record(Documented::Gated).is_conditional());
    assert!(!record(Documented::Bare).is_conditional());
}

#[test]
fn all_records_are_listed_in_order_of_id() {
    assert!(catalogue::all().is_sorted_by_key(Record::id));
    assert_eq!(
        catalogue::all()
            .filter(|it| it.id().prefix() == "DOC")
            .count(),
        6
    );
}

#[test]
fn a_shared_id_has_no_record_but_each_variant_has_its_own() {
    #[derive(ErrorLogId)]
    #[logid(prefix = "TWIN")]
    enum Left {
        A,
    }
    #[derive(ErrorLogId)]
    #[logid(prefix = "TWIN")]
    enum Right {
        B,
    }

    assert!(catalogue::lookup(Left::A_ID).is_none());
    assert_eq!(catalogue::lookup(Left::A).unwrap().name(), "Left::A");
    assert_eq!(catalogue::lookup(Right::B).unwrap().name(), "Right::B");
}

#[test]
fn namesakes_in_two_modules_do_not_answer_for_each_other() {
    mod disk {
        #[derive(logid::ErrorLogId)]
        pub(super) enum Error {
            NotFound,
        }
    }
    mod user {
        #[derive(logid::ErrorLogId)]
        pub(super) enum Error {
            NotFound,
        }
    }

    assert_eq!(disk::Error::NOT_FOUND_ID, user::Error::NOT_FOUND_ID);
    assert!(catalogue::lookup(user::Error::NOT_FOUND_ID).is_none());
}

#[test]
fn hand_numbered_ids_can_be_registered() {
    enum Legacy {
        Locked = get_log_id(7, 0, EventLevel::Error, 1).as_isize(),
    }
    logid::register_ids! {
        /// The file is locked.
        ///
        /// Another process has it.
        #[logid(help = "Wait.")]
        Legacy::Locked,
        Rebuilt = get_log_id(7, 0, EventLevel::Info, 2),
    }

    let locked = record(logid!(Legacy::Locked));
    assert_eq!(
        (locked.name(), locked.help()),
        ("Legacy::Locked", Some("Wait."))
    );
    assert_eq!(locked.summary(), "The file is locked.");
    assert_eq!(locked.explanation().trim(), "Another process has it.");
    assert_eq!(
        record(get_log_id(7, 0, EventLevel::Info, 2)).name(),
        "Rebuilt"
    );
}
