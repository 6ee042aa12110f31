//! Pipes and followed files. Threads read them, so that a report need not wait for the next line.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, SyncSender};
use std::time::{Duration, Instant};
use std::{slice, thread};

use super::group::{Groups, Line};
use super::report::Printer;
use crate::cli::error::{Error, Exit};
use crate::cli::filter::RecordFilter;
use crate::cli::input::{self, Input, Progress};
use crate::cli::log::Record;
use crate::cli::terminal;

const LINES_IN_FLIGHT: usize = 32;
const TICK: Duration = Duration::from_millis(50);

pub(super) enum Message {
    Line(Line),
    /// An input could not be read, and the user has been told.
    Trouble,
}

#[derive(Clone)]
struct Reader {
    filter: RecordFilter,
    sender: SyncSender<Message>,
}

pub(super) fn spawn(inputs: Vec<Input>, filter: RecordFilter, follows: bool) -> Receiver<Message> {
    let (sender, receiver) = mpsc::sync_channel(LINES_IN_FLIGHT);
    let reader = Reader { filter, sender };
    thread::spawn(move || {
        for input in inputs {
            match input {
                Input::File(path) if follows && can_grow(&path) => reader.clone().follow(path),
                input => reader.read(&input),
            }
        }
    });
    receiver
}

fn can_grow(path: &Path) -> bool {
    path.is_file() && path.extension().is_none_or(|extension| extension != "gz")
}

impl Reader {
    fn read(&self, input: &Input) {
        let outcome = input::read(slice::from_ref(input), &Progress::NONE, |it| self.send(&it));
        if outcome.exit != Exit::Success {
            let _ = self.sender.send(Message::Trouble);
        }
    }

    /// Returns when all that the file holds now has been sent, so that files come in their order.
    fn follow(self, path: PathBuf) {
        let (reading, caught_up) = mpsc::channel::<()>();
        thread::spawn(move || {
            let mut reading = Some(reading);
            if let Err(error) = input::follow(&path, || drop(reading.take()), |it| self.send(&it)) {
                terminal::error(Error::Unreadable(path, error));
                let _ = self.sender.send(Message::Trouble);
            }
        });
        let _ = caught_up.recv();
    }

    /// Whether anyone still listens.
    fn send(&self, record: &Record<'_>) -> bool {
        let line = Line::select(record, &self.filter);
        line.is_none_or(|line| self.sender.send(Message::Line(line)).is_ok())
    }
}

/// Prints until every input has ended.
pub(super) fn show(
    messages: &Receiver<Message>,
    groups: &mut Groups,
    printer: &mut Printer<'_>,
) -> io::Result<Exit> {
    let mut exit = Exit::Success;
    let mut unflushed = Duration::ZERO;
    loop {
        let start = Instant::now();
        let message = messages.recv_timeout(TICK);
        let waited = start.elapsed();
        match message {
            Ok(Message::Line(line)) => groups.push(line),
            Ok(Message::Trouble) => exit = Exit::Trouble,
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => return Ok(exit),
        }
        groups.age(waited);
        printer.print_due(groups)?;
        unflushed += waited;
        if unflushed >= TICK {
            unflushed = Duration::ZERO;
            printer.out.flush()?;
        }
    }
}
