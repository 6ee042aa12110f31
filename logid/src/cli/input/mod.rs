//! The logs that a command was given: files and standard input.

mod follow;
mod progress;

use std::collections::BTreeMap;
use std::fs::File;
use std::io::{self, IsTerminal, Read};
use std::path::{Path, PathBuf};

use super::error::{Error, Exit};
use super::log::{self, Flaw, Flaws, Record};
use super::terminal;

pub(super) use follow::follow;
pub(super) use progress::Progress;

#[derive(clap::Args)]
pub(super) struct Inputs {
    /// JSON logs, plain or gzipped, read in this order; `-` or none is standard input
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
}

#[derive(Clone, PartialEq)]
pub(super) enum Input {
    Stdin,
    File(PathBuf),
}

/// How the reading went.
pub(super) struct Outcome {
    pub(super) exit: Exit,
    /// Over all inputs, by [`Flaw::json_key`].
    pub(super) flaws: BTreeMap<&'static str, u64>,
}

impl Inputs {
    pub(super) fn resolve(&self) -> Result<Vec<Input>, Error> {
        let input = |path: &PathBuf| match path.to_str() {
            Some("-") => Input::Stdin,
            _ => Input::File(path.clone()),
        };
        match self.files.as_slice() {
            [] if io::stdin().is_terminal() => Err(Error::NoInput),
            [] => Ok(vec![Input::Stdin]),
            files => Ok(files.iter().map(input).collect()),
        }
    }
}

impl Input {
    /// `None` for a pipe, which may keep a reader waiting.
    pub(super) fn size(&self) -> Option<u64> {
        let metadata = match self {
            Self::Stdin => same_file::Handle::stdin().and_then(|it| it.as_file().metadata()),
            Self::File(path) => path.metadata(),
        };
        let file = metadata.ok().filter(|it| it.is_file())?;
        Some(file.len())
    }

    fn name(&self) -> &Path {
        match self {
            Self::Stdin => Path::new("standard input"),
            Self::File(path) => path,
        }
    }

    fn open(&self) -> io::Result<Box<dyn Read>> {
        Ok(match self {
            Self::Stdin => Box::new(io::stdin().lock()),
            Self::File(path) => Box::new(File::open(path)?),
        })
    }
}

/// Calls `visit` for each record until it returns `false`. An input that cannot be read is
/// reported, and does not hide those after it.
pub(super) fn read(
    inputs: &[Input],
    progress: &Progress,
    mut visit: impl FnMut(Record<'_>) -> bool,
) -> Outcome {
    let mut outcome = Outcome {
        exit: Exit::Success,
        flaws: Flaw::ALL.map(|flaw| (flaw.json_key(), 0)).into(),
    };
    let mut goes_on = true;
    for input in inputs {
        let mut flaws = Flaws::default();
        let read = input.open().and_then(|source| {
            log::read(progress.watch(source), &mut flaws, |record| {
                goes_on = visit(record);
                goes_on
            })
        });
        if !goes_on {
            break;
        }
        progress.pause(|| {
            for tally in flaws.tallies() {
                *outcome.flaws.entry(tally.flaw.json_key()).or_default() += tally.count;
                terminal::warning(format_args!("{}: {tally}", input.name().display()));
            }
            if let Err(error) = read {
                terminal::error(Error::Unreadable(input.name().to_owned(), error));
                outcome.exit = Exit::Trouble;
            }
        });
    }
    progress.clear();
    outcome
}
