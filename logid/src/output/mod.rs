//! Where records go.

mod file;
mod tally;

pub use file::*;
