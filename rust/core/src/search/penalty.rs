//! Rules as a penalty, so that annealing can pass through orders that break them.

use std::cell::Cell;

use crate::Stop;
use crate::params::params;
use crate::problem::placement::{Placement, place_counting};
use crate::problem::{Rule, Rules};

params! {
    /// The price of breaking a rule by one place. Its unit is the most that a typical vertex can
    /// gain by moving one place: the mean degree times the mean weight times the mean size.
    pub struct Params {
        /// The price of breaking a rule times the temperature, the latter in the unit of the dense
        /// schedule. The price thus rises as the order cools, and rules are soft while the order is
        /// fluid.
        firmness: f64 = 0.5,
        /// The highest price of breaking a rule by one place, in multiples of what a typical vertex
        /// can gain by that move. No gain outweighs it.
        max_price: f64 = 1000.0,
        /// The most steps, per vertex, of the search that repairs an order which still breaks a
        /// rule after annealing. An order that is not repaired by then is discarded.
        repair_steps: u64 = 50,
    }
}

/// An order near `order` that obeys the rules, if one is found, and the work spent.
pub fn repaired(
    rules: &Rules,
    order: &[u32],
    params: &Params,
    stop: &Stop,
) -> (Option<Vec<u32>>, u64) {
    let check = (10 * rules.n() + 2 * rules.size()) as u64;
    if rules.violation(order) == 0 {
        return (Some(order.to_vec()), check);
    }
    let max_steps = params.repair_steps * (order.len() as u64 + 1);
    match place_counting(rules, &rules.oriented(order), max_steps, stop) {
        (Placement::Found(order), work) => (Some(order), 3 * check + work),
        (_, work) => (None, 3 * check + work),
    }
}

/// What moving one vertex adds to the violation of the rules.
pub struct Move<'a> {
    pub rules: &'a Rules,
    /// The position of each vertex before the move.
    pub position: &'a [u32],
    pub vertex: u32,
    /// The work that pricing has taken so far.
    pub work: Cell<u64>,
}

impl Move<'_> {
    /// The change in the violation as the moving vertex passes the next one, `passed`, and takes
    /// its place.
    pub fn passing(&self, passed: u32) -> i64 {
        let (own, other) = (self.rules.touching(self.vertex), self.rules.touching(passed));
        let (from, to) = (self.position[self.vertex as usize], self.position[passed as usize]);
        let last = if to > from { to - 1 } else { to + 1 };
        let change = |&at: &u32| {
            let rule = &self.rules.all()[at as usize];
            let size = if let Rule::Together(group) = rule { group.len() as u64 } else { 1 };
            self.work.set(self.work.get() + 10 + 5 * size);
            let violation = |to| i64::from(rule.violation(|v| self.place(v, from, to)));
            violation(to) - violation(last)
        };
        own.iter().chain(other.iter().filter(|at| own.binary_search(at).is_err())).map(change).sum()
    }

    fn place(&self, v: u32, from: u32, to: u32) -> u32 {
        match self.position[v as usize] {
            at if at == from => to,
            at if from < at && at <= to => at - 1,
            at if to <= at && at < from => at + 1,
            at => at,
        }
    }
}
