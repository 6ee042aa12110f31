//! Runs the logging side of a test as a program of its own, and reads what it printed.

use std::process::Command;

use logid_tests::subprocess::{stderr_of, subprocess};
use serde_json::Value;

use crate::collector::{Collector, Received};

/// Like `subprocess`, and with no proxy either.
pub(crate) fn program(main: impl FnOnce()) -> impl Fn() -> Command {
    let command = subprocess(main);
    move || {
        let mut command = command();
        for name in ["ALL_PROXY", "HTTP_PROXY", "HTTPS_PROXY", "NO_PROXY"] {
            command.env_remove(name).env_remove(name.to_lowercase());
        }
        command
    }
}

/// Runs a test that makes its own assertions, and returns its stderr.
pub(crate) fn isolated(test: impl FnOnce()) -> String {
    stderr_of(&mut program(test)())
}

/// What a collector has once `main` has run with its endpoint and `variables` set.
pub(crate) fn exported(variables: &[(&str, &str)], main: impl FnOnce()) -> Received {
    let command = program(main);
    Collector::start().receive_from(command().envs(variables.iter().copied()))
}

pub(crate) fn json_records(stderr: &str) -> Vec<Value> {
    let lines = stderr.lines().filter(|line| line.starts_with('{'));
    lines
        .map(|line| serde_json::from_str(line).unwrap())
        .collect()
}

pub(crate) fn notices(stderr: &str) -> Vec<&str> {
    let lines = stderr.lines();
    lines
        .filter_map(|line| line.strip_prefix("logid: "))
        .collect()
}
