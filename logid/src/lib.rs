//! Stable, compile-time ids for errors and log events.

#![cfg_attr(not(feature = "std"), no_std)]
#![cfg_attr(docsrs, feature(doc_cfg))]

#[cfg(feature = "init")]
mod init;
#[cfg(feature = "lock")]
mod lock;
#[cfg(feature = "init")]
pub mod output;

#[cfg(feature = "init")]
pub use init::{builder, init, init_for_tests};

pub use logid_core::{
    AsLogId, EventLevel, InvalidLogId, LogId, Prefix, UnknownLogId, get_log_id, logid, register_ids,
};
pub use logid_derive::{DebugLogId, ErrorLogId, InfoLogId, WarnLogId};

#[doc(inline)]
pub use logid_core::catalogue;

#[cfg(feature = "std")]
pub use logid_core::{
    Addon, AddonKind, Diagnostic, FieldValue, Limits, LogIdEntry, LogIdMap, LogIdTracing,
    MappedLogId, Occurrence, ResultExt, capture, capture_async, global_map, set_event,
    set_event_with, set_silent_event, setup_logid_map, setup_logid_map as setup_map,
};

#[doc(hidden)]
pub use logid_core::{__link_records, __private};

#[cfg(feature = "lock")]
#[doc(hidden)]
pub use lock::LockTest as __LockTest;

/// Ids, at the path that logid 0.7 used.
pub mod log_id {
    #[doc(no_inline)]
    pub use crate::{EventLevel, LogId, get_log_id};
}

/// The store, at the path that logid 0.7 used.
#[cfg(feature = "std")]
pub mod id_map {
    #[doc(no_inline)]
    pub use crate::LogIdMap;
}

/// Events, at the path that logid 0.7 used.
#[cfg(feature = "std")]
pub mod capturing {
    #[doc(no_inline)]
    pub use crate::{LogIdTracing, MappedLogId};
}

/// Entries, at the path that logid 0.7 used.
#[cfg(feature = "std")]
pub mod id_entry {
    #[doc(no_inline)]
    pub use crate::LogIdEntry;
}
