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
    /// `usual_cost / cost` for each variable, if the usual cost is not that of most variables.
    /// Rows then store the entries of all costs compactly, and look their shares up here.
    pub shares: Option<Vec<f64>>,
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
        let free: usize = counts.values().sum();
        let (usual_cost, usual_count) =
            counts.into_iter().max_by_key(|&(cost, count)| (count, cost)).unwrap_or((1, 0));
        let share = |&cost: &i64| usual_cost as f64 / cost.max(1) as f64;
        let shares = (2 * usual_count < free).then(|| costs.iter().map(share).collect());
        let graph = subproblem.model.graph();
        Self {
            costs,
            usual_cost,
            uniform,
            shares,
            constant: graph.base_cost(),
            capacity: graph.total_weight() * graph.total_length(),
        }
    }

    /// Whether a row can store an entry with the coefficient 1 as its variable alone.
    #[inline]
    pub fn is_plain(&self, cost: i64) -> bool {
        if self.shares.is_some() { cost > 0 } else { cost == self.usual_cost }
    }

    /// What a unit of a row's dual value adds to `z` through a plain entry.
    #[inline]
    pub fn share(&self, variable: u32) -> f64 {
        self.shares.as_ref().map_or(1.0, |shares| shares[variable as usize])
    }

    /// The cost of a variable that occurs in a row.
    #[inline]
    pub fn cost(&self, variable: u32) -> i64 {
        if self.uniform { self.usual_cost } else { self.costs[variable as usize] }
    }
}
