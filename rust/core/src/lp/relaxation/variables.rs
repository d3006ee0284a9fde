//! The costs of the variables, and the scaling of steps that follows from them.

use rustc_hash::FxHashMap;

use crate::lp::model::Subproblem;

pub struct Variables {
    /// The cost of each variable. It is 0 for a variable that is void or fixed to zero, and rows
    /// leave those out.
    pub costs: Vec<i64>,
    /// The most frequent cost. Rows store entries of that cost more compactly.
    pub usual_cost: i64,
    /// Whether every free variable has the usual cost.
    pub uniform: bool,
    /// The objective's constant term: the cost if the ends of each edge touched.
    pub constant: i64,
    /// A cost that is higher than that of any order.
    pub capacity: i64,
}

impl Variables {
    pub fn new(subproblem: &Subproblem) -> Self {
        let costs = subproblem.costs();
        let mut counts = FxHashMap::<i64, usize>::default();
        for run in costs.chunk_by(|a, b| a == b).filter(|run| run[0] > 0) {
            *counts.entry(run[0]).or_default() += run.len();
        }
        let uniform = counts.len() <= 1 && subproblem.region.zeros().next().is_none();
        let usual_cost =
            counts.into_iter().max_by_key(|&(cost, count)| (count, cost)).map_or(1, |most| most.0);
        let graph = subproblem.model.graph();
        Self {
            costs,
            usual_cost,
            uniform,
            constant: graph.base_cost(),
            capacity: graph.total_weight() * graph.total_length(),
        }
    }

    /// The cost of a variable that occurs in a row.
    #[inline]
    pub fn cost(&self, variable: u32) -> i64 {
        if self.uniform { self.usual_cost } else { self.costs[variable as usize] }
    }
}
