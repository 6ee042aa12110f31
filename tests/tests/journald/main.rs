//! The journal output, against a socket that each test binds, and against a private daemon.

#![cfg(target_os = "linux")]

mod daemon;
mod delivery;
mod fields;
mod mock;

#[derive(logid::ErrorLogId)]
#[logid(prefix = "DB")]
enum DbError {
    #[logid(number = 3)]
    Timeout,
}
