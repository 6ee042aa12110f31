//! The OTLP output and trace ids, against a collector that each test starts.
//!
//! Every test logs from a process of its own, so that no `OTEL_*` variable of yours reaches it.

mod collector;
mod decoded;
mod delivery;
mod logs;
mod own_registry;
mod program;
mod propagation;
mod runtimes;
mod settings;
mod spans;
mod tls;

#[derive(logid::ErrorLogId)]
#[logid(prefix = "DB")]
enum DbError {
    #[logid(warn, number = 2)]
    SlowQuery,
    Timeout,
}
