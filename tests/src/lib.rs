//! Test support.

mod docs;
pub mod property;
pub mod recorder;
pub mod subprocess;
