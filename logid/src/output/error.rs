//! Why logging could not be set up.

use std::{error, fmt, io};

use logid_core::__private::Escaped;

/// Why [`init`](crate::init) failed. Nothing was installed.
#[non_exhaustive]
pub enum InitError {
    /// The program has a global tracing subscriber already, perhaps from an earlier `init`.
    SubscriberAlreadySet,
    /// The program has a `log` logger already.
    LoggerAlreadySet,
    /// An environment variable has a value that cannot be used.
    #[non_exhaustive]
    Setting {
        /// The variable.
        name: &'static str,
        /// Its value.
        value: String,
        /// What is wrong with that.
        reason: String,
    },
    /// An output could not be opened.
    Output(io::Error),
}

impl fmt::Display for InitError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::SubscriberAlreadySet => f.write_str(
                "a global tracing subscriber is already set; call `logid::init` once, or add the \
                 layer from `logid::builder().build()` to your own subscriber",
            ),
            Self::LoggerAlreadySet => f.write_str(
                "a `log` logger is already set; remove it, or keep it with \
                 `logid::builder().bridge_log(false)`",
            ),
            Self::Setting {
                name,
                value,
                reason,
            } => write!(f, "{name}={}: {}", Escaped(value), Escaped(reason)),
            Self::Output(error) => Escaped(error).fmt(f),
        }
    }
}

/// The same as `Display`, because `main` and `unwrap` print this.
impl fmt::Debug for InitError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl error::Error for InitError {}
