//! The distance relaxation of Caprara, Letchford and Salazar-González, for graphs too large for
//! the betweenness model: one length for each edge, with star and clique rows on path lengths.
//!
//! Its rows are dense and much alike, so they are not kept one by one. Their sum for each centre
//! is a flow, and Frank–Wolfe steps move that flow towards one along the shortest paths.

mod clique;
mod prices;
mod proof;
mod spacing;
mod star;
mod tree;

use std::sync::Arc;

use fastrand::Rng;
use rayon::prelude::*;

use crate::params::params;
use crate::{Graph, Stop};
use clique::Clique;
use prices::Prices;
pub use proof::{FlowProof, UNIT_PLACES};
use star::Star;
use tree::PathTree;

params! {
    /// The tuning values of a [`DistanceRelaxation`].
    pub struct Params {
        /// Shortest-path trees that each thread grows at the same prices; more would be stale.
        batch_per_thread: usize = 4,
        /// Evaluating is dear, so it waits until the passes have grown by one in this many,
        evaluation_divisor: u64 = 20,
        /// or by this many, so that the bound does not lag.
        max_evaluation_period: u64 = 10,
        /// The first pass after which a clique row is sought; earlier lengths are too rough.
        first_clique_pass: u64 = 16,
        /// How the lengths follow the loads.
        prices: prices::Params = prices::Params::default(),
        /// How the demands follow the distances.
        star: star::Params = star::Params::default(),
    }
}

pub struct DistanceRelaxation {
    graph: Graph,
    sources: Vec<u32>,
    stars: Vec<Star>,
    clique: Clique,
    prices: Prices,
    /// The stars still to be visited in this pass.
    waiting: Vec<usize>,
    passes: u64,
    /// The passes at the last evaluation.
    evaluated: u64,
    certify: bool,
    proof: Option<Arc<FlowProof>>,
    bound: i64,
    params: Params,
    rng: Rng,
}

impl DistanceRelaxation {
    /// Uses this many `centres`, drawn at random, and takes about 16 bytes for each centre and
    /// edge. `cost` is that of a good order, and sets the scale.
    pub fn new(
        graph: Graph,
        centres: usize,
        cost: i64,
        certify: bool,
        seed: u64,
        params: Params,
    ) -> Self {
        let mut rng = Rng::with_seed(seed);
        let sources = rng.choose_multiple(0..graph.n() as u32, centres);
        let mean_weight = graph.total_weight() as f32 / graph.m() as f32;
        let capacity = graph.weights().iter().map(|&weight| weight as f32 / mean_weight).collect();
        let gain = cost as f32 / mean_weight;
        let touching = |&edge| graph.twice_min_distance(edge) as f32 / 2.0;
        let floor = graph.edges().iter().map(touching).collect();
        let star_gain = gain / sources.len() as f32;
        Self {
            stars: sources.iter().map(|_| Star::new(&graph, star_gain, &params.star)).collect(),
            clique: Clique::default(),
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

    pub fn bound(&self) -> i64 {
        self.bound
    }

    /// The proof of that bound, if it was asked for and the bound is not trivial.
    pub fn proof(&self) -> Option<Arc<FlowProof>> {
        self.proof.clone()
    }

    pub fn passes(&self) -> u64 {
        self.passes
    }

    /// Iterates until about `work` is spent or the bound reaches `cutoff`, and returns the work
    /// spent, in the unit of [`crate::search::Search::run`].
    pub fn run(&mut self, work: u64, cutoff: i64, stop: &Stop) -> u64 {
        let mut spent = 0;
        while spent < work && self.bound < cutoff && !stop.is_due() {
            if self.waiting.is_empty() {
                self.waiting.extend(0..self.stars.len());
                self.rng.shuffle(&mut self.waiting);
            }
            let size = self.params.batch_per_thread * rayon::current_num_threads();
            let batch = self.waiting.split_off(self.waiting.len().saturating_sub(size));
            self.step(&batch);
            spent += (batch.len() * (220 * self.graph.n() + 15 * self.graph.m())) as u64;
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
                self.clique.target(&self.graph, self.sources[at], &tree),
            )
        };
        let targets: Vec<_> = batch.par_iter().map(targets).collect();
        for (&at, (target, clique_target)) in batch.iter().zip(targets) {
            self.stars[at].update(&target, &mut self.prices, &self.params.star);
            if let Some(target) = clique_target {
                let flow = &mut self.clique.flows[self.sources[at] as usize];
                self.prices.line_search(flow, &target, self.clique.demand, 0.0);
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
        let has_all_centres = self.sources.len() == self.graph.n();
        if has_all_centres
            && !self.graph.has_lengths()
            && self.graph.rules().is_none()
            && self.clique.demand == 0.0
            && self.passes >= self.params.first_clique_pass
            && self.passes.is_power_of_two()
        {
            self.clique = Clique::find(&self.graph, &self.prices.lengths, stop).unwrap_or_default();
        }
        self.clique.rescale(&mut self.prices);
        self.prices.recentre();
    }

    fn evaluate(&mut self) {
        let flow = |at: usize| {
            let mut flow = self.stars[at].flow.clone();
            let clique_flow = self.clique.flow(self.sources[at]).into_iter().flatten();
            flow.iter_mut()
                .zip(clique_flow)
                .for_each(|(flow, unit)| *flow += self.clique.demand * unit);
            flow
        };
        let max_flow = self.prices.load.iter().copied().fold(0.0, f32::max);
        let proof = FlowProof::new(
            &self.graph,
            &self.sources,
            flow,
            max_flow,
            &self.clique.members,
            self.clique.demand,
        );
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
            with_clique += usize::from(relaxation.clique.demand > 0.0);
        }
        assert!(better > 20 && with_clique > 20, "{better} better, {with_clique} with a clique");
    }
}
