//! One buffer for all the text of an entry, so that adding to it seldom allocates.

use core::fmt::{self, Write};

use smallvec::SmallVec;

#[derive(Clone, Default)]
pub(super) struct Text(SmallVec<[u8; 96]>);

/// Where one string lies in a [`Text`].
#[derive(Clone, Copy)]
pub(super) struct Piece {
    start: usize,
    end: usize,
}

impl Text {
    #[inline]
    pub(super) fn push(&mut self, value: impl fmt::Display) -> Piece {
        let start = self.0.len();
        // A `Display` that fails leaves what it wrote. `to_string` would panic.
        let _ = write!(self, "{value}");
        Piece {
            start,
            end: self.0.len(),
        }
    }

    pub(super) fn get(&self, piece: Piece) -> &str {
        core::str::from_utf8(&self.0[piece.start..piece.end]).unwrap_or_default()
    }

    #[inline]
    pub(super) fn heap_size(&self) -> usize {
        super::spilled_size(&self.0)
    }
}

impl Write for Text {
    #[inline]
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.0.extend_from_slice(text.as_bytes());
        Ok(())
    }
}
