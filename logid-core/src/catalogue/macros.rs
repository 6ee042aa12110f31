//! The macros that put records into the catalogue.

/// Adds hand-numbered ids to the catalogue, and so to `logid.lock`.
///
/// List the variants of a hand-numbered enum, or give a name and a constant id.
///
/// ```
/// use logid::{EventLevel, get_log_id, logid};
///
/// enum Legacy {
///     Unreadable = get_log_id(1, 0, EventLevel::Error, 1).as_isize(),
/// }
///
/// logid::register_ids! {
///     /// The file could not be read.
///     #[logid(help = "Check its permissions.")]
///     Legacy::Unreadable,
///     /// The cache was rebuilt.
///     CacheRebuilt = get_log_id(2, 0, EventLevel::Info, 1),
/// }
///
/// let record = logid::catalogue::lookup(logid!(Legacy::Unreadable)).unwrap();
/// assert_eq!(record.name(), "Legacy::Unreadable");
/// assert_eq!(record.help(), Some("Check its permissions."));
/// ```
#[macro_export]
macro_rules! register_ids {
    ($(
        $(#[doc = $doc:expr])*
        $(#[logid(help = $help:literal)])?
        $first:ident $(:: $rest:ident)* $(= $id:expr)?
    ),* $(,)?) => {
        $crate::__link_records!(&[$($crate::catalogue::Record {
            __bits: $crate::LogId::as_u64($crate::register_ids!(@id $first $(:: $rest)* $(, $id)?)),
            __name: $crate::__private::concat!(
                $crate::__private::stringify!($first) $(, "::", $crate::__private::stringify!($rest))*
            ),
            __doc: $crate::__private::concat!($($doc, "\n"),*),
            __help: $crate::__private::concat!($($help)?),
            __conditional: false,
            __origin: &$crate::catalogue::Origin {
                package: $crate::__private::env!("CARGO_PKG_NAME"),
                module: $crate::__private::module_path!(),
            },
        }),*]);
    };
    (@id $variant:path) => { $crate::logid!($variant) };
    (@id $name:path, $id:expr) => { $id };
}

#[cfg(all(feature = "std", not(target_family = "wasm")))]
#[doc(hidden)]
#[macro_export]
macro_rules! __link_records {
    ($records:expr) => {
        const _: () = {
            #[$crate::__private::linkme::distributed_slice($crate::catalogue::LOGID_CATALOGUE_V1)]
            #[linkme(crate = $crate::__private::linkme)]
            static __LOGID_LINKED: &[$crate::catalogue::Record] = $records;
        };
    };
}

#[cfg(not(all(feature = "std", not(target_family = "wasm"))))]
#[doc(hidden)]
#[macro_export]
macro_rules! __link_records {
    ($records:expr) => {
        const _: &[$crate::catalogue::Record] = $records;
    };
}
