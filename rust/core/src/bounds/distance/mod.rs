//! The distance relaxation of Caprara, Letchford and Salazar-González, for graphs too large for
//! the betweenness model: one length for each edge, with star and clique rows on path lengths.
//!
//! Its rows are dense and much alike, so they are not kept one by one. Their sum for each centre
//! is a flow, and Frank–Wolfe steps move that flow towards one along the shortest paths.

mod centres;
mod clique;
mod prices;
mod proof;
mod radix;
mod routing;
mod spacing;
mod star;
mod tree;

use std::sync::Arc;

use fastrand::Rng;
use rayon::prelude::*;

use crate::params::params;
use crate::{Graph, Stop, team};
use clique::Clique;
use prices::Prices;
pub use proof::{FlowProof, UNIT_PLACES};
pub use routing::Routing;
use star::Star;
use tree::PathTree;

params! {
    /// The tuning values of a [`DistanceRelaxation`].
    pub struct Params {
        /// Each centre of a sample is the best of this many random vertices. More spread the
        /// centres more evenly, and take longer to draw.
        centre_candidates: usize = 16,
        /// The shortest-path trees that each thread grows before the edge lengths are updated. With
        /// more, the later trees would be stale.
        batch_per_thread: usize = 4,
        /// Evaluating the bound is dear, so the passes between two evaluations are the passes so
        /// far divided by this number.
        evaluation_divisor: u64 = 20,
        /// The most passes between two evaluations of the bound, so that it does not lag behind the
        /// flows.
        max_evaluation_period: u64 = 10,
        /// The number of passes before the first clique row is sought. An earlier clique row crowds
        /// out the stars.
        first_clique_pass: u64 = 8,
        /// The number of passes before the first clique row is sought, if the centres are only a
        /// sample. Such a run has few passes, and the clique row proves most of its bound.
        hurried_clique_pass: u64 = 2,
        /// The most clique rows at a time. One is sought whenever the passes have doubled, and each
        /// keeps a flow for every centre, which takes time and memory.
        max_cliques: usize = 3,
        /// How the lengths of the edges follow their loads.
        prices: prices::Params = prices::Params::default(),
        /// How the demands of a star follow the distances from its centre.
        star: star::Params = star::Params::default(),
    }
}

/// The integer to which the largest load of an edge is scaled in a proof.
const MAX_FLOW: f32 = (1 << 30) as f32;

/// A lower bound on the cost of all orders of one connected graph, from flows out of its centres.
///
/// ```
/// use lapbtw_core::bounds::distance::{DistanceRelaxation, Params};
/// use lapbtw_core::{Graph, Stop};
///
/// let star = Graph::new(5, vec![[0, 1], [0, 2], [0, 3], [0, 4]], vec![1; 4]);
/// let (centres, cost) = (star.n(), star.cost(&[1, 2, 0, 3, 4]));
/// let mut relaxation = DistanceRelaxation::new(star, centres, cost, false, 0, Params::default());
/// relaxation.run(1_000_000, cost, &Stop::never());
/// assert_eq!(relaxation.bound(), cost);
/// ```
pub struct DistanceRelaxation {
    graph: Graph,
    sources: Vec<u32>,
    stars: Vec<Star>,
    cliques: Vec<Clique>,
    prices: Prices,
    /// The stars still to be visited in this pass.
    waiting: Vec<usize>,
    passes: u64,
    /// The number of passes that had been made at the last evaluation of the bound.
    evaluated: u64,
    certify: bool,
    proof: Option<Arc<FlowProof>>,
    bound: i64,
    params: Params,
    rng: Rng,
}

impl DistanceRelaxation {
    /// A relaxation with this many `centres`, which takes about 16 bytes for each centre and edge.
    /// `cost` is that of a good order, and sets the scale.
    pub fn new(
        graph: Graph,
        centres: usize,
        cost: i64,
        certify: bool,
        seed: u64,
        params: Params,
    ) -> Self {
        let mut rng = Rng::with_seed(seed);
        let sources = centres::draw(&graph, centres, params.centre_candidates, &mut rng);
        let mean_weight = graph.total_weight() as f32 / graph.m() as f32;
        let capacity = graph.weights().iter().map(|&weight| weight as f32 / mean_weight).collect();
        let gain = cost as f32 / mean_weight;
        let touching = |&edge| graph.twice_min_distance(edge) as f32 / 2.0;
        let floor = graph.edges().iter().map(touching).collect();
        let star_gain = gain / sources.len() as f32;
        Self {
            stars: sources.iter().map(|_| Star::new(&graph, star_gain, &params.star)).collect(),
            cliques: Vec::new(),
            prices: Prices::new(capacity, floor, gain / graph.m() as f32, params.prices),
            waiting: Vec::new(),
            passes: 0,
            evaluated: 0,
            certify,
            proof: None,
            bound: graph.base_cost(),
            graph,
            sources,
            params,
            rng,
        }
    }

    /// The work of one centre in one pass, on `n` vertices and `m` edges: its shortest-path tree
    /// and its star row, and its part in each of the `cliques` clique rows.
    pub fn centre_work(n: usize, m: usize, cliques: usize) -> u64 {
        (220 * n + 15 * m + cliques * (15 * n + 8 * m)) as u64
    }

    pub fn bound(&self) -> i64 {
        self.bound
    }

    /// The proof of [`Self::bound`], if `certify` asked for it and the bound is not trivial.
    pub fn proof(&self) -> Option<Arc<FlowProof>> {
        self.proof.clone()
    }

    pub fn passes(&self) -> u64 {
        self.passes
    }

