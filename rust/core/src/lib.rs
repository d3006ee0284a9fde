//! Algorithms for the minimum linear arrangement problem.
//!
//! Vertices are `0..n`; weights and lengths are positive integers. Parallel work runs on the
//! current rayon pool, and its outcome depends on nothing but the seed and the size of that pool.
//!
//! ```
//! use lapbtw_core::{Graph, Stop, exact};
//!
//! let square = Graph::new(4, vec![[0, 1], [1, 2], [2, 3], [0, 3]], vec![1; 4]);
//! let order = exact::best_order(&square, &Stop::never()).unwrap();
//! assert_eq!(square.cost(&order), 6);
//! ```

mod bits;
pub mod bounds;
pub mod dendrogram;
pub mod exact;
mod linalg;
pub mod lp;
pub mod params;
pub mod pqtree;
pub mod problem;
pub mod reading;
pub mod sdp;
pub mod search;
mod stop;
pub mod stored;
mod team;
#[cfg(test)]
mod testing;

pub use problem::Graph;
pub use stop::Stop;
