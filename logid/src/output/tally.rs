//! Counts what one output wrote and lost, and tells the operator when it starts to fail.

use std::fmt::Display;
use std::io::{self, Write};
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};

use logid_core::__private::Escaped;

#[derive(Debug, Default)]
pub(crate) struct Tally {
    written: AtomicU64,
    dropped: AtomicU64,
    is_failing: AtomicBool,
}

impl Tally {
    /// Counts records that reached their destination. This ends an outage.
    pub(crate) fn add_written(&self, records: u64) {
        self.written.fetch_add(records, Relaxed);
        if records > 0 && self.is_failing.load(Relaxed) {
            self.is_failing.store(false, Relaxed);
        }
    }

    /// Counts lost records. Only the first loss of an outage prints `why`.
    pub(crate) fn add_dropped(&self, records: u64, why: impl Display) {
        self.dropped.fetch_add(records, Relaxed);
        if !self.is_failing.swap(true, Relaxed) {
            notice(format_args!("dropping records: {why}"));
        }
    }

    pub(crate) fn written(&self) -> u64 {
        self.written.load(Relaxed)
    }

    pub(crate) fn dropped(&self) -> u64 {
        self.dropped.load(Relaxed)
    }
}

/// Prints a line about logging itself. It bypasses the outputs, since they may be the trouble.
pub(crate) fn notice(message: impl Display) {
    let line = format!("logid: {}\n", Escaped(message));
    let _ = unlocked_stderr().and_then(|mut stderr| stderr.write_all(line.as_bytes()));
}

/// An output gives notice while it holds its own lock, for which a thread that logs from within
/// `eprintln!` may be waiting. So this must not wait for the lock on stderr.
fn unlocked_stderr() -> io::Result<impl Write> {
    #[cfg(unix)]
    let stderr = std::os::fd::AsFd::as_fd(&io::stderr()).try_clone_to_owned();
    #[cfg(windows)]
    let stderr = std::os::windows::io::AsHandle::as_handle(&io::stderr()).try_clone_to_owned();
    #[cfg(any(unix, windows))]
    return stderr.map(std::fs::File::from);
    #[cfg(not(any(unix, windows)))]
    Ok(io::stderr())
}
