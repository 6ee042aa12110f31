//! The systemd journal as an output, through its native protocol.

mod entry;
mod field_name;
#[cfg_attr(not(target_os = "linux"), path = "no_socket.rs")]
mod socket;

use std::io;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::redaction::Redaction;
use super::sink::{Opened, Sink};
use super::tally::{Tally, notice};
use super::{InitError, Output, Record, Text};
use socket::Socket;

const SYSTEM_SOCKET: &str = "/run/systemd/journal/socket";

/// The systemd journal, where `journalctl LOGID=DB-E0003` finds an id's records.
///
/// Each record is sent at once. While there is no journal to take it, as on systems other than
/// Linux, it goes to stderr as [`Text`], after one notice.
///
/// ```no_run
/// use logid::output::Journald;
///
/// let _guard = logid::builder().output(Journald::new().identifier("checkout")).init()?;
/// # Ok::<(), logid::output::InitError>(())
/// ```
#[derive(Debug, Clone)]
#[must_use]
pub struct Journald {
    socket: PathBuf,
    identifier: Option<String>,
    falls_back: bool,
}

impl Journald {
    /// The system's journal, under the program's name.
    pub fn new() -> Self {
        Self {
            socket: SYSTEM_SOCKET.into(),
            identifier: None,
            falls_back: true,
        }
    }

    /// Sends to the socket at `path`, instead of `/run/systemd/journal/socket`.
    pub fn socket(mut self, path: impl Into<PathBuf>) -> Self {
        self.socket = path.into();
        self
    }

    /// Sets `SYSLOG_IDENTIFIER`, which `journalctl` shows on each line and matches with `-t`.
    pub fn identifier(mut self, identifier: impl Into<String>) -> Self {
        self.identifier = Some(identifier.into());
        self
    }

    /// Sets whether records that the journal does not take go to stderr, as they do by default.
    ///
    /// Turn it off if another output writes there already. They then count as dropped.
    pub fn stderr_fallback(mut self, enabled: bool) -> Self {
        self.falls_back = enabled;
        self
    }

    fn open(self, redaction: &Redaction) -> Opened {
        let socket = Socket::new(&self.socket).map_err(|cause| {
            let path = self.socket.display();
            let message = format!("cannot use `{path}` as the journal's socket: {cause}");
            InitError::Output(io::Error::new(cause.kind(), message))
        })?;
        let fallback = if self.falls_back {
            Fallback::Stderr(Output::from(Text::new()).open(redaction)?)
        } else {
            Fallback::Drop(Tally::default())
        };
        Ok(Box::new(JournalSink {
            socket,
            path: self.socket,
            identifier: self.identifier.or_else(program_name),
            fallback,
            is_unreachable: AtomicBool::new(false),
        }))
    }
}

impl Default for Journald {
    fn default() -> Self {
        Self::new()
    }
}

impl From<Journald> for Output {
    fn from(journald: Journald) -> Self {
        Self::new(|redaction| journald.open(redaction))
    }
}

fn program_name() -> Option<String> {
    let program = std::env::args_os().next()?;
    Some(Path::new(&program).file_name()?.to_string_lossy().into())
}

struct JournalSink {
    socket: Socket,
    path: PathBuf,
    identifier: Option<String>,
    fallback: Fallback,
    is_unreachable: AtomicBool,
}

enum Fallback {
    Stderr(Box<dyn Sink>),
    Drop(Tally),
}

impl Sink for JournalSink {
    fn write(&self, record: &Record<'_>, buffer: &mut String) {
        let entry = entry::encode(record, self.identifier.as_deref());
        // A journal that hangs is waited for once, and not for each record.
        let sent = if self.is_unreachable.load(Relaxed) {
            self.socket.try_send(&entry)
        } else {
            self.socket.send(&entry)
        };
        let was_unreachable = self.is_unreachable.swap(sent.is_err(), Relaxed);
        let Err(cause) = sent else {
            return self.tally().add_written(1);
        };
        let why = format_args!(
            "cannot reach the journal at `{}`: {cause}",
            self.path.display()
        );
        match &self.fallback {
            Fallback::Stderr(stderr) => {
                if !was_unreachable {
                    notice(format_args!("{why}; writing to stderr instead"));
                }
                stderr.write(record, buffer);
            }
            Fallback::Drop(tally) => tally.add_dropped(1, why),
        }
    }

    fn tally(&self) -> &Tally {
        match &self.fallback {
            Fallback::Stderr(stderr) => stderr.tally(),
            Fallback::Drop(tally) => tally,
        }
    }
}
