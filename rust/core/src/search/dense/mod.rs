//! The search on the matrix of weights, for dense graphs without placement rules.
//!
//! Its one move is an insertion: a vertex is taken out and put back anywhere. Each thread first
//! descends by best insertions, and then makes *trials*: it anneals a random order, or reheats a
//! good one. The threads work in rounds of a fixed amount of work and share their best order in
//! between, so the outcome does not depend on their timing.

mod exact;
mod line;
mod matrix;
mod spectral;
mod splice;
#[cfg(test)]
mod tests;
mod trial;
mod walker;

use fastrand::Rng;
use rayon::prelude::*;

use super::Solution;
use crate::params::params;
use crate::{Graph, Stop};
use matrix::Matrix;
use walker::{Shared, Walker};

params! {
    /// Which graphs count as dense, and how they are searched. Temperatures are in *typical steps*:
    /// the mean length times the standard deviation of the weights times the root of the vertices.
    pub struct Params {
        /// The least share of all pairs of vertices that are edges in a dense graph. In a sparser
        /// one, coarsening finds clusters.
        min_density: f64 = 0.2,
        /// A graph with lengths counts as dense up to this many vertices, whatever its density,
        /// since block moves do not apply to it.
        max_sparse_layout: usize = 60,
        /// The most work of one thread in a round, after which the threads share their best order.
        round_work: u64 = 25_000_000,
        /// The least work of the first run, which gives a small graph a few trials after its descent.
        first_work: u64 = 500_000,
        /// The products with the matrix that make the start of the first descent.
        spectral_steps: usize = 10,
        /// A descent from a spectral, random or offered order ends with a sweep that gains no more
        /// than this share of what all its sweeps have. Later trials find the rest.
        descent_tolerance: f64 = 1e-5,
        /// The temperature at which an order melts, for each vertex. A random order starts there.
        melting_per_vertex: f64 = 0.2,
        /// The least melting temperature, which holds for the smallest graphs.
        min_melting: f64 = 10.0,
        /// The lowest temperature that an order is reheated to, as a share of the melting one.
        min_reheating: f64 = 0.02,
        /// The temperature at which cooling ends. Below it, little moves.
        final_temperature: f64 = 0.1,
        /// The fewest annealing sweeps of a trial.
        initial_sweeps: f64 = 32.0,
        /// A trial gets up to `initial_sweeps` plus this share of the sweeps that its thread has
        /// spent on trials that missed the best cost.
        sweep_growth: f64 = 0.1,
        /// The most sweeps of a trial, for each vertex. More trials then pay better than longer ones.
        max_sweeps_per_vertex: f64 = 10.0,
        /// A trial hits the best cost if it ends at most this share above it.
        hit_margin: f64 = 1e-7,
        /// The best order is confirmed once this many trials from random orders have hit its cost,
        /// and no more have missed it.
        confirmations: usize = 16,
        /// The probability that a block of an order is reversed or moved before it is reheated.
        kick_probability: f64 = 0.4,
        /// The fewest vertices that a kick moves. Annealing would undo a smaller kick.
        min_kick_length: usize = 4,
        /// An order is given up once more than this many trials in a row have not improved it.
        patience: usize = 6,
        /// If the matrix is rounded, an order that costs at most this share more than the best one
        /// gets a descent on the graph's own weights.
        rounding_margin: f64 = 1e-6,
        /// The most vertices for a descent on the graph's own weights, which is slow.
        max_exact_vertices: usize = 1000,
    }
}

/// The work of building the matrix and a spectral order, for each entry.
const ENTRY_WORK: u64 = 6;

pub fn suits(graph: &Graph, params: &Params) -> bool {
    let pairs = graph.n() * graph.n().saturating_sub(1) / 2;
    let is_small_layout = graph.has_lengths() && graph.n() <= params.max_sparse_layout;
    let is_dense = graph.m() as f64 >= params.min_density * pairs as f64;
    graph.rules().is_none() && pairs > 0 && (is_dense || is_small_layout)
}

pub struct DenseSearch {
    graph: Graph,
    /// The matrix, which the first run builds.
    matrix: Option<Matrix>,
    incumbent: Solution,
    /// An order from outside that has had no descent yet.
    offered: Option<Vec<u32>>,
    /// A walker for each thread of the first run.
    walkers: Vec<Walker>,
    params: Params,
    rng: Rng,
}

