//! Events, entries and the store. Tests here use scoped subscribers, scoped capture and own maps.

mod addons;
mod capture;
mod chains;
mod conversions;
mod diagnostics;
mod fields;
mod filters;
mod forms;
mod report;
mod store;
mod store_model;

use logid::{ErrorLogId, LogIdEntry};

#[derive(Debug, Clone, Copy, ErrorLogId)]
#[logid(prefix = "DB")]
enum Db {
    /// The database refused the connection.
    #[logid(help = "Check that the server is running.")]
    Refused,
    /// A query was {slow}.
    #[logid(warn)]
    SlowQuery,
    Timeout,
    #[logid(info)]
    Connected,
    #[logid(debug)]
    Pooled,
}

/// The entries that `work` leaves, once its result is dropped.
fn entries_of<R>(work: impl FnOnce() -> R) -> Vec<LogIdEntry> {
    logid::capture(|| drop(work())).1
}

#[track_caller]
fn entry_of<R>(work: impl FnOnce() -> R) -> LogIdEntry {
    let [entry] = entries_of(work).try_into().expect("one entry");
    entry
}

fn messages(entries: &[LogIdEntry]) -> Vec<&str> {
    entries.iter().map(LogIdEntry::message).collect()
}
