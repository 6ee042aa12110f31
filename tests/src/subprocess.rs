//! Runs part of a test as a program of its own, which may call `logid::init` or crash.

use std::process::{self, Command};
use std::{env, thread};

const IS_SUBPROCESS: &str = "IS_TEST_SUBPROCESS";

/// A command that runs `program`, with none of the logging variables that this process has.
///
/// The command runs the calling test again, as far as this call. So call it first, and once.
pub fn subprocess(program: impl FnOnce()) -> impl Fn() -> Command {
    if env::var_os(IS_SUBPROCESS).is_some() {
        program();
        process::exit(0);
    }
    let test = thread::current().name().unwrap().to_owned();
    move || {
        let mut command = Command::new(env::current_exe().unwrap());
        command.args([&test, "--exact", "--include-ignored", "--nocapture"]);
        for (name, _) in env::vars_os() {
            let is_for_logging = |prefix| name.to_string_lossy().starts_with(prefix);
            if ["LOGID_", "OTEL_", "RUST_LOG"]
                .into_iter()
                .any(is_for_logging)
            {
                command.env_remove(name);
            }
        }
        command.env(IS_SUBPROCESS, "1");
        command
    }
}

/// Runs `command`, which must succeed, and returns what it wrote to stderr.
#[track_caller]
pub fn stderr_of(command: &mut Command) -> String {
    let output = command.output().unwrap();
    let stderr = String::from_utf8(output.stderr).unwrap();
    assert!(output.status.success(), "{}\n{stderr}", output.status);
    stderr
}
