//! Ids in `defmt` logs.

use ::defmt::{Format, Formatter, write};

use super::{EventLevel, IdText, LogId};

impl Format for LogId {
    fn format(&self, f: Formatter<'_>) {
        write!(f, "{=str}", IdText::new(*self).as_str());
    }
}

impl Format for EventLevel {
    fn format(&self, f: Formatter<'_>) {
        write!(f, "{=str}", self.as_str());
    }
}
