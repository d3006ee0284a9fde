//! The hot loops of reading a large graph: parsing numbers, numbering vertices, sorting edges.
//!
//! Results go into slices that the caller provides, so that NumPy's arrays need no copying.

mod digits;
mod pairs;
mod ranks;
mod table;
mod threads;

pub use pairs::{SortedPairs, sort_pairs};
pub use ranks::rank;
pub use table::{Layout, Lines, Tally};
