//! When the search gives up on an order, and restarts.

use crate::params::params;

params! {
    /// The restart policy.
    pub struct Params {
        /// A restart takes the best of at least this many starts, since they vary widely.
        min_starts: usize = 2,
        /// The number of passes over which the progress of an order is measured. A single pass
        /// often fails by chance.
        patience: usize = 3,
        /// An order is given up unless its last `patience` passes saved more than this share of its
        /// gap to the incumbent. At a slower rate it will not catch up.
        min_gap_closed: f64 = 0.15,
        /// An order is given up unless its last `patience` passes saved more than this share of its
        /// cost. At a slower rate a restart is the better bet.
        min_improvement: f64 = 2e-4,
    }
}

/// Whether an order that had these `costs` after each pass is not worth another, if it is `gap`
/// above the incumbent.
pub fn has_stalled(costs: &[i64], gap: i64, params: &Params) -> bool {
    let Some(&cost) = costs.last() else { return false };
    let required = (params.min_gap_closed * gap as f64).max(params.min_improvement * cost as f64);
    let earlier = costs.iter().rev().nth(params.patience);
    earlier.is_some_and(|earlier| (earlier - cost) as f64 <= required)
}
