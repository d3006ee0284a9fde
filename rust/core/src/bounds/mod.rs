//! Bounds for the root alone.

mod counting;
pub mod distance;

pub use counting::{degree, edge_count};
