//! Test support.

pub mod property;
pub mod recorder;
pub mod subprocess;
