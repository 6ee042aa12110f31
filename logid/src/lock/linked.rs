//! What the catalogue of a test binary says: the package's own ids, and any that are shared.

use std::collections::BTreeMap;

use super::file::{Docs, Entry, Status, Target};
use super::problem::Problem;
use crate::LogId;
use crate::catalogue::Record;

pub(super) struct Linked {
    /// The package's variants, as a new lock would have them.
    pub(super) own: Vec<Entry>,
    pub(super) collisions: Vec<Problem>,
}

impl Linked {
    pub(super) fn gather(
        records: impl Iterator<Item = &'static Record>,
        package: &str,
        target: &Target,
    ) -> Self {
        let mut holders = BTreeMap::<LogId, Vec<&Record>>::new();
        for record in records.filter(|record| !is_test_only(record)) {
            let others = holders.entry(record.id()).or_default();
            if !others.iter().any(|other| is_copy(record, other)) {
                others.push(record);
            }
        }
        let own = (holders.values().flatten())
            .filter(|record| record.package() == package)
            .map(|record| entry(record, target))
            .collect();
        let collisions = (holders.into_iter())
            .filter(|(_, holders)| holders.len() > 1)
            .map(|(id, holders)| Problem::Shared { id, holders })
            .collect();
        Self { own, collisions }
    }
}

/// A derive cannot see `#[cfg(test)]` on a module, so this goes by the customary name.
fn is_test_only(record: &Record) -> bool {
    let mut modules = record.module().split("::").skip(1);
    modules.any(|module| module == "tests")
}

/// One variant is linked twice if two targets share its file, or two versions of its package meet.
fn is_copy(one: &Record, other: &Record) -> bool {
    (one.package(), one.name()) == (other.package(), other.name()) && module(one) == module(other)
}

fn module(record: &Record) -> String {
    match record.module().split_once("::") {
        Some((_, path)) => format!("crate::{path}"),
        None => "crate".to_owned(),
    }
}

fn entry(record: &Record, target: &Target) -> Entry {
    // An included file has the line endings of the checkout, and the lock must not.
    let text = |text: &str| text.replace("\r\n", "\n");
    Entry {
        id: record.id(),
        name: record.name().to_owned(),
        module: module(record),
        status: if record.is_conditional() {
            Status::Conditional
        } else {
            Status::Active
        },
        targets: [target.clone()].into(),
        former_names: Vec::new(),
        docs: Docs {
            summary: text(record.summary()),
            explanation: text(record.explanation()),
            help: text(record.help().unwrap_or_default()),
        },
    }
}
