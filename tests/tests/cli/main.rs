//! The `logid` command, run as a process.

mod command;
mod conventions;
mod diff;
mod doc;
mod explain;
mod follow;
mod locks;
mod logs;
mod stats;
mod view;
