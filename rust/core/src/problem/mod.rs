//! What is to be solved: the graph, what an order costs, its rules and symmetries, and regions of orders.

mod graph;
mod nesting;
mod pairs;
pub mod placement;
mod region;
mod rules;
mod storage;
pub mod symmetry;
mod triple;

pub use graph::{Component, Graph, inverse};
pub use nesting::Nesting;
pub use pairs::{Link, Pairs};
pub use region::Region;
pub use rules::{Rule, Rules};
pub use storage::{HalfEdge, WeightMatrix};
pub use symmetry::Permutation;
pub use triple::{Triple, Vertex};
