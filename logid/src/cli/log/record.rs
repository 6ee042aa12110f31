//! The part of a record that filters and counts need. The rest is checked, but not kept.

use std::borrow::Cow;
use std::ops::Deref;

use jiff::Timestamp;
use serde::Deserialize;
use serde::de::IgnoredAny;

use super::{Level, scan};
use crate::LogId;

pub(crate) struct Record<'a> {
    /// The whole line, a JSON object.
    pub(crate) json: &'a str,
    pub(crate) time: Option<Timestamp>,
    pub(crate) level: Level,
    pub(crate) id: Option<LogId>,
    pub(crate) name: Option<Text<'a>>,
    pub(crate) trace_id: Option<Text<'a>>,
    pub(crate) is_addon: bool,
    occurrence: Option<Text<'a>>,
}

/// What an event shares with its add-ons, and with nothing else.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Occurrence(LogId, u64);

/// A JSON string, borrowed from the line unless it has escapes.
#[derive(Deserialize)]
pub(crate) struct Text<'a>(#[serde(borrow)] Cow<'a, str>);

#[derive(Deserialize)]
pub(super) struct Keys<'a> {
    #[serde(borrow)]
    pub(super) time: Option<Text<'a>>,
    pub(super) level: Option<Text<'a>>,
    pub(super) logid: Option<Text<'a>>,
    #[serde(rename = "logid.occurrence")]
    pub(super) occurrence: Option<Text<'a>>,
    #[serde(rename = "logid.name")]
    pub(super) name: Option<Text<'a>>,
    #[serde(rename = "logid.addon")]
    pub(super) addon: Option<IgnoredAny>,
    pub(super) trace_id: Option<Text<'a>>,
}

impl<'a> Record<'a> {
    /// `None` unless `json` is an object with a level or an id, in which our keys have our types.
    pub(super) fn parse(json: &'a str) -> Option<Self> {
        // Serde would take an array for the fields in their order.
        json.strip_prefix('{')?;
        let keys = scan::keys(json).or_else(|| serde_json::from_str(json).ok())?;
        let id: Option<LogId> = keys.logid.map(|it| it.parse()).transpose().ok()?;
        Some(Self {
            json,
            time: match keys.time {
                Some(time) => Some(scan::time(&time).or_else(|| time.parse().ok())?),
                None => None,
            },
            level: match keys.level {
                Some(level) => level.parse().ok()?,
                None => id?.level().into(),
            },
            id,
            name: keys.name,
            trace_id: keys.trace_id,
            is_addon: id.is_some() && keys.addon.is_some(),
            occurrence: keys.occurrence,
        })
    }

    pub(crate) fn occurrence(&self) -> Option<Occurrence> {
        let number = u64::from_str_radix(self.occurrence.as_ref()?, 16).ok()?;
        Some(Occurrence(self.id?, number))
    }
}

impl<'a> From<&'a str> for Text<'a> {
    fn from(text: &'a str) -> Self {
        Self(text.into())
    }
}

impl Deref for Text<'_> {
    type Target = str;

    fn deref(&self) -> &str {
        &self.0
    }
}
