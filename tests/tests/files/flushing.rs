//! When a record reaches the file.

use std::io::Write;

use tracing_subscriber::fmt::MakeWriter;

use crate::log_dir::{LogDir, RECORD_SIZE, log_lines, numbered, read, wait_until};

#[test]
fn under_a_stock_layer_an_error_is_written_at_once_with_all_before_it() {
    let dir = LogDir::new();
    let subscriber = tracing_subscriber::fmt()
        .with_writer(dir.log_file().open().unwrap())
        .with_ansi(false)
        .with_target(false)
        .without_time()
        .finish();
    tracing::subscriber::with_default(subscriber, || {
        tracing::info!("starting");
        tracing::error!("failed");
        assert_eq!(read(dir.current()), " INFO starting\nERROR failed\n");
    });
}

#[test]
fn other_records_arrive_without_a_flush() {
    let dir = LogDir::new();
    let writer = dir.log_file().open().unwrap();
    for number in 0..3 {
        log_lines(&writer, &numbered(number..number + 1));
        wait_until(|| read(dir.current()) == numbered(0..number + 1));
    }
}

#[test]
fn the_file_stays_open_until_the_last_clone_is_dropped() {
    let dir = LogDir::new();
    let first = dir.log_file().open().unwrap();
    let second = first.clone();
    drop(first);
    log_lines(&second, "one");
    wait_until(|| read(dir.current()) == "one\n");
    log_lines(&second, "two");
    drop(second);
    assert_eq!(read(dir.current()), "one\ntwo\n");
}

#[test]
fn a_record_written_in_pieces_stays_whole_and_gets_its_newline() {
    let dir = LogDir::new();
    let writer = dir.log_file().open().unwrap();
    let mut pieces = writer.make_writer();
    pieces.write_all(b"first half, ").unwrap();
    log_lines(&writer, "between");
    pieces.write_all(b"second half").unwrap();
    pieces.flush().unwrap();
    assert_eq!(read(dir.current()), "between\nfirst half, second half\n");
}

#[cfg(unix)]
#[test]
fn a_stalled_file_holds_logging_back_and_loses_nothing() {
    use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

    let dir = LogDir::new();
    let writer = dir.log_file().open().unwrap();
    // One backlog in the stalled write, and one behind it.
    const MOST_WAITING: u64 = 2 * ((2 << 20) + RECORD_SIZE);
    let text = numbered(0..500_000);
    assert!(text.len() as u64 > MOST_WAITING);
    let accepted = AtomicU64::new(0);
    std::thread::scope(|scope| {
        let stall = std::fs::File::open(dir.current()).unwrap();
        stall.lock().unwrap();
        scope.spawn(|| {
            for line in text.lines() {
                log_lines(&writer, line);
                accepted.fetch_add(RECORD_SIZE, Relaxed);
            }
        });
        let mut before = 0;
        wait_until(|| {
            std::thread::sleep(std::time::Duration::from_millis(100));
            let now = accepted.load(Relaxed);
            now > 0 && now == std::mem::replace(&mut before, now)
        });
        assert!(before <= MOST_WAITING, "{before} bytes wait");
    });
    writer.flush();
    assert!(read(dir.current()) == text);
}
