//! The model at one node of the tree.

use std::sync::Arc;

use super::{Model, Orbits};
use crate::problem::{Region, Triple};

pub struct Subproblem {
    pub model: Arc<Model>,
    pub region: Region,
    pub orbits: Orbits,
}

impl Subproblem {
    pub fn new(model: Arc<Model>, region: Region) -> Self {
        Self { orbits: Orbits::new(&model, region.generators().to_vec()), model, region }
    }

    /// All orders, with a variable for every column.
    pub fn whole(model: Arc<Model>) -> Self {
        Self::new(model, Region::default())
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
        for variable in self.region.zeros().filter_map(|triple| self.variable(triple)) {
            costs[variable as usize] = 0;
        }
        costs
    }
}
