//! A socket that receives and decodes entries as the journal does.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::{IoSliceMut, Read, Seek};
use std::mem::MaybeUninit;
use std::os::unix::net::UnixDatagram;
use std::path::Path;

use logid::output::{Builder, Journald};
use rustix::fs::{SealFlags, fcntl_get_seals};
use rustix::io::Errno;
use rustix::net::{RecvAncillaryBuffer, RecvAncillaryMessage, RecvFlags, recvmsg};
use tracing_subscriber::prelude::*;

pub(crate) type Entry = BTreeMap<String, String>;

pub(crate) struct MockJournal(UnixDatagram);

impl MockJournal {
    pub(crate) fn bind(path: impl AsRef<Path>) -> Self {
        Self(UnixDatagram::bind(path).unwrap())
    }

    /// The entries that have arrived since the last call.
    pub(crate) fn entries(&self) -> Vec<Entry> {
        std::iter::from_fn(|| self.receive())
            .map(|bytes| decode(&bytes))
            .collect()
    }

    fn receive(&self) -> Option<Vec<u8>> {
        let mut bytes = vec![0; 8 << 20];
        let mut space = [MaybeUninit::uninit(); rustix::cmsg_space!(ScmRights(1))];
        let mut control = RecvAncillaryBuffer::new(&mut space);
        let slices = &mut [IoSliceMut::new(&mut bytes)];
        let size = match recvmsg(&self.0, slices, &mut control, RecvFlags::DONTWAIT) {
            Err(Errno::AGAIN) => return None,
            received => received.unwrap().bytes,
        };
        bytes.truncate(size);
        if let Some(RecvAncillaryMessage::ScmRights(mut descriptors)) = control.drain().next() {
            assert_eq!(size, 0, "a file comes with an empty datagram");
            let mut file = File::from(descriptors.next().unwrap());
            assert!(fcntl_get_seals(&file).unwrap().contains(SealFlags::WRITE));
            file.rewind().unwrap();
            file.read_to_end(&mut bytes).unwrap();
        }
        Some(bytes)
    }
}

/// The entries that `log` gives. They wait in the socket's queue, which may hold as few as ten.
pub(crate) fn entries_of(builder: Builder, log: impl FnOnce()) -> Vec<Entry> {
    let directory = tempfile::tempdir().unwrap();
    let path = directory.path().join("socket");
    let journal = MockJournal::bind(&path);
    let output = Journald::new().socket(path).identifier("shop");
    let (layer, guard) = builder.filtered_output(output, "trace").build().unwrap();
    tracing::subscriber::with_default(tracing_subscriber::registry().with(layer), log);
    let entries = journal.entries();
    assert_eq!(guard.stats().written, entries.len() as u64);
    entries
}

pub(crate) fn entry_of(log: impl FnOnce()) -> Entry {
    let [entry] = entries_of(logid::builder(), log).try_into().unwrap();
    entry
}

/// Stricter than the journal: a name that it would ignore, or one that comes twice, fails.
fn decode(mut bytes: &[u8]) -> Entry {
    let mut entry = Entry::new();
    while let Some(end) = bytes.iter().position(|byte| b"=\n".contains(byte)) {
        let (name, rest) = (str::from_utf8(&bytes[..end]).unwrap(), &bytes[end + 1..]);
        let (value, rest) = if bytes[end] == b'=' {
            rest.split_at(rest.iter().position(|&byte| byte == b'\n').unwrap())
        } else {
            let (length, rest) = rest.split_first_chunk().unwrap();
            rest.split_at(u64::from_le_bytes(*length) as usize)
        };
        bytes = rest.strip_prefix(b"\n").unwrap();

        let is_valid = name.len() <= 64
            && name.starts_with(|first: char| first.is_ascii_uppercase())
            && name
                .bytes()
                .all(|byte| matches!(byte, b'A'..=b'Z' | b'0'..=b'9' | b'_'));
        assert!(is_valid, "{name:?}");
        let value = str::from_utf8(value).unwrap();
        assert_eq!(entry.insert(name.into(), value.into()), None, "{name}");
    }
    assert!(bytes.is_empty());
    entry
}
