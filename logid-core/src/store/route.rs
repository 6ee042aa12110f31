//! Where an open entry goes when it is finalized.

use std::sync::Arc;

use super::scope::Scope;
use super::striped::Store;
use super::{LogIdMap, global_map};
use crate::LogIdEntry;

/// Keeps a store alive for the open entries of one stripe. Were they all to count references on
/// the store itself, threads would fight over that count.
#[repr(align(128))]
pub(crate) struct Lease(pub(super) Arc<Store>);

#[derive(Clone)]
pub(crate) enum Route {
    Nowhere,
    /// The built-in map, by way of the capture scope in which the event was set.
    BuiltIn(Option<Arc<Scope>>),
    Map(Arc<Lease>),
}

impl Route {
    #[inline]
    pub(crate) fn to(map: &LogIdMap) -> Self {
        if core::ptr::eq(map, global_map()) {
            Self::BuiltIn(Scope::current())
        } else {
            Self::Map(map.lease())
        }
    }

    /// Sends the entry along its own route.
    #[inline(never)]
    pub(crate) fn finalize(mut entry: LogIdEntry) {
        match entry.take_route() {
            Self::BuiltIn(None) if !Scope::is_entered() => global_map().store().insert(entry),
            route => route.deliver(entry),
        }
    }

    #[inline(never)]
    pub(super) fn deliver(self, entry: LogIdEntry) {
        match self {
            Self::Nowhere => {}
            Self::Map(lease) => lease.0.insert(entry),
            // A handle can outlive its scope. Its entry then goes where a new one would.
            Self::BuiltIn(scope) => {
                if let Some(entry) = offer(scope, entry)
                    && let Some(entry) = offer(Scope::current(), entry)
                {
                    global_map().store().insert(entry);
                }
            }
        }
    }
}

/// Gives the entry back unless there is an open scope to take it.
fn offer(scope: Option<Arc<Scope>>, entry: LogIdEntry) -> Option<LogIdEntry> {
    match scope {
        Some(scope) => scope.push(entry).err(),
        None => Some(entry),
    }
}
