//! Records that come from `log` and slog.

use logid_tests::subprocess::{stderr_of, subprocess};
use serde_json::Value;

fn records(stderr: &str) -> Vec<Value> {
    stderr
        .lines()
        .map(|line| serde_json::from_str(line).unwrap())
        .collect()
}

#[test]
fn log_records_keep_their_target_and_place_and_follow_a_reload() {
    let program = subprocess(|| {
        let guard = logid::init().unwrap();
        let _span = tracing::info_span!("request", user = 7).entered();
        log::info!(target: "noisy", "hidden by target");
        log::debug!(target: "legacy::db", "hidden by level");
        guard.filter().reload("info,legacy=debug");
        log::debug!(target: "legacy::db", "shown");
    });
    let variables = [("LOGID_OUTPUT", "json"), ("RUST_LOG", "info,noisy=off")];
    let [record] = &records(&stderr_of(program().envs(variables)))[..] else {
        panic!("expected one record");
    };
    assert_eq!(
        [&record["message"], &record["target"]],
        ["shown", "legacy::db"]
    );
    assert_eq!([&record["level"], &record["file"]], ["DEBUG", file!()]);
    assert_eq!(record["user"], 7);
    assert!(!record.to_string().contains("log.target"));
}

#[test]
fn log_records_of_one_level_do_not_share_a_target() {
    let program = subprocess(|| {
        let _guard = logid::init().unwrap();
        for number in 0..2 {
            log::warn!(target: &format!("shard{number}"), "slow");
        }
    });
    let records = records(&stderr_of(program().env("LOGID_OUTPUT", "json")));
    assert_eq!(
        [&records[0]["target"], &records[1]["target"]],
        ["shard0", "shard1"]
    );
}

#[test]
fn slog_records_come_in_through_its_log_bridge() {
    let program = subprocess(|| {
        use slog::Drain;
        let _guard = logid::init().unwrap();
        let logger = slog::Logger::root(slog_stdlog::StdLog.fuse(), slog::o!());
        slog::warn!(logger, "disk is filling"; "free_mb" => 12);
    });
    let records = records(&stderr_of(program().env("LOGID_OUTPUT", "json")));
    assert_eq!(
        [&records[0]["level"], &records[0]["target"]],
        ["WARN", module_path!()]
    );
    assert_eq!(records[0]["message"], "disk is filling, free_mb: 12");
}
