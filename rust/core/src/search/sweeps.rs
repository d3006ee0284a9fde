//! How many annealing sweeps a V-cycle gets.
//!
//! The number grows with the sweeps made so far: easy graphs end early, and hard ones get slow
//! cooling.

use super::Solution;
use super::annealing;
use super::level::Level;
use crate::params::params;

params! {
    /// The growth of the sweeps on each level.
    pub struct Params {
        /// The sweeps on each level in the first V-cycles, to which later ones add. They are few,
        /// so that a good order comes early.
        initial: f64 = 8.0,
        /// A V-cycle on the whole graph gets `initial` sweeps plus this share of all sweeps so far.
        /// Faster growth reaches slow cooling sooner, and leaves time for fewer V-cycles.
        whole_growth: f64 = 0.1,
        /// A V-cycle in a window gets `initial` sweeps plus this share of all sweeps so far.
        /// Windows are small, and so need fewer sweeps to cool.
        window_growth: f64 = 0.02,
        /// Where annealing is of no use, the added sweeps rise by this many times their usual
        /// number. Force-directed placement then works alone, and it gains from long runs.
        force_growth: f64 = 3.0,
        /// At most `(mean edge length / short_edge)²` sweeps are added to `initial`, with lengths
        /// in places, since graphs with short edges do better with many short runs.
        short_edge: f64 = 3.0,
        /// The limit on the added sweeps times the number of vertices, which keeps a V-cycle to
        /// about a minute.
        max_moves: f64 = 1e7,
    }
}

/// The sweeps for the next V-cycles, which add `growth` of those `done` so far.
pub fn next(
    done: f64,
    growth: f64,
    finest: &Level,
    incumbent: &Solution,
    params: &Params,
    annealing: &annealing::Params,
) -> f64 {
    let mean_length = incumbent.cost as f64 / finest.graph.base_cost().max(1) as f64;
    let max_added =
        (mean_length / params.short_edge).powi(2).min(params.max_moves / finest.n() as f64);
    let usefulness = annealing::usefulness(finest, &incumbent.order, annealing);
    let boost = 1.0 + params.force_growth * (1.0 - usefulness);
    params.initial + (boost * growth * done).min(max_added)
}
