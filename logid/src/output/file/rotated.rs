//! Names, finds and prunes the files that rotation leaves beside the current one.

use std::ffi::{OsStr, OsString};
use std::fs;
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use jiff::civil::DateTime;

use crate::output::tally::notice;

const TIME_FORMAT: &str = "%Y-%m-%dT%H-%M-%S";

/// What tells one rotated file from the next. The serial decides the order, since clocks go back.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Generation {
    serial: u64,
    last_write: DateTime,
}

/// The forms that a generation takes on disk, in the order in which it takes them.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Form {
    Plain,
    Compressing,
    Compressed,
}

impl Form {
    const ALL: [Self; 3] = [Self::Plain, Self::Compressing, Self::Compressed];

    fn extension(self) -> &'static str {
        match self {
            Self::Plain => "",
            Self::Compressing => ".gz.part",
            Self::Compressed => ".gz",
        }
    }
}

#[derive(Clone)]
pub(super) struct RotatedFiles {
    directory: PathBuf,
    current_name: OsString,
    keep: Option<usize>,
}

impl RotatedFiles {
    pub(super) fn beside(current: &Path, keep: Option<usize>) -> Self {
        Self {
            directory: current.parent().unwrap_or(current).to_owned(),
            current_name: current.file_name().unwrap_or_default().to_owned(),
            keep,
        }
    }

    pub(super) fn path(&self, generation: Generation, form: Form) -> PathBuf {
        let mut name = self.current_name.clone();
        name.push(suffix(generation, form));
        self.directory.join(name)
    }

    /// Makes `current`, which the caller has locked, the newest rotated file.
    pub(super) fn add(&self, current: &Path, last_write: DateTime) -> io::Result<()> {
        let newest = self.list()?.last().map_or(0, |(newest, _)| newest.serial);
        // A listing can miss a file that is being compressed, so the name is checked as well.
        let is_free = |generation| {
            !Form::ALL
                .iter()
                .any(|&form| self.path(generation, form).exists())
        };
        let generation = (newest.saturating_add(1)..u64::MAX)
            .map(|serial| Generation { serial, last_write })
            .find(|&generation| is_free(generation))
            .ok_or_else(|| io::Error::other("no serial number is left"))?;
        match fs::rename(current, self.path(generation, Form::Plain)) {
            // An outside tool has just moved it, which serves as well.
            Err(error) if error.kind() == ErrorKind::NotFound => {}
            outcome => outcome?,
        }
        self.prune();
        Ok(())
    }

    /// Oldest first.
    pub(super) fn list(&self) -> io::Result<Vec<(Generation, Form)>> {
        let mut found = Vec::new();
        for entry in fs::read_dir(&self.directory)? {
            found.extend(self.parse(&entry?.file_name()));
        }
        found.sort_unstable();
        Ok(found)
    }

    /// Deletes the generations beyond those to keep.
    pub(super) fn prune(&self) {
        let Some(keep) = self.keep else { return };
        let files = self.list().unwrap_or_default();
        let generations = files.chunk_by(|(one, _), (other, _)| one == other);
        for &(generation, form) in generations.rev().skip(keep).flatten() {
            let path = self.path(generation, form);
            match fs::remove_file(&path) {
                Err(cause) if cause.kind() != ErrorKind::NotFound => {
                    notice(format_args!("cannot delete `{}`: {cause}", path.display()));
                }
                _ => {}
            }
        }
    }

    /// Accepts only a name that [`path`](Self::path) would give, to the letter.
    fn parse(&self, name: &OsStr) -> Option<(Generation, Form)> {
        let found = name
            .as_encoded_bytes()
            .strip_prefix(self.current_name.as_encoded_bytes())?;
        let found = str::from_utf8(found).ok()?;
        let mut parts = found.split('.').skip(1);
        let generation = Generation {
            last_write: DateTime::strptime(TIME_FORMAT, parts.next()?).ok()?,
            serial: parts.next()?.parse().ok()?,
        };
        let form = Form::ALL
            .into_iter()
            .rfind(|form| found.ends_with(form.extension()))?;
        (found == suffix(generation, form)).then_some((generation, form))
    }
}

fn suffix(Generation { serial, last_write }: Generation, form: Form) -> String {
    let time = last_write.strftime(TIME_FORMAT);
    format!(".{time}.{serial:06}{}", form.extension())
}
