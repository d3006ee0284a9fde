//! What is to be solved: the graph, what an order costs, its symmetries, and regions of orders.

mod graph;
mod region;
pub mod symmetry;
mod triple;

pub use graph::{Component, Graph, HalfEdge, inverse};
pub use region::Region;
pub use symmetry::Permutation;
pub use triple::{Triple, Vertex};
