//! The derive macros of logid. Depend on `logid`, which re-exports them.
//!
//! An enum goes through four stages: `parse` (with `attr` and `doc`), `validate`, `number` and
//! `expand`. Each notes its mistakes and goes on, so that one compile reports them all.

mod attr;
mod doc;
mod expand;
mod mistakes;
mod names;
mod number;
mod parse;
mod validate;

use logid_core::EventLevel;
use proc_macro::TokenStream;
use syn::{DeriveInput, parse_macro_input};

use mistakes::Mistakes;

/// Gives each variant of an enum a `LogId`, at the error level unless it says otherwise.
///
/// | attribute | on | meaning |
/// |---|---|---|
/// | `error`, `warn`, `info`, `debug` | enum, variant | The level. A variant's own wins. |
/// | `prefix = "DB"` | enum | Up to 7 of `A-Z` and `0-9`; `""` for none. The default is a hash of the package's name and the enum's. |
/// | `number = 40` | variant | Pins the number, as a literal discriminant does. The count goes on from there. |
/// | `help = ".."` | variant | What the reader should do about it. |
/// | `conditional` | enum | Some builds leave the enum out, so the lock check must not miss it. |
/// | `crate = path` | enum | The path of `logid`, if it is renamed or re-exported. |
///
/// A variant's number is its position, from 1. A variant with a `#[cfg]` must be pinned, and
/// does not move the count.
///
/// The derive generates a constant for each variant (`Timeout` gets `TIMEOUT_ID`), `AsLogId`,
/// `From<Enum>` and `From<&Enum>` for `LogId`, `TryFrom<LogId>` if every variant is a unit, and
/// a catalogue record for each variant.
#[proc_macro_derive(ErrorLogId, attributes(logid))]
pub fn derive_error_log_id(input: TokenStream) -> TokenStream {
    derive(input, EventLevel::Error)
}

/// Like [`ErrorLogId`], with warn as the default level.
#[proc_macro_derive(WarnLogId, attributes(logid))]
pub fn derive_warn_log_id(input: TokenStream) -> TokenStream {
    derive(input, EventLevel::Warn)
}

/// Like [`ErrorLogId`], with info as the default level.
#[proc_macro_derive(InfoLogId, attributes(logid))]
pub fn derive_info_log_id(input: TokenStream) -> TokenStream {
    derive(input, EventLevel::Info)
}

/// Like [`ErrorLogId`], with debug as the default level.
#[proc_macro_derive(DebugLogId, attributes(logid))]
pub fn derive_debug_log_id(input: TokenStream) -> TokenStream {
    derive(input, EventLevel::Debug)
}

fn derive(input: TokenStream, default_level: EventLevel) -> TokenStream {
    let input = parse_macro_input!(input as DeriveInput);
    let mut mistakes = Mistakes::default();
    let item = parse::item(&input, default_level, &mut mistakes);
    validate::item(&item, &mut mistakes);
    let ids = number::assign(&item, &mut mistakes);
    match mistakes.into_compile_errors() {
        None => expand::item(&item, &ids),
        Some(errors) => expand::stubs(&item, errors),
    }
    .into()
}
