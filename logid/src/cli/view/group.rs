//! Holds each event back for a while, so that its add-ons can join it.

use std::collections::{HashMap, VecDeque};
use std::time::Duration;

use crate::LogId;
use crate::cli::filter::RecordFilter;
use crate::cli::log::{Level, Occurrence, Record};

// An event is printed once any of these is passed. Later add-ons then stand alone.
const MAX_GROUPS: usize = 4096;
const MAX_BYTES: usize = 8 << 20;
const MAX_WAIT: Duration = Duration::from_millis(250);

/// A record that may be shown.
pub(super) struct Line {
    json: String,
    id: Option<LogId>,
    level: Level,
    occurrence: Option<Occurrence>,
    is_addon: bool,
    /// An add-on that is not is still shown under an event that is.
    is_selected: bool,
}

impl Line {
    pub(super) fn select(record: &Record<'_>, filter: &RecordFilter) -> Option<Self> {
        let is_selected = filter.selects(record);
        (is_selected || (record.is_addon && filter.selects_kind(record))).then(|| Self {
            json: record.json.to_owned(),
            id: record.id,
            level: record.id.map_or(record.level, |id| id.level().into()),
            occurrence: record.occurrence(),
            is_addon: record.is_addon,
            is_selected,
        })
    }
}

/// An event and its add-ons, as JSON. It has at least one of the two.
pub(super) struct Group {
    pub(super) id: Option<LogId>,
    pub(super) level: Level,
    pub(super) event: Option<String>,
    pub(super) addons: Vec<String>,
    occurrence: Option<Occurrence>,
    opened: Duration,
}

#[derive(Default)]
pub(super) struct Groups {
    open: VecDeque<Group>,
    /// Places count from the first group ever, so they stay right when groups leave.
    places: HashMap<Occurrence, u64>,
    popped: u64,
    bytes: usize,
    /// The time spent waiting for input. A slow pager must not age the groups.
    waited: Duration,
}

impl Groups {
    pub(super) fn push(&mut self, line: Line) {
        let place = line
            .occurrence
            .filter(|_| line.is_addon)
            .and_then(|it| self.places.get(&it));
        if let Some(place) = place {
            self.bytes += line.json.len();
            self.open[(place - self.popped) as usize]
                .addons
                .push(line.json);
        } else if line.is_selected {
            self.bytes += line.json.len();
            self.begin(line);
        }
    }

    fn begin(&mut self, line: Line) {
        let place = self.popped + self.open.len() as u64;
        self.places.extend(line.occurrence.map(|it| (it, place)));
        let (event, addons) = if line.is_addon {
            (None, vec![line.json])
        } else {
            (Some(line.json), Vec::new())
        };
        self.open.push_back(Group {
            id: line.id,
            level: line.level,
            event,
            addons,
            occurrence: line.occurrence,
            opened: self.waited,
        });
    }

    pub(super) fn age(&mut self, waited: Duration) {
        self.waited += waited;
    }

    /// The oldest group, if it should wait no longer.
    pub(super) fn pop_due(&mut self) -> Option<Group> {
        let oldest = self.open.front()?;
        let is_due = oldest.occurrence.is_none()
            || self.open.len() > MAX_GROUPS
            || self.bytes > MAX_BYTES
            || self.waited - oldest.opened >= MAX_WAIT;
        is_due.then(|| self.pop())?
    }

    pub(super) fn pop(&mut self) -> Option<Group> {
        let group = self.open.pop_front()?;
        // A log that was given twice has each occurrence twice, and the later one keeps the place.
        if let Some(occurrence) = &group.occurrence
            && self.places.get(occurrence) == Some(&self.popped)
        {
            self.places.remove(occurrence);
        }
        self.popped += 1;
        self.bytes -= (group.event.iter().chain(&group.addons))
            .map(String::len)
            .sum::<usize>();
        Some(group)
    }
}
