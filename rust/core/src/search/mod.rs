//! The search for a good order.
//!
//! A sparse graph gets a multilevel search (`multistart`). A dense one has no structure for
//! coarsening to find, and is searched on its matrix of weights (`dense`). Under
//! *together* rules, the search moves whole groups (`groups`).

mod annealing;
mod arrangement;
mod blocks;
mod coarsening;
mod dense;
mod force;
mod groups;
mod ladders;
mod level;
mod matching;
mod multistart;
mod particles;
mod penalty;
mod restart;
mod ruled;
mod schedule;
mod spectral;
mod sweeps;
mod v_cycle;
mod windows;

use fastrand::Rng;

use crate::params::params;
use crate::{Graph, Stop};
use dense::DenseSearch;
use groups::GroupSearch;
use multistart::Multistart;

params! {
    /// The tuning values of a [`Search`].
    pub struct Params {
        /// The most edges, summed over the V-cycles on the whole graph that run at once. It limits
        /// memory, since each V-cycle keeps levels of its own.
        max_parallel_edges: usize = 2_000_000,
        /// When the search gives up on an order, and restarts.
        restart: restart::Params = restart::Params::default(),
        /// How many annealing sweeps a V-cycle gets.
        sweeps: sweeps::Params = sweeps::Params::default(),
        /// How often V-cycles work in windows, and how wide those are.
        windows: windows::Params = windows::Params::default(),
        /// How a V-cycle starts, and divides its effort.
        v_cycle: v_cycle::Params = v_cycle::Params::default(),
        /// How the levels of a V-cycle are built.
        coarsening: coarsening::Params = coarsening::Params::default(),
        /// The annealing temperatures on each level of a V-cycle.
        schedule: schedule::Params = schedule::Params::default(),
        /// Which graphs count as dense, and how they are searched on the matrix of weights.
        dense: dense::Params = dense::Params::default(),
        /// Which graphs with placement rules are annealed without coarsening, and how.
        ruled: ruled::Params = ruled::Params::default(),
        /// How orders that keep groups are searched.
        groups: groups::Params = groups::Params::default(),
        /// The smoothing, friction and temperature of force-directed placement.
        force: force::Params = force::Params::default(),
        /// The moves of simulated annealing.
        annealing: annealing::Params = annealing::Params::default(),
        /// The final descent by block moves.
        blocks: blocks::Params = blocks::Params::default(),
    }
}

#[derive(Clone)]
struct Solution {
    cost: i64,
    order: Vec<u32>,
}

/// A search for a good order of one graph, which goes on where it was left with each [`Self::run`].
///
/// ```
/// use lapbtw_core::search::{Params, Search};
/// use lapbtw_core::{Graph, Stop};
///
/// let path = Graph::new(5, vec![[0, 3], [1, 3], [1, 4], [2, 4]], vec![1; 4]);
/// let mut search = Search::new(path.clone(), 0, Params::default());
/// // No order costs less than the base cost, so the search may end there.
/// search.run(10_000_000, path.base_cost(), &Stop::never());
/// assert_eq!(path.cost(search.order()), 4);
/// ```
pub struct Search(Method);

enum Method {
    Dense(Box<DenseSearch>),
    Groups(Box<GroupSearch>),
    Multilevel(Box<Multistart>),
}

impl Search {
    pub fn new(graph: Graph, seed: u64, params: Params) -> Self {
        if groups::suits(&graph) {
            return Self(Method::Groups(Box::new(GroupSearch::new(graph, seed, params))));
        }
        Self(match dense::suits(&graph, &params.dense) {
            true => Method::Dense(Box::new(DenseSearch::new(graph, seed, params.dense))),
            false => Method::Multilevel(Box::new(Multistart::new(graph, seed, params))),
        })
    }

    pub fn cost(&self) -> i64 {
        self.incumbent().cost
    }

    pub fn order(&self) -> &[u32] {
        &self.incumbent().order
    }

    /// Whether the graph is searched on its matrix of weights.
    pub fn is_dense(&self) -> bool {
        matches!(self.0, Method::Dense(_))
    }

    /// Whether searches from random orders keep ending at the best cost, so that more of them are
    /// unlikely to help. Only the search of a dense graph keeps that count.
    pub fn is_confirmed(&self) -> bool {
        matches!(&self.0, Method::Dense(search) if search.is_confirmed())
    }

    /// Takes `order` as a solution, and as a start for the search.
    pub fn offer(&mut self, order: Vec<u32>) {
        match &mut self.0 {
            Method::Dense(search) => search.offer(order),
            Method::Groups(search) => search.offer(order),
            Method::Multilevel(search) => search.offer(order),
        }
    }

    /// Searches until about `work` is spent or the cost is down to `cutoff`, and returns the
    /// work spent. A unit of work is roughly a nanosecond of one core, but reproducible. However
    /// little the `work`, the first call ends with a good order, unless it is stopped.
    pub fn run(&mut self, work: u64, cutoff: i64, stop: &Stop) -> u64 {
        match &mut self.0 {
            Method::Dense(search) => search.run(work, cutoff, stop),
            Method::Groups(search) => search.run(work, cutoff, stop),
            Method::Multilevel(search) => search.run(work, cutoff, stop),
        }
    }

    fn incumbent(&self) -> &Solution {
        match &self.0 {
            Method::Dense(search) => search.incumbent(),
            Method::Groups(search) => search.incumbent(),
            Method::Multilevel(search) => search.incumbent(),
        }
    }
}

/// The vertices from left to right, if they lie at `x`.
fn order_by(x: &[f64]) -> Vec<u32> {
    let mut order: Vec<u32> = (0..x.len() as u32).collect();
    order.sort_by(|&u, &v| x[u as usize].total_cmp(&x[v as usize]));
    order
}

fn log_uniform(low: f64, high: f64, rng: &mut Rng) -> f64 {
    low * (high / low).powf(rng.f64())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{optimum, random_layout};

    #[test]
    fn windows_without_edges_do_not_hold_it_up() {
        let star = Graph::new(201, (1..=200).map(|leaf| [0, leaf]).collect(), vec![1; 200]);
        let mut search = Search::new(star, 0, Params::default());
        search.run(200_000_000, 0, &Stop::never());
        assert_eq!(search.cost(), 100 * 101);
    }

    #[test]
    fn finds_the_optimum_of_small_graphs() {
        let mut rng = Rng::with_seed(5);
        for seed in 0..100 {
            let graph = random_layout(rng.usize(2..14), &mut rng);
            let best = optimum(&graph);
            let mut search = Search::new(graph.clone(), seed, Params::default());
            search.run(1 << 30, best, &Stop::never());
            assert_eq!((search.cost(), graph.cost(search.order())), (best, best));
        }
    }
}
