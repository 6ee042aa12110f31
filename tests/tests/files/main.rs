//! Log files: rotation, pruning, compression, and what other programs and a failing disk do to them.

mod flushing;
mod gzip;
mod log_dir;
mod opening;
mod outside_changes;
mod pruning;
mod rotation;
