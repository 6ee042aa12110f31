//! Test support.

mod docs;
pub mod endless;
pub mod property;
pub mod recorder;
pub mod subprocess;