impl DenseSearch {
    pub fn new(graph: Graph, seed: u64, params: Params) -> Self {
        let order = graph.first_order();
        let incumbent = Solution { cost: graph.cost(&order), order };
        let rng = Rng::with_seed(seed);
        Self { graph, matrix: None, incumbent, offered: None, walkers: Vec::new(), params, rng }
    }

    pub fn incumbent(&self) -> &Solution {
        &self.incumbent
    }

    /// Whether trials from random orders keep ending at the incumbent's cost.
    pub fn is_confirmed(&self) -> bool {
        let walkers = self.walkers.iter().filter(|walker| walker.best.cost == self.incumbent.cost);
        let hits: usize = walkers.clone().map(|walker| walker.tally.hits).sum();
        hits >= self.params.confirmations && hits >= walkers.map(|walker| walker.tally.misses).sum()
    }

    /// Takes `order` as a solution, and as the start of a descent and a trial.
    pub fn offer(&mut self, order: Vec<u32>) {
        self.record(order.clone());
        self.offered = Some(order);
    }

    /// Searches until about `work` is spent or the cost is down to `cutoff`, and returns the work
    /// spent. The first descents, and that from an offer, are made whatever the `work`.
    pub fn run(&mut self, work: u64, cutoff: i64, stop: &Stop) -> u64 {
        if self.incumbent.cost <= cutoff || stop.is_due() {
            return 0;
        }
        let offered = self.offered.take();
        let (mut spent, work) = match self.matrix {
            None => (self.start(stop), work.max(self.params.first_work)),
            Some(_) => (self.mend(offered, stop), work),
        };
        while spent < work && self.incumbent.cost > cutoff && !stop.is_due() {
            let share = (work - spent).div_ceil(self.walkers.len() as u64);
            let share = share.min(self.params.round_work);
            spent += self.round(stop, |_, walker, shared| walker.walk(share, cutoff, shared));
        }
        spent
    }

    /// Builds the matrix, and descends on each thread: on one from a spectral order or an offer
    /// that is better, and on the others from random orders. Returns the work spent.
    fn start(&mut self, stop: &Stop) -> u64 {
        let Some(matrix) = Matrix::new(&self.graph, stop) else { return 0 };
        let order = spectral::order(&matrix, self.params.spectral_steps, &mut self.rng, stop);
        self.record(order);
        self.matrix = Some(matrix);
        let walker = |_| Walker::new(self.incumbent.clone(), self.rng.fork());
        self.walkers = (0..rayon::current_num_threads()).map(walker).collect();
        let descents = self.round(stop, |index, walker, shared| {
            walker.descend((index == 0).then(|| walker.best.order.clone()), shared)
        });
        ENTRY_WORK * (self.graph.n() as u64).pow(2) + descents
    }

    /// Makes `order` the incumbent if it is no worse.
    fn record(&mut self, order: Vec<u32>) {
        let cost = self.graph.cost(&order);
        if cost <= self.incumbent.cost {
            self.incumbent = Solution { cost, order };
        }
    }

    /// Descends from an `offered` order, which may be all but optimal, and has a trial start from
    /// it. Returns the work spent.
    fn mend(&mut self, offered: Option<Vec<u32>>, stop: &Stop) -> u64 {
        if offered.is_none() {
            return 0;
        }
        // Offers take turns with other starts: from a symmetric relaxation they are poor, and alike.
        if self.rng.u8(..3) == 0 {
            self.walkers[0].offered.clone_from(&offered);
        }
        self.round(stop, |index, walker, shared| match index {
            0 => walker.descend(offered.clone(), shared),
            _ => 0,
        })
    }

    /// Has each walker do a `job`, which is told the walker's index and returns its work. Returns
    /// the work of all.
    fn round(
        &mut self,
        stop: &Stop,
        job: impl Fn(usize, &mut Walker, Shared) -> u64 + Sync,
    ) -> u64 {
        let Some(matrix) = &self.matrix else { return 0 };
        let shared = Shared { graph: &self.graph, matrix, params: &self.params, stop };
        for walker in &mut self.walkers {
            if self.incumbent.cost < walker.best.cost {
                walker.adopt(&self.incumbent);
            }
        }
        let walkers = self.walkers.par_iter_mut().with_max_len(1).enumerate();
        let work = walkers.map(|(index, walker)| job(index, walker, shared)).sum();
        let best = self.walkers.iter().map(|walker| &walker.best).min_by_key(|best| best.cost);
        self.incumbent = best.expect("a walker").clone();
        work
    }
}
