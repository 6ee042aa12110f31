//! `logid view` on a log that is still being written.

use std::fs::{self, File};
use std::io::{BufRead, BufReader, Write};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::thread;
use std::time::Duration;

use logid::output::LogFile;
use tracing_subscriber::fmt::MakeWriter;

use crate::command::{event, gzip, shop};

/// Only a failing test waits this long.
const PATIENCE: Duration = Duration::from_secs(60);

struct Viewer {
    child: Child,
    lines: Receiver<String>,
}

impl Viewer {
    fn start(command: &mut Command) -> Self {
        let mut child = command
            .arg("--json")
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let stdout = BufReader::new(child.stdout.take().unwrap());
        let (sender, lines) = mpsc::channel();
        thread::spawn(move || {
            stdout
                .lines()
                .try_for_each(|line| sender.send(line.unwrap()))
        });
        Self { child, lines }
    }

    #[track_caller]
    fn shows(&self, messages: &[&str]) {
        for &message in messages {
            let line = self.lines.recv_timeout(PATIENCE).expect(message);
            let report: serde_json::Value = serde_json::from_str(&line).unwrap();
            assert_eq!(report["event"]["message"], message);
        }
    }
}

impl Drop for Viewer {
    fn drop(&mut self) {
        self.child.kill().unwrap();
        self.child.wait().unwrap();
    }
}

fn append(path: &Path, text: &str) {
    let mut file = File::options()
        .create(true)
        .append(true)
        .open(path)
        .unwrap();
    file.write_all(text.as_bytes()).unwrap();
}

#[test]
fn an_event_in_a_pipe_is_shown_before_the_pipe_closes() {
    let mut viewer = Viewer::start(shop("view").stdin(Stdio::piped()));
    let stdin = viewer.child.stdin.as_mut().unwrap();
    stdin.write_all(event(1, "early").as_bytes()).unwrap();
    viewer.shows(&["early"]);
}

#[test]
fn following_survives_half_lines_moves_and_truncation() {
    let directory = tempfile::tempdir().unwrap();
    let [old, moved, log] =
        ["app.log.1.gz", "moved", "app.log"].map(|it| directory.path().join(it));
    fs::write(&old, gzip(event(1, "archived"))).unwrap();
    let halved = event(3, "in two halves");
    append(&log, &(event(2, "present") + &halved[..20]));
    let viewer = Viewer::start(shop("view --follow").args([&old, &log]));
    viewer.shows(&["archived", "present"]);
    append(&log, &halved[20..]);
    viewer.shows(&["in two halves"]);

    fs::rename(&log, &moved).unwrap();
    append(&moved, &event(4, "after the move"));
    append(&log, &event(5, "in the new file"));
    viewer.shows(&["after the move", "in the new file"]);

    let longer = "after truncation, and longer than all that was there before";
    fs::write(&log, event(6, longer)).unwrap();
    viewer.shows(&[longer]);
}

#[test]
fn following_misses_no_file_of_a_writer_that_rotates_quickly() {
    let directory = tempfile::tempdir().unwrap();
    let log = directory.path().join("app.log");
    let file = LogFile::new(&log).max_size(300).gzip(true).open().unwrap();
    let write = |number: u64| {
        let line = event(number, &number.to_string());
        file.make_writer().write_all(line.as_bytes()).unwrap();
        file.flush();
    };
    write(0);
    let viewer = Viewer::start(shop("view --follow").arg(&log));
    viewer.shows(&["0"]);

    (1..100).for_each(write);
    (1..100).for_each(|number| viewer.shows(&[&number.to_string()]));
}