    /// Iterates until about `work` is spent or the bound reaches `cutoff`, and returns the work
    /// spent, in the unit of [`crate::search::Search::run`].
    pub fn run(&mut self, work: u64, cutoff: i64, stop: &Stop) -> u64 {
        team::awake(|| self.iterate_for(work, cutoff, stop))
    }

    fn iterate_for(&mut self, work: u64, cutoff: i64, stop: &Stop) -> u64 {
        let mut spent = 0;
        while spent < work && self.bound < cutoff && !stop.is_due() {
            if self.waiting.is_empty() {
                self.waiting.extend(0..self.stars.len());
                self.rng.shuffle(&mut self.waiting);
            }
            let size = self.params.batch_per_thread * rayon::current_num_threads();
            let batch = self.waiting.split_off(self.waiting.len().saturating_sub(size));
            self.step(&batch);
            let (n, m) = (self.graph.n(), self.graph.m());
            spent += batch.len() as u64 * Self::centre_work(n, m, self.cliques.len());
            if self.waiting.is_empty() {
                self.end_pass(stop);
            }
        }
        spent
    }

    fn step(&mut self, batch: &[usize]) {
        let targets = |&at: &usize| {
            let tree = PathTree::new(&self.graph, &self.prices.lengths, self.sources[at]);
            (
                self.stars[at].target(&self.graph, self.sources[at], &tree, &self.params.star),
                Vec::from_iter(self.cliques.iter().map(|it| it.target(&self.graph, at, &tree))),
            )
        };
        let targets = team::map(batch.iter(), targets);
        for (&at, (target, clique_targets)) in batch.iter().zip(targets) {
            self.stars[at].update(&target, &mut self.prices, &self.params.star);
            for (clique, target) in self.cliques.iter_mut().zip(clique_targets) {
                if let Some(target) = target {
                    self.prices.line_search(&mut clique.flows[at], &target, clique.demand, 0.0);
                }
            }
        }
    }

    fn end_pass(&mut self, stop: &Stop) {
        self.passes += 1;
        let period =
            self.params.max_evaluation_period.min(self.passes / self.params.evaluation_divisor);
        if self.passes >= self.evaluated + period && !stop.is_due() {
            self.evaluated = self.passes;
            self.evaluate();
        }
        let has_cliques = !self.graph.has_lengths() && self.graph.rules().is_none();
        let first_pass = match self.sources.len() < self.graph.n() {
            true => self.params.hurried_clique_pass,
            false => self.params.first_clique_pass,
        };
        if has_cliques && self.passes >= first_pass && self.passes.is_power_of_two() {
            self.cliques.retain(|clique| clique.demand > 0.0);
            if self.cliques.len() < self.params.max_cliques {
                self.cliques.extend(Clique::find(
                    &self.graph,
                    &self.sources,
                    &self.prices.lengths,
                    stop,
                ));
            }
        }
        self.cliques.iter_mut().for_each(|clique| clique.rescale(&mut self.prices));
        self.prices.recentre();
    }

    fn evaluate(&mut self) {
        let scale = MAX_FLOW / self.prices.load.iter().copied().fold(1e-20, f32::max);
        let rows: Vec<_> =
            self.cliques.iter().map(|clique| clique.row(&self.sources, scale)).collect();
        let rounded = |at: usize| {
            let mut flow: Vec<_> = self.stars[at].flow.iter().map(|flow| flow * scale).collect();
            for (clique, row) in self.cliques.iter().zip(&rows) {
                let units = flow.iter_mut().zip(&clique.flows[at]);
                units.for_each(|(flow, unit)| *flow += row.demand as f32 * unit);
            }
            flow.into_iter().map(|flow| (flow + 0.5_f32.copysign(flow)) as i32).collect()
        };
        let flows = (0..self.sources.len()).into_par_iter().map(rounded).collect();
        let proof = FlowProof::new(&self.graph, self.sources.clone(), flows, rows);
        if proof.bound > self.bound {
            self.bound = proof.bound;
            self.proof = self.certify.then(|| Arc::new(proof));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{optimum, random_graph, random_layout};

    #[test]
    fn the_bound_never_lags_far_behind_the_passes() {
        let graph = random_graph(12, &mut Rng::with_seed(26));
        let mut relaxation = DistanceRelaxation::new(
            graph.clone(),
            12,
            optimum(&graph),
            false,
            0,
            Params::default(),
        );
        while relaxation.passes() < 300 {
            relaxation.run(1, i64::MAX, &Stop::never());
            assert!(relaxation.passes() - relaxation.evaluated <= relaxation.passes() / 20);
        }
    }

    #[test]
    fn the_bound_is_valid_and_beats_counting() {
        let mut rng = Rng::with_seed(17);
        let (mut better, mut with_clique) = (0, 0);
        for seed in 0..200 {
            let graph = random_layout(rng.usize(3..13), &mut rng);
            let (best, centres) = (optimum(&graph), if seed % 4 == 0 { 2 } else { graph.n() });
            let mut relaxation = DistanceRelaxation::new(
                graph.clone(),
                centres,
                best,
                false,
                seed,
                Params::default(),
            );
            relaxation.run(5_000_000, i64::MAX, &Stop::never());
            assert!(relaxation.bound() <= best);
            better += usize::from(
                relaxation.bound()
                    > crate::bounds::degree(&graph).max(crate::bounds::edge_count(&graph)),
            );
            with_clique += usize::from(relaxation.cliques.iter().any(|clique| clique.demand > 0.0));
        }
        assert!(better > 20 && with_clique > 20, "{better} better, {with_clique} with a clique");
    }
}
