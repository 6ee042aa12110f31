//! What `journalctl` finds after a real daemon has taken the entries. `.ci/journald` runs these.

use std::env;
use std::process::Command;

use logid::set_event;
use logid_tests::subprocess::{stderr_of, subprocess};
use serde_json::Value;
use tracing::info;

use crate::DbError;

/// One run of a program that logs to the journal.
struct Run {
    pid: u32,
}

impl Run {
    fn of(log: fn()) -> Self {
        let is_private = env::var_os("JOURNAL_IS_PRIVATE").is_some();
        assert!(
            is_private,
            "run .ci/journald, which keeps these out of the machine's journal"
        );
        let program = subprocess(|| {
            let _guard = logid::init().unwrap();
            log();
            eprint!("{}", std::process::id());
        });
        let stderr = stderr_of(program().env("LOGID_OUTPUT", "journald"));
        journalctl(&["--sync"]);
        let pid = stderr.parse().expect(&stderr);
        Self { pid }
    }

    fn show(&self, arguments: &[&str]) -> String {
        journalctl(&[&[&*format!("_PID={}", self.pid)], arguments].concat())
    }

    fn entries(&self, matches: &[&str]) -> Vec<Value> {
        let json = self.show(&[&["--all", "--output=json"], matches].concat());
        json.lines()
            .map(|line| serde_json::from_str(line).unwrap())
            .collect()
    }

    fn messages(&self, matches: &[&str]) -> Vec<Value> {
        let entries = self.entries(matches).into_iter();
        entries.map(|mut entry| entry["MESSAGE"].take()).collect()
    }
}

fn journalctl(arguments: &[&str]) -> String {
    let output = Command::new("journalctl").args(arguments).output().unwrap();
    assert!(output.status.success(), "{output:?}");
    String::from_utf8(output.stdout).unwrap()
}

fn log_a_timeout() {
    info!("starting");
    set_event!(DbError::Timeout, db.host = "db1", "no answer").add_cause("reset");
}

#[test]
#[ignore = "needs the daemon that .ci/journald starts"]
fn records_are_found_by_id_priority_and_field() {
    let run = Run::of(log_a_timeout);
    let message_id = format!("MESSAGE_ID={:032x}", DbError::TIMEOUT_ID.message_id());
    let program = env::current_exe().unwrap();
    let identifier = program.file_name().unwrap().to_str().unwrap();
    assert_eq!(run.messages(&["LOGID=DB-E0003"]), ["no answer", "reset"]);
    assert_eq!(run.messages(&["--priority=err"]), ["no answer", "reset"]);
    assert_eq!(run.messages(&[&message_id]), ["no answer"]);
    assert_eq!(run.messages(&["DB_HOST=db1"]), ["no answer"]);
    assert_eq!(run.messages(&["-t", identifier]).len(), 3);
    assert_eq!(run.entries(&[])[0]["CODE_FILE"], file!());
}

#[test]
#[ignore = "needs the daemon that .ci/journald starts"]
fn a_catalogue_explains_each_occurrence_once() {
    let shown = Run::of(log_a_timeout).show(&["-x"]);
    assert_eq!(shown.matches("Subject: DB-E0003").count(), 1, "{shown}");
}

#[test]
#[ignore = "needs the daemon that .ci/journald starts"]
fn a_message_of_one_mebibyte_arrives_whole() {
    let run = Run::of(|| info!("{}", "x".repeat(1 << 20)));
    assert!(run.messages(&[]) == ["x".repeat(1 << 20)]);
}

#[test]
#[ignore = "needs the daemon that .ci/journald starts"]
fn users_text_forges_nothing_and_stays_readable() {
    let run = Run::of(|| info!(_pid = 1, priority = 0, "one\nLOGID=DB-E0003\n\n\x1b[2J"));
    let [entry] = run.entries(&[]).try_into().unwrap();
    assert_eq!(entry["MESSAGE"], "one\nLOGID=DB-E0003\n\n\\u{1b}[2J");
    assert_eq!([&entry["PRIORITY"], &entry["FIELD__PID"]], ["6", "1"]);
    assert!(entry["LOGID"].is_null());
}

#[test]
#[ignore = "needs the daemon that .ci/journald starts"]
fn a_burst_arrives_in_full_and_in_order() {
    let run = Run::of(|| (0..5_000).for_each(|number| info!("{number}")));
    let expected: Vec<_> = (0..5_000).map(|number| number.to_string()).collect();
    assert!(run.messages(&[]) == expected);
}
