//! What is known about each id: its name, summary, explanation and help.

#[cfg(feature = "std")]
mod linked;
mod macros;

use core::fmt;

use crate::{EventLevel, LogId};

#[cfg(all(feature = "std", not(target_family = "wasm")))]
#[doc(hidden)]
pub use linked::LOGID_CATALOGUE_V1;
#[cfg(feature = "std")]
pub use linked::{all, lookup};

/// The catalogue's record of one id.
pub struct Record {
    // The derive writes these as literals: a call or a borrow for each variant slows the build.
    #[doc(hidden)]
    pub __bits: u64,
    #[doc(hidden)]
    pub __name: &'static str,
    #[doc(hidden)]
    pub __doc: &'static str,
    #[doc(hidden)]
    pub __help: &'static str,
    #[doc(hidden)]
    pub __conditional: bool,
    #[doc(hidden)]
    pub __origin: &'static Origin,
}

/// Where a group of records is declared.
#[doc(hidden)]
pub struct Origin {
    pub package: &'static str,
    pub module: &'static str,
}

impl Record {
    /// The id.
    #[inline]
    pub const fn id(&self) -> LogId {
        LogId::__derived(self.__bits)
    }

    /// The id's level.
    pub const fn level(&self) -> EventLevel {
        self.id().level()
    }

    /// The enum and the variant, as in `DbError::Timeout`.
    pub const fn name(&self) -> &'static str {
        self.__name
    }

    /// The Cargo package that declares the id.
    pub const fn package(&self) -> &'static str {
        self.__origin.package
    }

    /// The path of the module that declares the id.
    pub const fn module(&self) -> &'static str {
        self.__origin.module
    }

    /// The first paragraph of the doc comment. Empty if there is none.
    pub fn summary(&self) -> &'static str {
        self.paragraphs().0.trim()
    }

    /// The rest of the doc comment, as Markdown. Empty if there is none.
    pub fn explanation(&self) -> &'static str {
        self.paragraphs().1.trim_start_matches('\n').trim_end()
    }

    /// What to do about it, from `#[logid(help = "..")]`.
    pub const fn help(&self) -> Option<&'static str> {
        if self.__help.is_empty() {
            None
        } else {
            Some(self.__help)
        }
    }

    /// Whether some builds leave the id out: its variant has a `#[cfg]`, or its enum is marked
    /// `#[logid(conditional)]`.
    pub const fn is_conditional(&self) -> bool {
        self.__conditional
    }

    fn paragraphs(&self) -> (&'static str, &'static str) {
        let doc = self.__doc.trim_start();
        doc.split_once("\n\n").unwrap_or((doc, ""))
    }
}

impl fmt::Debug for Record {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Record")
            .field("id", &format_args!("{}", self.id()))
            .field("name", &self.name())
            .field("module", &self.module())
            .field("summary", &self.summary())
            .finish_non_exhaustive()
    }
}
