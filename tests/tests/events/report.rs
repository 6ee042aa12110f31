//! An entry as a report for people, and through serde.

use logid::{Diagnostic, LogIdEntry, set_event};
use logid_tests::recorder::record;
use serde_json::json;

use crate::{Db, entry_of};

fn full_entry() -> LogIdEntry {
    let mut entry = None;
    record(|| {
        let _span = tracing::info_span!("connect").entered();
        entry = Some(entry_of(|| {
            set_event!(Db::Refused, host = "db1", tries = 3, "cannot connect")
                .add_cause("connection reset")
                .add_debug("pool size is 4")
                .add_diagnostic(Diagnostic::new("db.toml", "port = 1").label(7..8, "this port"))
        }));
    });
    entry.unwrap()
}

#[test]
fn a_report_shows_all_that_the_entry_holds() {
    let entry = full_entry();
    let (file, line) = (file!(), entry.line());
    assert_eq!(
        entry.to_string(),
        format!(
            r#"error[DB-E0001]: cannot connect
  at {file}:{line} in connect
  with host="db1" tries=3
  cause: connection reset
  debug: pool size is 4
   --> db.toml:1:8
    |
  1 | port = 1
    |        ^ this port
  help: Check that the server is running."#
        )
    );
}

#[test]
fn text_cannot_forge_a_line_of_a_report() {
    let text = "a\nerror\u{1b}[2J\u{202e}";
    let escaped = r"a\nerror\u{1b}[2J\u{202e}";
    let handle = set_event!(Db::Timeout, field = text, text).add_cause(text);
    assert_eq!(handle.to_string(), format!("DB-E0003: {escaped}"));
    assert_eq!(handle.entry().unwrap().message(), text);

    let report = format!("{handle:?}");
    assert_eq!(
        (report.lines().count(), report.matches(escaped).count()),
        (4, 3)
    );
}

#[test]
fn an_entry_serializes_whole() {
    let entry = full_entry();
    assert_eq!(
        json!(entry),
        json!({
            "id": "DB-E0001",
            "name": "Db::Refused",
            "level": "error",
            "message": "cannot connect",
            "time": entry.time(),
            "occurrence": entry.occurrence().to_string(),
            "target": "events::report",
            "file": file!(),
            "line": entry.line(),
            "span": "connect",
            "fields": { "host": "db1", "tries": 3 },
            "causes": ["connection reset"],
            "addons": [
                { "kind": "cause", "text": "connection reset" },
                { "kind": "debug", "text": "pool size is 4" },
            ],
            "diagnostics": [{
                "path": "db.toml",
                "source": "port = 1",
                "labels": [[{ "start": 7, "end": 8 }, "this port"]],
            }],
        })
    );
}
