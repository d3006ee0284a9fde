//! Annealing on the full matrix of weights, for dense graphs with placement rules.
//!
//! With the matrix at hand, moving a vertex by one place is priced in constant time: all insertions
//! of a vertex in O(n), and those of all vertices in O(n²).

use fastrand::Rng;

use super::annealing::{self, anneal};
use super::arrangement::Arrangement;
use super::level::Level;
use super::log_uniform;
use super::v_cycle::{QUENCH, Start, kick};
use crate::params::params;
use crate::{Graph, Stop};

params! {
    /// Which graphs with rules count as dense, and their annealing schedule.
    pub struct Params {
        /// The most vertices of a graph that counts as dense. The matrix of a larger one does not
        /// fit in the cache.
        max_vertices: usize = 1000,
        /// The least share of all pairs of vertices that are edges in a dense graph. In a sparser
        /// one, coarsening finds clusters.
        min_density: f64 = 0.2,
        /// A graph with rules counts as dense up to this many vertices, whatever its
        /// density, since block moves do not apply to it.
        max_sparse_layout: usize = 60,
        /// The lowest starting temperature that is drawn, in units of the mean weight times the
        /// mean vertex length times the root of the mean degree.
        min_temperature: f64 = 0.3,
        /// The highest starting temperature, at which an order melts, in the unit of
        /// `min_temperature`. A fresh start always uses it.
        max_temperature: f64 = 20.0,
        /// The temperature at which cooling ends, in the unit of `min_temperature`. Below it,
        /// little moves.
        final_temperature: f64 = 0.05,
    }
}

pub fn suits(graph: &Graph, params: &Params) -> bool {
    let pairs = graph.n() * graph.n().saturating_sub(1) / 2;
    let is_dense =
        graph.n() <= params.max_vertices && graph.m() as f64 >= params.min_density * pairs as f64;
    graph.rules().is_some() && (is_dense || graph.n() <= params.max_sparse_layout)
}

/// Anneals from `start` for this many `sweeps`. Returns the order reached, and the work spent.
pub fn run(
    level: &Level,
    start: Start,
    sweeps: usize,
    params: &super::Params,
    rng: &mut Rng,
    stop: &Stop,
) -> (Vec<u32>, u64) {
    let Params { min_temperature, max_temperature, final_temperature, .. } = params.ruled;
    let mut hot = log_uniform(min_temperature, max_temperature, rng);
    let order = match start {
        Start::Fresh => {
            hot = max_temperature;
            let mut order: Vec<u32> = (0..level.n() as u32).collect();
            rng.shuffle(&mut order);
            order
        }
        Start::Refine(order) => order,
        Start::Kick(order) => kick(order, params.v_cycle.min_kick_length, rng),
    };
    // The weights to the left and right of a vertex differ by about this much by chance.
    let scale = (2.0 * level.graph.m() as f64 / level.n() as f64).sqrt();
    let mut arrangement = Arrangement::new(level, &order);
    let phases = [
        ([scale * hot, scale * final_temperature], sweeps),
        (QUENCH, params.v_cycle.quench_sweeps),
    ];
    // Beyond a steep rise there is often a deep valley, so no scan ends early.
    let moves = annealing::Params { cutoff: f64::INFINITY, reach: level.n(), ..params.annealing };
    let work = phases
        .map(|(cooling, sweeps)| anneal(&mut arrangement, cooling, sweeps, &moves, rng, stop));
    (arrangement.order(), work.iter().sum::<u64>() + 10 * level.graph.m() as u64)
}
