//! The level of a record, which unlike that of an id may be trace.

use std::str::FromStr;

use crate::EventLevel;

/// Least severe first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Level {
    Trace,
    Event(EventLevel),
}

impl Level {
    pub(crate) fn as_str(self) -> &'static str {
        match self {
            Self::Trace => "trace",
            Self::Event(level) => level.as_str(),
        }
    }
}

impl From<EventLevel> for Level {
    fn from(level: EventLevel) -> Self {
        Self::Event(level)
    }
}

impl FromStr for Level {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let mut levels = EventLevel::ALL
            .map(Self::Event)
            .into_iter()
            .chain([Self::Trace]);
        (levels.find(|level| level.as_str().eq_ignore_ascii_case(text)))
            .or_else(|| {
                text.eq_ignore_ascii_case("warning")
                    .then_some(EventLevel::Warn.into())
            })
            .ok_or("the levels are error, warn, info, debug and trace")
    }
}
