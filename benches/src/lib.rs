//! What the benchmarks share: fair timing, and the table that they print.

mod table;
mod timing;

pub use table::{Row, Target, print_header};
pub use timing::{Cost, on_threads, race, time};
