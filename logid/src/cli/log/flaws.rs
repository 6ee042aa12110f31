//! Counts the lines of one log that were not clean records.

use std::fmt;

use super::lines::MAX_LINE;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Flaw {
    Foreign,
    Torn,
    NotUtf8,
    TooLong,
}

impl Flaw {
    pub(crate) const ALL: [Self; 4] = [Self::Foreign, Self::Torn, Self::NotUtf8, Self::TooLong];

    pub(crate) fn json_key(self) -> &'static str {
        match self {
            Self::Foreign => "foreign",
            Self::Torn => "torn",
            Self::NotUtf8 => "invalid_utf8",
            Self::TooLong => "too_long",
        }
    }
}

/// How often one flaw was met.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Tally {
    pub(crate) flaw: Flaw,
    pub(crate) count: u64,
    first_line: u64,
}

#[derive(Default)]
pub(crate) struct Flaws {
    tallies: [Option<Tally>; Flaw::ALL.len()],
    herald: Option<Box<dyn Fn(Tally)>>,
}

impl Flaws {
    /// For a log without an end: `herald` hears of the 1st, 10th, 100th.. line with each flaw.
    pub(crate) fn announced_by(herald: impl Fn(Tally) + 'static) -> Self {
        Self {
            herald: Some(Box::new(herald)),
            ..Self::default()
        }
    }

    #[cold]
    pub(super) fn note(&mut self, flaw: Flaw, line: u64) {
        let tally = self.tallies[flaw as usize].get_or_insert(Tally {
            flaw,
            count: 0,
            first_line: line,
        });
        tally.count += 1;
        if let Some(herald) = &self.herald
            && tally.count == 10u64.pow(tally.count.ilog10())
        {
            herald(*tally);
        }
    }

    pub(crate) fn tallies(&self) -> impl Iterator<Item = Tally> {
        self.tallies.into_iter().flatten()
    }
}

impl fmt::Display for Tally {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (count, first) = (self.count, self.first_line);
        let (lines, place) = match count {
            1 => ("line", "line"),
            _ => ("lines", "first at line"),
        };
        match self.flaw {
            Flaw::Foreign => write!(f, "skipped {count} {lines} without a JSON log record"),
            Flaw::Torn => write!(f, "skipped {count} torn last {lines}"),
            Flaw::NotUtf8 => write!(f, "replaced invalid UTF-8 in {count} {lines}"),
            Flaw::TooLong => write!(f, "skipped {count} {lines} over {} MiB", MAX_LINE >> 20),
        }?;
        write!(f, " ({place} {first})")
    }
}
