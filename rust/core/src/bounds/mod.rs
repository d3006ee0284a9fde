//! Bounds for the root alone.

mod counting;
pub mod distance;
pub mod grouped;
pub mod profile;
pub(crate) mod rows;

pub use counting::{degree, degree_ceiling, edge_count};
pub use rows::RowList;
