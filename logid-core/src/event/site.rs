//! A place in the user's code that sets events.

use core::fmt;

use tracing::field::{Field, Value};
use tracing::level_filters::{LevelFilter, STATIC_MAX_LEVEL};
use tracing::{Level, Metadata};

use super::callsite::LazyCallsite;
use super::emit::Emission;
use super::{MappedLogId, OwnField};
use crate::catalogue::Record;
use crate::store::Route;
use crate::{AsLogId, LogId, LogIdEntry, LogIdMap};

/// What an event is about: an id, and the records of its enum if it was given as a variant.
#[derive(Clone, Copy)]
pub struct Subject {
    id: LogId,
    records: &'static [Record],
}

impl Subject {
    /// Borrows `value`, so that the event's message can still use it.
    #[inline]
    pub fn of(value: &(impl AsLogId + ?Sized)) -> Self {
        Self {
            id: value.log_id(),
            records: value.__records(),
        }
    }

    /// The id.
    #[inline]
    pub fn id(self) -> LogId {
        self.id
    }
}

impl AsLogId for Subject {
    fn log_id(&self) -> LogId {
        self.id
    }

    fn __records(&self) -> &'static [Record] {
        self.records
    }
}

/// A target, file and line, with one tracing call site for each level.
///
/// Tracing fixes a level for each call site. Here the id, and so the level, is chosen at run
/// time, and add-ons have levels of their own.
pub struct Site {
    target: &'static str,
    file: &'static str,
    line: u32,
    field_names: &'static [&'static str],
    by_level: [LazyCallsite; 5],
}

impl Site {
    /// `field_names` comes from [`OwnField::followed_by`].
    pub const fn new(
        target: &'static str,
        file: &'static str,
        line: u32,
        field_names: &'static [&'static str],
    ) -> Self {
        Self {
            target,
            file,
            line,
            field_names,
            by_level: [const { LazyCallsite::new() }; 5],
        }
    }

    /// Sets an event that is captured in `map`, or nowhere.
    #[inline(always)]
    pub fn set_event(
        &'static self,
        map: Option<&LogIdMap>,
        Subject { id, records }: Subject,
        message: Option<fmt::Arguments<'_>>,
        values: &[&dyn Value],
    ) -> MappedLogId {
        // A whole `Subject` is passed in memory, which even an event that is off would write.
        self.set(map, id, records, message, values)
    }

    fn set(
        &'static self,
        map: Option<&LogIdMap>,
        id: LogId,
        records: &'static [Record],
        message: Option<fmt::Arguments<'_>>,
        values: &[&dyn Value],
    ) -> MappedLogId {
        let subject = Subject { id, records };
        let route = map.map_or(Route::Nowhere, Route::to);
        let mut entry = LogIdEntry::open(self, subject, route, message);
        if !values.is_empty() {
            entry.push_fields(values);
        }
        if self.is_enabled_for(subject) {
            Emission::event(&entry, values).send();
        }
        MappedLogId::open(entry)
    }

    /// Whether anything listens for an event about `subject` from here.
    #[inline(always)]
    pub fn is_enabled_for(&'static self, subject: Subject) -> bool {
        self.is_enabled(subject.id, subject.id.level().into())
    }

    #[inline(always)]
    pub(super) fn is_enabled(&'static self, id: LogId, level: Level) -> bool {
        let is_traced = level <= STATIC_MAX_LEVEL
            && level <= LevelFilter::current()
            && self.callsite(level).is_enabled(self, level, id);
        #[cfg(feature = "log")]
        let is_traced = is_traced || super::log_bridge::is_enabled(self.target, level);
        is_traced
    }

    pub(super) fn metadata(&'static self, level: Level) -> &'static Metadata<'static> {
        self.callsite(level).metadata_at(self, level)
    }

    #[inline]
    fn callsite(&self, level: Level) -> &LazyCallsite {
        &self.by_level[match level {
            Level::TRACE => 0,
            Level::DEBUG => 1,
            Level::INFO => 2,
            Level::WARN => 3,
            Level::ERROR => 4,
        }]
    }

    pub(crate) fn user_fields(&'static self) -> impl Iterator<Item = Field> {
        let fields = self.metadata(Level::ERROR).fields();
        fields.iter().skip(OwnField::ALL.len())
    }

    pub(crate) fn field_names(&self) -> &'static [&'static str] {
        self.field_names
    }

    pub(crate) fn target(&self) -> &'static str {
        self.target
    }

    pub(crate) fn file(&self) -> &'static str {
        self.file
    }

    pub(crate) fn line(&self) -> u32 {
        self.line
    }
}
