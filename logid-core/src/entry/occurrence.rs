//! The number that tells one occurrence of an id from every other.

use core::cell::Cell;
use core::fmt;
use core::hash::BuildHasher;
use core::sync::atomic::{AtomicU64, Ordering};
use std::hash::RandomState;
use std::sync::LazyLock;

use crate::clock::Moment;

/// A thread takes this many numbers at a time, so that threads seldom touch the shared counter.
const BLOCK: u64 = 1 << 16;

/// Links an entry, its event and its add-ons. In the logs it is the `logid.occurrence` field.
///
/// It displays as 16 hex digits. No two are the same within a process, and each process starts
/// at a random one.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Occurrence(u64);

impl Occurrence {
    #[inline]
    pub(super) fn next() -> Self {
        std::thread_local!(static NEXT: Cell<u64> = const { Cell::new(0) });
        let number = match NEXT.get() {
            used_up if used_up.is_multiple_of(BLOCK) => fresh_block(),
            number => number,
        };
        NEXT.set(number.wrapping_add(1));
        Self(number)
    }

    pub(crate) fn with_text<R>(self, read: impl FnOnce(&str) -> R) -> R {
        let digits: [u8; 16] = core::array::from_fn(|place| {
            b"0123456789abcdef"[(self.0 >> (60 - 4 * place)) as usize & 0xf]
        });
        read(core::str::from_utf8(&digits).unwrap_or_default())
    }
}

#[cold]
fn fresh_block() -> u64 {
    static NEXT_BLOCK: LazyLock<AtomicU64> = LazyLock::new(|| {
        let random = RandomState::new().hash_one(Moment::now());
        AtomicU64::new(random - random % BLOCK)
    });
    NEXT_BLOCK.fetch_add(BLOCK, Ordering::Relaxed)
}

impl fmt::Display for Occurrence {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.with_text(|text| f.pad(text))
    }
}

impl fmt::Debug for Occurrence {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
