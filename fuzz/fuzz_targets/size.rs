//! No size is zero, and a whole number of a unit is read exactly.

#![no_main]

use logid::output::__parse_size as parse_size;

const UNITS: [(&str, u64); 5] = [
    ("", 1),
    ("kb", 1000),
    (" KiB", 1 << 10),
    ("MB", 1_000_000),
    ("MiB", 1 << 20),
];

libfuzzer_sys::fuzz_target!(|input: (u32, &str)| {
    let (count, text) = input;
    assert_ne!(parse_size(text), Ok(0));
    for (unit, bytes) in UNITS {
        let expected = Some(u64::from(count) * bytes).filter(|size| *size > 0);
        assert_eq!(parse_size(&format!("{count}{unit}")).ok(), expected);
    }
});
