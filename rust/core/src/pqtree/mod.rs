//! PQ-trees: all orders of some columns in which given sets are consecutive.
//!
//! The leaves are the columns. The children of a P-node may be permuted freely, and those of a
//! Q-node only reversed. Sets are added by Booth and Lueker's template reductions, in time linear
//! in the columns and the sizes of the sets, up to the inverse Ackermann factor of a union-find.
//! Nothing recurses, since a tree can be as deep as it has columns.

mod arena;
pub mod betweenness;
mod marks;
mod orders;
mod parents;
mod reduce;
mod templates;
#[cfg(test)]
mod tests;

use arena::{Arena, Kind};
pub use betweenness::{Conflict, arrange, conflict};
pub use orders::Orders;
pub(crate) use orders::Shape;
use reduce::Reducer;

/// The orders of the columns that keep every set given so far consecutive.
///
/// ```
/// use lapbtw_core::pqtree::PqTree;
///
/// let mut tree = PqTree::new(4);
/// assert!(tree.reduce(&[0, 2]) && tree.reduce(&[2, 3]));
/// assert_eq!(tree.orders().count(), 4);
/// assert!(!tree.reduce(&[0, 3]));
/// assert_eq!(tree.order(), None);
/// ```
#[derive(Clone, Debug)]
pub struct PqTree {
    columns: usize,
    /// The nodes, or `None` once no order is left. A failed reduction leaves the nodes half
    /// rewritten, so it discards them.
    arena: Option<Arena>,
    reducer: Reducer,
}

impl PqTree {
    /// The tree of all orders of `0..columns`.
    pub fn new(columns: usize) -> Self {
        Self { columns, arena: Some(Arena::new(columns)), reducer: Reducer::default() }
    }

    /// Keeps the orders in which `set` is consecutive, and tells whether any is left.
    /// A repeated column counts once.
    ///
    /// # Panics
    ///
    /// If a column is out of range.
    pub fn reduce(&mut self, set: &[u32]) -> bool {
        assert!(set.iter().all(|&column| (column as usize) < self.columns), "no such column");
        self.arena.take_if(|arena| !self.reducer.reduce(arena, set));
        self.arena.is_some()
    }

    /// One of the orders, if there is any.
    pub fn order(&self) -> Option<Vec<u32>> {
        self.orders().next()
    }

    /// Every order once, each computed on demand. An order and its reverse count as two.
    pub fn orders(&self) -> Orders {
        self.arena.as_ref().map(Orders::new).unwrap_or_default()
    }

    /// Numbers whose product is the number of orders, which itself soon outgrows any integer type.
    pub fn count_factors(&self) -> Vec<u32> {
        let Some(arena) = &self.arena else { return vec![0] };
        let mut factors = Vec::new();
        for node in arena.breadth_first() {
            match arena.kind(node) {
                Kind::Leaf => {}
                Kind::P => factors.extend(2..=arena.child_count(node)),
                Kind::Q => factors.push(2),
            }
        }
        factors
    }
}
