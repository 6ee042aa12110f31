//! Text added to an event after it was set.

use core::fmt;

/// Which `add_*` method made an add-on. Its name is the `logid.addon` field in the logs.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum AddonKind {
    /// From `add_cause`, `add_error` or `log_err`.
    Cause,
    /// From `add_info`.
    Info,
    /// From `add_debug`.
    Debug,
    /// From `add_trace`.
    Trace,
    /// From `add_diagnostic`. An entry keeps these apart, in
    /// [`diagnostics`](crate::LogIdEntry::diagnostics).
    Diagnostic,
}

impl AddonKind {
    /// The name in lower case.
    pub const fn as_str(self) -> &'static str {
        match self {
            Self::Cause => "cause",
            Self::Info => "info",
            Self::Debug => "debug",
            Self::Trace => "trace",
            Self::Diagnostic => "diagnostic",
        }
    }
}

impl fmt::Display for AddonKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.as_str())
    }
}

/// One cause or note of an entry.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Addon<'a> {
    kind: AddonKind,
    text: &'a str,
}

impl<'a> Addon<'a> {
    pub(super) fn new(kind: AddonKind, text: &'a str) -> Self {
        Self { kind, text }
    }

    /// What kind of add-on it is.
    pub fn kind(&self) -> AddonKind {
        self.kind
    }

    /// What it says.
    pub fn text(&self) -> &'a str {
        self.text
    }
}
