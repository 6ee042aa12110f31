//! Runs the Rust examples in the manual as doctests.

#[cfg(doctest)]
#[doc = include_str!("../../docs/comparison.md")]
struct Comparison;

#[cfg(doctest)]
#[doc = include_str!("../../docs/events.md")]
struct Events;

#[cfg(doctest)]
#[doc = include_str!("../../docs/from-0.7.md")]
struct From07;

#[cfg(doctest)]
#[doc = include_str!("../../docs/ids.md")]
struct Ids;

#[cfg(doctest)]
#[doc = include_str!("../../docs/interop.md")]
struct Interop;
