//! Exact answers where they are cheap.

mod families;
mod oracle;
mod prefixes;
mod split;
mod subsets;
mod trees;

pub use oracle::min_value;
pub use split::Split;
pub use subsets::{MAX_VERTICES, best_order};
