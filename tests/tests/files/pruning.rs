//! Which rotated files are deleted.

use std::fs;

use crate::log_dir::{LogDir, RECORD_SIZE, log_and_close, numbered, read};

#[test]
fn the_newest_files_are_kept_across_restarts() {
    let dir = LogDir::new();
    let file = dir.log_file().max_size(RECORD_SIZE).keep(2);
    log_and_close(file.clone(), &numbered(0..12));
    log_and_close(file, &numbered(12..13));
    assert_eq!(dir.texts(), [10..11, 11..12, 12..13].map(numbered));
}

#[test]
fn keeping_none_leaves_the_current_file() {
    let dir = LogDir::new();
    log_and_close(
        dir.log_file().max_size(RECORD_SIZE).keep(0),
        &numbered(0..5),
    );
    assert_eq!(dir.texts(), [numbered(4..5)]);
}

#[test]
fn a_clock_that_went_back_does_not_cost_the_newest_file() {
    let dir = LogDir::new();
    fs::write(dir.join("app.log.2999-01-01T00-00-00.999999"), "older").unwrap();
    log_and_close(
        dir.log_file().max_size(RECORD_SIZE).keep(1),
        &numbered(0..2),
    );
    assert_eq!(dir.texts(), [0..1, 1..2].map(numbered));
}

#[test]
fn files_with_similar_names_are_left_alone() {
    let neighbours = [
        "app.log.1",
        "app.log.2.gz",
        "app.log.bak",
        "app.log.2020-01-01",
        "app.log-20200101",
        "app.log.2020-01-01T00-00-00",
        "app.log.2020-01-01T00-00-00.1",
        "app.log.2020-01-01T00-00-00.+00001",
        "app.log.2020-13-01T00-00-00.000001",
        "app.log.2020-01-01T00-00-00.000001.bak",
        "app.log.2020-01-01T00-00-00.000001.old.gz",
        "app.log.audit.2020-01-01T00-00-00.000001",
        "app.log2.2020-01-01T00-00-00.000001",
        "myapp.log.2020-01-01T00-00-00.000001",
    ];
    let dir = LogDir::new();
    for name in neighbours {
        fs::write(dir.join(name), name).unwrap();
    }
    let file = dir.log_file().max_size(RECORD_SIZE).keep(1).gzip(true);
    log_and_close(file, &numbered(0..5));
    for name in neighbours {
        assert_eq!(fs::read_to_string(dir.join(name)).unwrap(), name);
    }
    assert_eq!(dir.other_names().len(), neighbours.len() + 1);
    assert_eq!(read(dir.current()), numbered(4..5));
}
