//! The model at one node of the tree.

use std::sync::Arc;

use super::{Model, Orbits, Permutation, Triple};

/// The orders in which none of some triples holds.
///
/// This one kind of restriction serves both branches on a triple: "j is between i and k" says
/// that neither i nor k is between the other two.
pub struct Subproblem {
    pub model: Arc<Model>,
    pub zeros: Vec<Triple>,
    pub orbits: Orbits,
}

impl Subproblem {
    /// The `generators` must keep the edges, their weights, and the set of `zeros`.
    pub fn new(model: Arc<Model>, zeros: Vec<Triple>, generators: Vec<Permutation>) -> Self {
        Self { orbits: Orbits::new(&model, generators), model, zeros }
    }

    /// All orders, with a variable for every column.
    pub fn whole(model: Arc<Model>) -> Self {
        Self::new(model, Vec::new(), Vec::new())
    }

    /// The variable of `triple`, if its ends are joined by an edge.
    pub fn variable(&self, triple: Triple) -> Option<u32> {
        self.model.column(triple).map(|column| self.orbits.variable(column))
    }

    /// The objective coefficient of each variable, with 0 for those that are void or fixed.
    pub fn costs(&self) -> Vec<i64> {
        let mut costs = vec![0; self.orbits.variables()];
        for (column, cost) in (0..).zip(self.model.costs()) {
            costs[self.orbits.variable(column) as usize] += cost;
        }
        for variable in self.zeros.iter().filter_map(|&triple| self.variable(triple)) {
            costs[variable as usize] = 0;
        }
        costs
    }
}
