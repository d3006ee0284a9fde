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
        /// Sweeps at first; few, so that a good order comes early.
        initial: f64 = 8.0,
        /// The share of all sweeps so far that a V-cycle on the whole graph adds.
        whole_growth: f64 = 0.1,
        /// The same in windows, which are small and so cool sooner.
        window_growth: f64 = 0.02,
        /// Extra growth where force-directed placement works alone: it gains from long runs.
        force_growth: f64 = 3.0,
        /// Short edges favour short runs: at most (mean length / this)² sweeps are added.
        short_edge: f64 = 3.0,
        /// Added sweeps times vertices at most, which keeps a V-cycle to about a minute.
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
