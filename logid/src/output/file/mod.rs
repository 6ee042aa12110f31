//! A log file that rotates.
//!
//! Records gather in a `batch`, which the `writer` hands to the `appender`. That one follows the
//! path, and moves the `current` file among the `rotated` ones when it is full or its `period` ends.

mod appender;
mod batch;
mod current;
#[cfg(feature = "gzip")]
mod gzip;
mod make_writer;
mod period;
mod rotated;
mod writer;

use std::io;
use std::path::{Path, PathBuf};

pub use make_writer::RecordWriter;
pub use period::Period;
pub use writer::FileWriter;

/// Where a log file is, and when it rotates.
///
/// Nothing is rotated or deleted unless a setting asks for it. The current file always has the
/// given name. A rotated one sits beside it, with the time of its last write and a serial number
/// added: `app.log.2031-05-17T23-59-58.000042`.
///
/// ```
/// use logid::output::{LogFile, Period};
///
/// # let scratch = tempfile::tempdir()?;
/// # let path = scratch.path().join("app.log");
/// let writer = LogFile::new(&path)
///     .max_size(10_000_000)
///     .period(Period::Daily)
///     .keep(7)
///     .open()?;
/// tracing_subscriber::fmt().with_writer(writer.clone()).init();
///
/// tracing::info!("ready");
/// writer.flush();
/// assert!(std::fs::read_to_string(&path)?.contains("ready"));
/// # Ok::<(), std::io::Error>(())
/// ```
#[derive(Debug, Clone)]
#[must_use]
pub struct LogFile {
    path: PathBuf,
    max_size: Option<u64>,
    period: Option<Period>,
    local_time: bool,
    keep: Option<usize>,
    #[cfg(feature = "gzip")]
    gzip: bool,
}

impl LogFile {
    /// A file at `path` that does not rotate.
    pub fn new(path: impl Into<PathBuf>) -> Self {
        Self {
            path: path.into(),
            max_size: None,
            period: None,
            local_time: false,
            keep: None,
            #[cfg(feature = "gzip")]
            gzip: false,
        }
    }

    /// Rotates before a record would take the file past `bytes`.
    ///
    /// A record is never split, so one that is larger than this gets a file to itself.
    pub fn max_size(mut self, bytes: u64) -> Self {
        self.max_size = Some(bytes);
        self
    }

    /// Rotates at the first write of each hour or day, whatever the size.
    pub fn period(mut self, period: Period) -> Self {
        self.period = Some(period);
        self
    }

    /// Uses the system's time zone for periods and for rotated names. The default is UTC.
    pub fn local_time(mut self, enabled: bool) -> Self {
        self.local_time = enabled;
        self
    }

    /// Keeps the newest `count` rotated files, besides the current one. The default is all.
    pub fn keep(mut self, count: usize) -> Self {
        self.keep = Some(count);
        self
    }

    /// Compresses rotated files on a thread of their own, and adds `.gz` to their names.
    #[cfg(feature = "gzip")]
    pub fn gzip(mut self, enabled: bool) -> Self {
        self.gzip = enabled;
        self
    }

    /// The path of the current file, as it was given.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Opens the file for appending, and creates it and its directories if they are missing.
    ///
    /// # Errors
    ///
    /// If the file cannot be written, or `max_size` is 0. The message names the path and the cause.
    pub fn open(self) -> io::Result<FileWriter> {
        FileWriter::start(&self).map_err(|cause| {
            let message = format!("cannot open log file `{}`: {cause}", self.path.display());
            io::Error::new(cause.kind(), message)
        })
    }
}
