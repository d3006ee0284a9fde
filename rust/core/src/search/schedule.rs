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
        /// The lowest base temperature that is drawn, in mean weights times mean sizes. Annealing
        /// this cool keeps the shape of an order.
        min_temperature: f64 = 1.0,
        /// The highest base temperature that is drawn, in mean weights times mean sizes. Annealing
        /// this hot lets the shape of an order change.
        max_temperature: f64 = 10.0,
        /// The mean edge length, in places, beyond which a level may need to start hotter than the
        /// base temperature.
        short_edge: f64 = 8.0,
        /// The least starting temperature that is drawn for each place by which the mean edge
        /// length exceeds `short_edge`.
        min_temperature_per_length: f64 = 0.1,
        /// The greatest starting temperature that is drawn for each place by which the mean edge
        /// length exceeds `short_edge`. A hotter start changes more, and needs longer to cool.
        max_temperature_per_length: f64 = 0.5,
        /// The starting temperature that long edges call for is capped at this value times the
        /// number of sweeps, so that there are sweeps enough to cool.
        max_temperature_per_sweep: f64 = 0.7,
        /// The number of edges per vertex beyond which the starting temperature for long edges
        /// rises with the root of the density, as the barriers between orders do.
        sparse_density: f64 = 2.5,
        /// Annealing on a coarse level ends at this share of its starting temperature. Cooling
        /// further would be wasted, since the next level reheats.
        coarse_cooling: f64 = 0.15,
        /// Annealing on the finest level ends at this share of its starting temperature. The share
        /// is small, since that level's order is the result.
        fine_cooling: f64 = 0.02,
        /// The lowest temperature at which annealing on the finest level ends, in mean weights
        /// times mean sizes. Below it, little moves.
        min_final_temperature: f64 = 0.15,
        /// Polishing starts at this share of the base temperature, to keep the shape of the order.
        polish_share: f64 = 0.5,
        /// Only levels with more vertices than this get force-directed placement. Annealing alone
        /// sorts out smaller ones.
        force_threshold: usize = 200,
        /// Force-directed placement pays where edges are long, so a level gets it only if its mean
        /// edge length exceeds a threshold that each V-cycle draws. This is the lowest threshold,
        /// in places.
        min_force_length: f64 = 6.0,
        /// The highest threshold, in places, that a V-cycle draws for the mean edge length above
        /// which a level gets force-directed placement.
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

    /// The temperatures at which polishing begins and ends. It mends small flaws of an order
    /// without losing its shape.
    pub fn polish_cooling(&self) -> [f64; 2] {
        [self.params.polish_share * self.base_temperature, self.params.min_final_temperature]
    }
}
