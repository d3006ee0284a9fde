//! Closes the last gap of the linear bound by dynamic programming over the prefixes of orders.
//!
//! The first-order method nears the optimum quickly, and spends most of its rounds on the last few
//! per cent. By then its dual values rule out all but a few thousand prefixes. The outcome has no
//! proof that a certificate could hold.

mod prefixes;
mod reduced;
mod sets;
#[cfg(test)]
mod tests;

use crate::Stop;
use crate::lp::model::Subproblem;
use crate::params::params;
use prefixes::Limits;
pub use prefixes::Outcome;
pub use reduced::Multipliers;
use reduced::ReducedCosts;
use sets::MAX_VERTICES;

params! {
    /// When the prefixes are enumerated, and how many. The *gap* is what the bound lacks to the
    /// cutoff.
    pub struct Params {
        /// The widest gap that is tried, in mean weighted degrees times mean lengths. That is about
        /// what one misplaced vertex costs, and the prefixes multiply with each further one.
        max_gap: f64 = 1.8,
        /// After a failure, the next attempt comes once the gap has shrunk to this share.
        retry_gap: f64 = 0.7,
        /// After a failure, the next attempt comes at the latest when the relaxation's work has
        /// grown by this factor.
        retry_work: f64 = 2.0,
        /// The most work of all attempts together, as a share of the relaxation's work so far.
        work_share: f64 = 0.7,
        /// An attempt ends early if the prefixes of one size take this share of its work. Their
        /// number grows geometrically at first, so a hopeless attempt shows soon.
        level_share: f64 = 0.15,
        /// The most prefixes of an attempt, which then take about 20 MB.
        max_prefixes: usize = 150_000,
    }
}

/// The work of setting up the reduced costs, for each ordered triple of vertices.
const TRIPLE_WORK: usize = 8;
/// What each generator of the symmetries adds to [`TRIPLE_WORK`].
const GENERATOR_WORK: usize = 2;
/// The work of a prefix, for each vertex of the graph.
const PREFIX_WORK: usize = 12;

/// Decides when an enumeration is worth trying, and tries it.
pub struct Enumerator {
    params: Params,
    /// The gap and the relaxation's work at the last attempt.
    failure: Option<(f64, u64)>,
    /// The work of all attempts so far.
    spent: usize,
}

impl Enumerator {
    pub fn new(params: Params) -> Self {
        Self { params, failure: None, spent: 0 }
    }

    /// Whether to make an attempt with this `gap`, after the relaxation has spent `work`.
    pub fn is_due(&self, subproblem: &Subproblem, gap: f64, work: u64) -> bool {
        let (graph, params) = (subproblem.model.graph(), &self.params);
        let n = graph.n();
        let unit = 2.0 * graph.total_weight() as f64 * graph.total_length() as f64 / (n * n) as f64;
        let has_progressed = |(last_gap, last_work): (f64, u64)| {
            gap < params.retry_gap * last_gap || work as f64 > params.retry_work * last_work as f64
        };
        n <= MAX_VERTICES
            && subproblem.region.zeros().next().is_none()
            && gap <= params.max_gap * unit
            && self.affordable_prefixes(subproblem, work) > n
            && self.failure.is_none_or(has_progressed)
    }

    /// Looks for the best order below `cutoff`, and returns the work spent with the outcome.
    pub fn attempt(
        &mut self,
        subproblem: &Subproblem,
        dual: &Multipliers,
        cutoff: i64,
        work: u64,
        stop: &Stop,
    ) -> (Outcome, u64) {
        let total = self.affordable_prefixes(subproblem, work);
        let limits = Limits { total, level: (self.params.level_share * total as f64) as usize };
        let costs = ReducedCosts::new(subproblem, dual);
        let (outcome, count) = prefixes::enumerate(subproblem, &costs, cutoff, limits, stop);
        self.failure = Some((dual.gap(cutoff), work));
        let spent = set_up_work(subproblem) + PREFIX_WORK * subproblem.model.n() * count;
        self.spent += spent;
        (outcome, spent as u64)
    }

    fn affordable_prefixes(&self, subproblem: &Subproblem, work: u64) -> usize {
        let budget = (self.params.work_share * work as f64) as usize;
        let left = budget.saturating_sub(self.spent + set_up_work(subproblem));
        (left / (PREFIX_WORK * subproblem.model.n())).min(self.params.max_prefixes)
    }
}

/// The work of setting up the reduced costs.
fn set_up_work(subproblem: &Subproblem) -> usize {
    let generators = subproblem.orbits.generators().len();
    (TRIPLE_WORK + GENERATOR_WORK * generators) * subproblem.model.n().pow(3)
}
