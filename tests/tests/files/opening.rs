//! What opening finds at the path.

use std::fs;
use std::io::ErrorKind;

use logid::output::LogFile;

use crate::log_dir::{LogDir, RECORD_SIZE, log_and_close, numbered, read};

#[test]
fn missing_directories_are_created() {
    let dir = LogDir::new();
    let path = dir.join("var/log/app.log");
    log_and_close(LogFile::new(&path), "hello");
    assert_eq!(read(path), "hello\n");
}

#[test]
fn a_restart_appends_and_counts_what_is_there_towards_the_size() {
    let dir = LogDir::new();
    let file = dir.log_file().max_size(3 * RECORD_SIZE);
    log_and_close(file.clone(), &numbered(0..2));
    log_and_close(file, &numbered(2..4));
    assert_eq!(dir.texts(), [numbered(0..3), numbered(3..4)]);
}

#[test]
fn the_record_after_a_torn_line_starts_on_its_own_line() {
    let dir = LogDir::new();
    fs::write(dir.current(), "whole\ncut sh").unwrap();
    log_and_close(dir.log_file(), "next");
    assert_eq!(read(dir.current()), "whole\ncut sh\nnext\n");
}

#[test]
fn a_path_that_cannot_be_written_is_named_with_the_cause() {
    let dir = LogDir::new();
    fs::write(dir.join("file"), "").unwrap();
    fs::create_dir(dir.join("directory")).unwrap();
    for path in [dir.join("file/app.log"), dir.join("directory")] {
        let message = LogFile::new(&path).open().unwrap_err().to_string();
        let start = format!("cannot open log file `{}`: ", path.display());
        assert!(message.starts_with(&start), "{message}");
        assert!(message.contains("os error"), "{message}");
    }
}

#[test]
fn a_size_of_zero_is_refused() {
    let dir = LogDir::new();
    let error = dir.log_file().max_size(0).open().unwrap_err();
    assert_eq!(error.kind(), ErrorKind::InvalidInput);
    assert!(error.to_string().ends_with("must be at least 1 byte"));
    assert!(!dir.current().exists());
}

#[cfg(unix)]
#[test]
fn a_link_stays_and_its_target_rotates() {
    let (links, dir) = (LogDir::new(), LogDir::new());
    std::os::unix::fs::symlink(dir.current(), links.current()).unwrap();
    log_and_close(links.log_file().max_size(RECORD_SIZE), &numbered(0..2));
    assert_eq!(dir.texts(), [numbered(0..1), numbered(1..2)]);
    assert!(links.current().is_symlink());
    assert_eq!(links.texts(), [numbered(1..2)]);
}

#[cfg(unix)]
#[test]
fn a_pipe_is_written_and_never_rotated() {
    let dir = LogDir::new();
    crate::log_dir::make_pipe(&dir.current());
    let pipe = dir.current();
    let reader = std::thread::spawn(|| read(pipe));
    log_and_close(dir.log_file().max_size(RECORD_SIZE), &numbered(0..5));
    assert_eq!(reader.join().unwrap(), numbered(0..5));
    assert!(dir.other_names().is_empty());
}
