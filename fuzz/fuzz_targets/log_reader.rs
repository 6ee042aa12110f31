//! Any bytes are read to their end, with the same records however a pipe cuts them up,
//! and whether the short cut or serde reads a line.

#![no_main]

#[allow(dead_code, unused_imports)]
#[path = "../../logid/src/cli/log/mod.rs"]
mod log;

use std::io::Read;

use log::{Fields, Flaws};
use logid::{EventLevel, LogId};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let (start, rest) = bytes.split_at(bytes.len().min(1));
    let (middle, end) = rest.split_at(rest.len() / 2);
    let pieces = start.chain(middle).chain(end);
    // Only gzip can be too damaged to read.
    match (records(bytes), records(pieces)) {
        (Some(whole), Some(in_pieces)) => assert_eq!(whole, in_pieces),
        _ => assert!(bytes.starts_with(&[0x1f, 0x8b])),
    }

    // A space sends a line to serde.
    if let [b'{', line @ ..] = bytes
        && !line.starts_with(b"\0")
    {
        assert_eq!(records(bytes), records(b"{ ".chain(line)));
    }
});

fn records(source: impl Read) -> Option<Vec<String>> {
    let mut records = Vec::new();
    let read = log::read(source, &mut Flaws::default(), |record| {
        assert!(Fields::of(record.json).rest().count() > 0);
        let texts = [record.name.as_deref(), record.trace_id.as_deref()];
        let kind = (
            record.id,
            record.level,
            record.is_addon,
            record.occurrence(),
        );
        records.push(format!("{:?}", (record.time, kind, texts)));
        true
    });
    read.ok().map(|()| records)
}
