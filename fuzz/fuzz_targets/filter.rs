//! Any filter parses, warns in printable text, and leaves a good directive before it working.

#![no_main]

use logid::__private::is_unsafe_to_print;
use logid::output::Filter;
use tracing::Level;
use tracing_subscriber::prelude::*;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let filter = Filter::new(text);
    let warnings = filter.warnings();
    for warning in &warnings {
        assert!(!warning.to_string().contains(is_unsafe_to_print));
    }

    // Only a directive that names this target again can overrule the first.
    let is_overruled = text.to_lowercase().contains("fuzzed");
    assert_eq!(filter.reload(&format!(" fuzzed=debug, {text} ")), warnings);
    let subscriber = tracing_subscriber::registry().with(filter);
    tracing::subscriber::with_default(subscriber, || {
        let _span = tracing::info_span!("a", b = 1, c = text).entered();
        assert!(tracing::enabled!(target: "fuzzed", Level::DEBUG) || is_overruled);
    });
});
