//! Rules as a penalty, so that annealing can pass through orders that break them.

use crate::params::params;
use crate::problem::Rules;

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

/// What moving one vertex adds to the violation of the rules.
pub struct Move<'a> {
    pub rules: &'a Rules,
    /// The position of each vertex before the move.
    pub position: &'a [u32],
    pub vertex: u32,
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
            let violation = |to| i64::from(rule.violation(|v| self.place(v, from, to)));
            violation(to) - violation(last)
        };
        own.iter().chain(other.iter().filter(|at| !own.contains(at))).map(change).sum()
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
