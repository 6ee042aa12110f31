//! When the current file gives way to a new one, and what it is called then.

use std::io::Write;

use logid::output::Period;
use tracing_subscriber::fmt::MakeWriter;

use crate::log_dir::{LogDir, RECORD_SIZE, log_and_close, log_lines, long_ago, numbered};

#[test]
fn nothing_rotates_by_default() {
    let dir = LogDir::new();
    dir.write_at("old\n", long_ago());
    log_and_close(dir.log_file(), "new");
    assert_eq!(dir.texts(), ["old\nnew\n"]);
}

#[test]
fn a_file_takes_as_many_whole_records_as_fit() {
    for spare in [0, RECORD_SIZE - 1] {
        let dir = LogDir::new();
        log_and_close(
            dir.log_file().max_size(4 * RECORD_SIZE + spare),
            &numbered(0..10),
        );
        assert_eq!(dir.texts(), [0..4, 4..8, 8..10].map(numbered));
    }
}

#[test]
fn a_record_larger_than_the_size_gets_a_file_to_itself() {
    let dir = LogDir::new();
    let huge = "x".repeat(3 << 20) + "\n";
    log_and_close(
        dir.log_file().max_size(100),
        &format!("before\n{huge}after\n"),
    );
    assert!(dir.texts() == ["before\n", &huge, "after\n"]);
}

#[test]
fn a_record_of_several_lines_is_not_split() {
    let dir = LogDir::new();
    let writer = dir.log_file().max_size(2 * RECORD_SIZE).open().unwrap();
    log_lines(&writer, &numbered(0..1));
    write!(writer.make_writer(), "{}", numbered(1..3)).unwrap();
    writer.flush();
    assert_eq!(dir.texts(), [0..1, 1..3].map(numbered));
}

#[test]
fn a_file_from_an_earlier_period_is_named_after_its_last_write() {
    for period in [Period::Hourly, Period::Daily] {
        let dir = LogDir::new();
        dir.write_at("old\n", long_ago());
        log_and_close(dir.log_file().period(period), "new");
        assert_eq!(dir.other_names(), ["app.log.2001-09-09T01-46-40.000001"]);
        assert_eq!(dir.texts(), ["old\n", "new\n"]);
    }
}

#[test]
fn an_empty_file_is_not_rotated() {
    let dir = LogDir::new();
    dir.write_at("", long_ago());
    log_and_close(dir.log_file().period(Period::Daily), "new");
    assert_eq!(dir.texts(), ["new\n"]);
}

#[test]
fn size_and_period_work_together() {
    let dir = LogDir::new();
    dir.write_at(&numbered(0..1), long_ago());
    let file = dir
        .log_file()
        .period(Period::Daily)
        .max_size(2 * RECORD_SIZE);
    log_and_close(file, &numbered(1..4));
    assert_eq!(dir.texts(), [0..1, 1..3, 3..4].map(numbered));
}

#[test]
fn threads_lose_nothing_and_keep_their_order_through_rotation() {
    const EACH: u32 = 20_000;
    let dir = LogDir::new();
    let writer = dir.log_file().max_size(10_000).open().unwrap();
    std::thread::scope(|scope| {
        for thread in 0..4 {
            let writer = &writer;
            scope.spawn(move || log_lines(writer, &numbered(thread * EACH..(thread + 1) * EACH)));
        }
    });
    writer.flush();

    let texts = dir.texts();
    assert!(texts.iter().all(|text| text.len() == 10_000));
    let mut numbers: Vec<u32> = texts
        .concat()
        .lines()
        .map(|line| line.parse().unwrap())
        .collect();
    numbers.sort_by_key(|number| number / EACH);
    assert!(numbers.into_iter().eq(0..4 * EACH));
}

#[cfg(unix)]
#[test]
fn a_private_log_stays_private_through_rotation_and_compression() {
    use std::fs::{self, Permissions};
    use std::os::unix::fs::PermissionsExt;

    let dir = LogDir::new();
    fs::write(dir.current(), "").unwrap();
    fs::set_permissions(dir.current(), Permissions::from_mode(0o600)).unwrap();
    log_and_close(
        dir.log_file().max_size(RECORD_SIZE).gzip(true),
        &numbered(0..3),
    );
    let names = dir.other_names().into_iter().chain(["app.log".into()]);
    let mode = |name: String| fs::metadata(dir.join(&name)).unwrap().permissions().mode() & 0o777;
    assert_eq!(names.map(mode).collect::<Vec<_>>(), [0o600; 3]);
}
