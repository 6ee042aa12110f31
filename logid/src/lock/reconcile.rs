//! The rules: from a lock and the linked variants, the next lock and what stands in its way.

use std::collections::{HashMap, HashSet};

use super::file::{Entry, Lock, Status, Target, reading_order};
use super::pair::{Pair, Pairing};
use super::problem::Problem;
use crate::__private::MAX_NUMBER;
use crate::{LogId, Prefix};

pub(super) struct Reconciled {
    /// The lock with every acceptable problem accepted.
    pub(super) next: Lock,
    pub(super) problems: Vec<Problem>,
}

pub(super) fn reconcile(lock: &Lock, linked: &[Entry], target: &Target) -> Reconciled {
    let is_watched = |it: &&Entry| it.status != Status::Retired && it.targets.contains(target);
    let watched = lock.entries.values().filter(is_watched).collect();
    let Pairing { pairs, gone, new } = Pairing::of(watched, linked.iter().collect());

    let mut free = FreeNumbers::after(lock, &new);
    let mut outcome = Reconciled {
        next: lock.clone(),
        problems: Vec::new(),
    };
    let (kept, renumbered): (Vec<_>, _) = pairs.into_iter().partition(|it| it.was.id == it.now.id);
    for Pair { was, now } in kept {
        outcome.keep(was, now);
    }
    let enums: HashSet<_> = linked.iter().map(enum_of).collect();
    for was in gone.into_iter().filter(|it| it.status == Status::Active) {
        outcome.retire(was.id);
        let is_whole_enum = !enums.contains(&enum_of(was));
        let was = was.clone();
        (outcome.problems).push(Problem::Removed { was, is_whole_enum });
    }
    let mut last_moved = HashMap::new();
    for Pair { was, now } in renumbered {
        if was.id.number() != now.id.number() {
            let last = last_moved.entry(enum_of(now)).or_default();
            *last = now.id.number().max(*last);
        }
        let holder = lock.entries.get(&now.id).filter(|it| !is_revival(it, now));
        outcome.retire(was.id);
        outcome.add(now);
        outcome.problems.push(Problem::Renumbered {
            was: was.clone(),
            now: now.id,
            holder: holder.map(|it| it.name.clone()),
        });
    }
    for now in new {
        match lock.entries.get(&now.id) {
            Some(holder) if holder.status == Status::Retired && !is_revival(holder, now) => {
                outcome.problems.push(free.taken(holder, now));
            }
            Some(holder) if is_watched(&holder) => outcome.problems.push(free.taken(holder, now)),
            Some(holder) if holder.status != Status::Retired => outcome.share(holder, now),
            _ => {
                outcome.add(now);
                if last_moved.get(&enum_of(now)) > Some(&now.id.number()) {
                    outcome.problems.push(free.inserted(now));
                }
            }
        }
    }
    (outcome.problems).sort_by_cached_key(|problem| reading_order(problem.id()));
    outcome
}

fn enum_of(entry: &Entry) -> (&str, Option<&str>) {
    (&entry.module, entry.name.split("::").next())
}

/// A retired id may go back to the variant that had it.
fn is_revival(holder: &Entry, now: &Entry) -> bool {
    holder.status == Status::Retired && holder.name == now.name
}

impl Reconciled {
    fn add(&mut self, now: &Entry) {
        let mut entry = now.clone();
        if let Some(was) = self.next.entries.remove(&now.id) {
            entry.former_names = was.former_names;
            entry.former_names.push(was.name);
            entry.former_names.retain(|name| *name != now.name);
        }
        self.next.entries.insert(now.id, entry);
    }

    fn keep(&mut self, was: &Entry, now: &Entry) {
        self.add(&Entry {
            targets: &was.targets | &now.targets,
            ..now.clone()
        });
        if was.name != now.name {
            let (was, name) = (was.clone(), now.name.clone());
            self.problems.push(Problem::Renamed { was, name });
        }
    }

    /// So far only other targets have seen `holder`. It is the same variant if nothing differs.
    fn share(&mut self, holder: &Entry, now: &Entry) {
        if (&holder.name, &holder.module, &holder.docs) == (&now.name, &now.module, &now.docs) {
            return self.keep(holder, now);
        }
        self.add(now);
        let (holder, name) = (holder.clone(), now.name.clone());
        self.problems.push(Problem::Elsewhere { holder, name });
    }

    fn retire(&mut self, id: LogId) {
        self.next.entries.entry(id).and_modify(|entry| {
            entry.status = Status::Retired;
            entry.targets.clear();
        });
    }
}

/// The highest number in use under each prefix.
struct FreeNumbers(HashMap<Prefix, u16>);

impl FreeNumbers {
    fn after(lock: &Lock, new: &[&Entry]) -> Self {
        let mut highest = HashMap::new();
        for Entry { id, .. } in lock.entries.values().chain(new.iter().copied()) {
            let highest = highest.entry(id.prefix()).or_default();
            *highest = id.number().max(*highest);
        }
        Self(highest)
    }

    fn taken(&mut self, holder: &Entry, now: &Entry) -> Problem {
        Problem::Taken {
            holder: holder.clone(),
            name: now.name.clone(),
            free: self.next_for(now),
        }
    }

    fn inserted(&mut self, now: &Entry) -> Problem {
        Problem::Inserted {
            id: now.id,
            name: now.name.clone(),
            free: self.next_for(now),
        }
    }

    fn next_for(&mut self, now: &Entry) -> Option<u16> {
        let highest = self.0.entry(now.id.prefix()).or_default();
        *highest += 1;
        Some(*highest).filter(|number| *number <= MAX_NUMBER)
    }
}
