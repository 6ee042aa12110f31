//! Compression of rotated files.

use std::fs;

use crate::log_dir::{LogDir, RECORD_SIZE, log_and_close, log_lines, numbered, wait_until};

fn is_all_compressed(dir: &LogDir) -> bool {
    dir.other_names().iter().all(|name| name.ends_with(".gz"))
}

#[test]
fn rotated_files_are_compressed_while_the_log_is_open() {
    let dir = LogDir::new();
    let file = dir.log_file().max_size(100 * RECORD_SIZE).gzip(true);
    let writer = file.open().unwrap();
    log_lines(&writer, &numbered(0..250));
    writer.flush();
    wait_until(|| dir.other_names().len() == 2 && is_all_compressed(&dir));
    assert_eq!(dir.texts(), [0..100, 100..200, 200..250].map(numbered));
}

#[test]
fn closing_finishes_compression_and_pruning() {
    let dir = LogDir::new();
    let file = dir.log_file().max_size(RECORD_SIZE).keep(2).gzip(true);
    log_and_close(file, &numbered(0..200));
    assert!(is_all_compressed(&dir), "{:?}", dir.other_names());
    assert_eq!(dir.texts(), [197..198, 198..199, 199..200].map(numbered));
}

#[test]
fn compression_that_a_crash_cut_short_is_done_again() {
    let dir = LogDir::new();
    let name = "app.log.2020-01-01T00-00-00.000001";
    fs::write(dir.join(name), "old\n").unwrap();
    fs::write(dir.join(&format!("{name}.gz.part")), [0x1f; 1000]).unwrap();
    log_and_close(dir.log_file().gzip(true), "new");
    assert_eq!(dir.other_names(), [format!("{name}.gz")]);
    assert_eq!(dir.texts(), ["old\n", "new\n"]);
}
