//! Exact answers by dynamic programming over subsets.

mod oracle;
mod split;
mod subsets;

pub use oracle::least_value;
pub use split::Split;
pub use subsets::{MAX_VERTICES, best_order};
