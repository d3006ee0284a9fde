//! The annealing schedule of a V-cycle, and where force-directed placement comes first.
//!
//! Temperatures are in units of a mean edge weight times a mean vertex size. The best differ from
//! graph to graph, so each V-cycle draws its own from ranges.

use fastrand::Rng;

use super::level::Level;
use super::log_uniform;
use crate::params::params;

params! {
    /// The ranges from which a [`Schedule`] is drawn, and how it cools.
    pub struct Params {
        /// The lowest base temperature, which keeps the shape of an order.
        min_temperature: f64 = 1.0,
        /// The highest, which lets it change.
        max_temperature: f64 = 10.0,
        /// Edges longer than this on average need more than the base temperature.
        short_edge: f64 = 8.0,
        /// They start at a share of their excess length: this at least,
        min_temperature_per_length: f64 = 0.1,
        /// and this at most.
        max_temperature_per_length: f64 = 0.5,
        /// Caps that temperature, so that there are sweeps enough to cool.
        max_temperature_per_sweep: f64 = 0.7,
        /// Edges a vertex beyond which it rises with the root of the density, as barriers do.
        sparse_density: f64 = 2.5,
        /// A coarse level ends at this share of its first temperature; the next one reheats.
        coarse_cooling: f64 = 0.15,
        /// The finest level ends at this share, since its order is the result.
        fine_cooling: f64 = 0.02,
        /// It ends no colder than this, below which little moves.
        min_final_temperature: f64 = 0.15,
        /// Polishing starts at this share of the base temperature, to keep the shape.
        polish_share: f64 = 0.5,
        /// Levels with more vertices may get force-directed placement; others need none.
        force_threshold: usize = 200,
        /// It pays where edges are long: above a mean length drawn from this
        min_force_length: f64 = 6.0,
        /// to this.
        max_force_length: f64 = 24.0,
    }
}

/// What a V-cycle has drawn for all its levels.
pub struct Schedule<'a> {
    params: &'a Params,
    base_temperature: f64,
    temperature_per_length: f64,
    force_length: f64,
}

impl<'a> Schedule<'a> {
    pub fn draw(params: &'a Params, rng: &mut Rng) -> Self {
        Self {
            params,
            force_length: log_uniform(params.min_force_length, params.max_force_length, rng),
            base_temperature: log_uniform(params.min_temperature, params.max_temperature, rng),
            temperature_per_length: log_uniform(
                params.min_temperature_per_length,
                params.max_temperature_per_length,
                rng,
            ),
        }
    }

    pub fn uses_force(&self, level: &Level, order: &[u32]) -> bool {
        level.n() > self.params.force_threshold && level.mean_length(order) > self.force_length
    }

    /// The temperatures at which annealing begins and ends.
    pub fn cooling(&self, level: &Level, order: &[u32], sweeps: usize, is_last: bool) -> [f64; 2] {
        let params = self.params;
        let density = level.graph.m() as f64 / (params.sparse_density * level.n() as f64);
        let excess_length = level.mean_length(order) - params.short_edge;
        let for_length = (self.temperature_per_length * excess_length)
            .min(params.max_temperature_per_sweep * sweeps as f64);
        let hot = (density.sqrt().max(1.0) * for_length).max(self.base_temperature);
        let cold = if is_last {
            params.min_final_temperature.max(params.fine_cooling * hot)
        } else {
            params.coarse_cooling * hot
        };
        [hot, cold]
    }

    /// The same, for mending small flaws of an order without losing its shape.
    pub fn polish_cooling(&self) -> [f64; 2] {
        [self.params.polish_share * self.base_temperature, self.params.min_final_temperature]
    }
}
