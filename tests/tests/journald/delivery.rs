//! Large entries, and a journal that is missing, restarts or hangs.

use std::fs;

use logid::output::Journald;
use logid_tests::subprocess::{stderr_of, subprocess};
use tracing::info;

use crate::mock::{MockJournal, entry_of};

fn stderr_in_empty_directory(program: fn()) -> String {
    let program = subprocess(program);
    let directory = tempfile::tempdir().unwrap();
    stderr_of(program().current_dir(&directory))
}

fn messages(journal: &MockJournal) -> Vec<String> {
    let entries = journal.entries().into_iter();
    entries.map(|entry| entry["MESSAGE"].clone()).collect()
}

#[test]
fn a_message_of_any_size_is_delivered_whole() {
    for size in [100 << 10, 1 << 20, 6 << 20] {
        let message = "x".repeat(size);
        assert!(entry_of(|| info!("{message}"))["MESSAGE"] == message);
    }
}

#[test]
fn with_no_socket_there_is_one_notice_and_records_go_to_stderr() {
    let stderr = stderr_in_empty_directory(|| {
        let guard = logid::builder()
            .output(Journald::new().socket("absent"))
            .init()
            .unwrap();
        info!("first");
        info!("second");
        assert_eq!((guard.stats().written, guard.stats().dropped), (2, 0));
    });
    let [notice, first, second] = *stderr.lines().collect::<Vec<_>>() else {
        panic!("{stderr}");
    };
    assert!(notice.starts_with("logid: cannot reach the journal at `absent`: "));
    assert!(first.contains("INFO  first") && second.contains("INFO  second"));
}

#[test]
fn without_the_fallback_records_count_as_dropped() {
    let stderr = stderr_in_empty_directory(|| {
        let output = Journald::new().socket("absent").stderr_fallback(false);
        let guard = logid::builder().output(output).init().unwrap();
        info!("first");
        info!("second");
        assert_eq!((guard.stats().written, guard.stats().dropped), (0, 2));
    });
    assert_eq!(stderr.lines().count(), 1, "{stderr}");
    assert!(stderr.starts_with("logid: dropping records: cannot reach the journal"));
}

#[test]
fn a_journal_that_starts_late_or_restarts_is_found() {
    let stderr = stderr_in_empty_directory(|| {
        let _guard = logid::builder()
            .output(Journald::new().socket("socket"))
            .init()
            .unwrap();
        for _ in 0..2 {
            info!("away");
            let journal = MockJournal::bind("socket");
            info!("back");
            assert_eq!(messages(&journal), ["back"]);
            fs::remove_file("socket").unwrap();
        }
    });
    assert_eq!(stderr.matches("cannot reach the journal").count(), 2);
    assert_eq!(stderr.matches("INFO  away").count(), 2);
    assert!(!stderr.contains("back"), "{stderr}");
}

#[test]
fn a_journal_that_hangs_does_not_hang_the_program() {
    stderr_in_empty_directory(|| {
        let journal = MockJournal::bind("socket");
        let output = Journald::new().socket("socket").stderr_fallback(false);
        let guard = logid::builder().output(output).init().unwrap();
        while guard.stats().dropped < 1_000 {
            info!("queued");
        }
        assert_eq!(messages(&journal).len() as u64, guard.stats().written);
        info!("heard");
        assert_eq!(messages(&journal), ["heard"]);
    });
}

#[test]
fn a_path_that_no_socket_can_have_is_an_error() {
    let output = Journald::new().socket("x".repeat(200));
    let built = logid::builder()
        .output(output)
        .build::<tracing_subscriber::Registry>();
    let message = built.err().unwrap().to_string();
    assert!(
        message.contains("xxx` as the journal's socket: "),
        "{message}"
    );
}
