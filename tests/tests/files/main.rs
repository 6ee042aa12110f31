//! Log files: rotation, pruning, compression, and what other programs and a failing disk do to them.

mod exit;
#[cfg(unix)]
mod failing_disk;
mod flushing;
mod gzip;
#[cfg(unix)]
mod local_time;
mod log_dir;
mod opening;
mod outside_changes;
mod pruning;
mod rotation;
mod sharing;
