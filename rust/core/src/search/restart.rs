//! When the search gives up on an order, and restarts.

use crate::params::params;

params! {
    /// The restart policy.
    pub struct Params {
        /// A restart takes the best of at least this many starts, since they vary widely.
        min_starts: usize = 2,
        /// Passes over which progress is measured; a single one often fails by chance.
        patience: usize = 3,
        /// They must close this share of the gap to the incumbent, or it will not be caught.
        min_gap_closed: f64 = 0.15,
        /// They must also save this share of the cost, or a restart is the better bet.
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
