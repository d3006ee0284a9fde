//! Bounds for the root alone.

mod counting;
pub mod distance;
pub mod grouped;
pub mod profile;

pub use counting::{degree, degree_ceiling, edge_count};
