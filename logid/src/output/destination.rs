//! Where the lines of a text or JSON output are written.

use std::io::{self, IsTerminal, Write};

use tracing_subscriber::fmt::writer::BoxMakeWriter;
use tracing_subscriber::fmt::{MakeWriter, TestWriter};

use super::format::Format;
use super::sink::{Opened, Sink};
use super::tally::Tally;
use super::{FileWriter, InitError, LogFile, Record};

/// Where a [`Text`](super::Text) or [`Json`](super::Json) output writes. A [`LogFile`] converts
/// into one. The default is stderr.
#[derive(Debug, Default)]
pub struct Destination(Place);

#[derive(Debug, Default)]
enum Place {
    #[default]
    Stderr,
    Stdout,
    Writer(BoxMakeWriter),
    File(LogFile),
}

impl Destination {
    /// Standard error.
    pub fn stderr() -> Self {
        Self(Place::Stderr)
    }

    /// Standard output.
    pub fn stdout() -> Self {
        Self(Place::Stdout)
    }

    /// The output that `cargo test` captures for each test, and shows if the test fails.
    pub fn test() -> Self {
        Self::writer(TestWriter::new())
    }

    /// Any writer that tracing-subscriber takes, such as a `Mutex<File>`.
    ///
    /// Each record is one `write_all`. [`Guard::flush`](super::Guard::flush) flushes it.
    pub fn writer(writer: impl for<'a> MakeWriter<'a> + Send + Sync + 'static) -> Self {
        Self(Place::Writer(BoxMakeWriter::new(writer)))
    }

    pub(super) fn is_standard_stream(&self) -> bool {
        matches!(self.0, Place::Stderr | Place::Stdout)
    }

    pub(super) fn is_terminal(&self) -> bool {
        match self.0 {
            Place::Stderr => io::stderr().is_terminal(),
            Place::Stdout => io::stdout().is_terminal(),
            Place::Writer(_) | Place::File(_) => false,
        }
    }

    pub(super) fn open(self, format: impl Format) -> Opened {
        Ok(match self.0 {
            Place::Stderr => StreamSink::boxed("stderr", io::stderr, format),
            Place::Stdout => StreamSink::boxed("stdout", io::stdout, format),
            Place::Writer(writer) => StreamSink::boxed("the log writer", writer, format),
            Place::File(file) => {
                let writer = file.open().map_err(InitError::Output)?;
                Box::new(FileSink { writer, format })
            }
        })
    }
}

impl From<LogFile> for Destination {
    fn from(file: LogFile) -> Self {
        Self(Place::File(file))
    }
}

struct StreamSink<W, F> {
    name: &'static str,
    stream: W,
    format: F,
    tally: Tally,
}

impl<W: for<'a> MakeWriter<'a> + Send + Sync + 'static, F: Format> StreamSink<W, F> {
    fn boxed(name: &'static str, stream: W, format: F) -> Box<dyn Sink> {
        Box::new(Self {
            name,
            stream,
            format,
            tally: Tally::default(),
        })
    }
}

impl<W: for<'a> MakeWriter<'a> + Send + Sync, F: Format> Sink for StreamSink<W, F> {
    fn write(&self, record: &Record<'_>, line: &mut String) {
        self.format.encode(record, line);
        let written = (self.stream.make_writer_for(record.metadata())).write_all(line.as_bytes());
        match written {
            Ok(()) => self.tally.add_written(1),
            Err(error) => {
                let why = format_args!("cannot write to {}: {error}", self.name);
                self.tally.add_dropped(1, why);
            }
        }
    }

    fn flush(&self) {
        if let Err(error) = self.stream.make_writer().flush() {
            let why = format_args!("cannot flush {}: {error}", self.name);
            self.tally.add_dropped(0, why);
        }
    }

    fn tally(&self) -> &Tally {
        &self.tally
    }
}

struct FileSink<F> {
    writer: FileWriter,
    format: F,
}

impl<F: Format> Sink for FileSink<F> {
    fn write(&self, record: &Record<'_>, line: &mut String) {
        self.format.encode(record, line);
        self.writer.write_record(line.as_bytes(), record.level());
    }

    fn flush(&self) {
        self.writer.flush();
    }

    fn close(&self) {
        self.writer.close();
    }

    fn tally(&self) -> &Tally {
        self.writer.tally()
    }
}
