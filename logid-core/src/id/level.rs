//! The severity that an id carries.

use core::fmt;

/// The severity of an id, least severe first.
///
/// An id has two bits for it, so there will never be a fifth.
#[derive(Debug, Default, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum EventLevel {
    /// Of use to the program's developers. `D` in an id's text.
    #[default]
    Debug = 0,
    /// Normal operation. `I` in an id's text.
    Info = 1,
    /// The work goes on, but someone should look. `W` in an id's text.
    Warn = 2,
    /// The work failed. `E` in an id's text.
    Error = 3,
}

impl EventLevel {
    /// Every level, least severe first.
    pub const ALL: [Self; 4] = [Self::Debug, Self::Info, Self::Warn, Self::Error];

    /// The name in lower case, as in `#[logid(warn)]`.
    pub const fn as_str(self) -> &'static str {
        match self {
            Self::Debug => "debug",
            Self::Info => "info",
            Self::Warn => "warn",
            Self::Error => "error",
        }
    }

    pub(super) const fn letter(self) -> u8 {
        self.as_str().as_bytes()[0].to_ascii_uppercase()
    }
}

impl fmt::Display for EventLevel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.as_str())
    }
}

#[cfg(feature = "std")]
impl From<EventLevel> for tracing::Level {
    #[inline]
    fn from(level: EventLevel) -> Self {
        match level {
            EventLevel::Debug => Self::DEBUG,
            EventLevel::Info => Self::INFO,
            EventLevel::Warn => Self::WARN,
            EventLevel::Error => Self::ERROR,
        }
    }
}
