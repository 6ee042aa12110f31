//! Ids, the derive and the catalogue.

mod catalogue;
mod derive;
mod frozen;
mod hand_numbered;
pub mod hygiene;
mod packing;
mod shapes;
mod text;
