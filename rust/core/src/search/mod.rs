//! Multistart local search.
//!
//! An *attempt* coarsens the graph, anneals each level from the coarsest to the graph itself,
//! and ends in a descent by block moves and reversals. It starts afresh, or from one of the
//! best orders so far.

mod anneal;
mod attempt;
mod blocks;
mod level;
mod line;
mod spectral;

use fastrand::Rng;
use rayon::prelude::*;

use crate::{Graph, Stop};
use attempt::{Attempt, Start};
use level::Level;

/// Orders kept as starts for later attempts.
const ELITE: usize = 6;
/// Annealing sweeps a level in the first batch of attempts.
const FIRST_SWEEPS: f64 = 8.0;

#[derive(Clone)]
struct Solution {
    cost: i64,
    order: Vec<u32>,
}

pub struct Search {
    finest: Level,
    /// The best orders, of distinct costs, cheapest first.
    elite: Vec<Solution>,
    /// Orders offered from outside and not yet improved.
    offers: Vec<Vec<u32>>,
    batches: u64,
    rng: Rng,
}

impl Search {
    pub fn new(graph: Graph, seed: u64) -> Self {
        let order: Vec<u32> = (0..graph.n() as u32).collect();
        Self {
            elite: vec![Solution { cost: graph.cost(&order), order }],
            finest: Level::finest(graph),
            offers: Vec::new(),
            batches: 0,
            rng: Rng::with_seed(seed),
        }
    }

    pub fn cost(&self) -> i64 {
        self.elite[0].cost
    }

    pub fn order(&self) -> &[u32] {
        &self.elite[0].order
    }

    /// Takes `order` as a solution, and as the start of one of the next attempts.
    pub fn offer(&mut self, order: Vec<u32>) {
        self.keep(order.clone());
        if self.offers.len() == ELITE {
            self.offers.remove(0);
        }
        self.offers.push(order);
    }

    /// Searches until about `work` is spent or the cost is down to `target`, and returns the
    /// work spent. A unit of work is roughly a nanosecond of one core, but reproducible.
    pub fn run(&mut self, work: u64, target: i64, stop: &Stop) -> u64 {
        let mut spent = 0;
        while spent < work && self.cost() > target && !stop.is_due() {
            self.batches += 1;
            let attempts: Vec<_> =
                (0..2 * rayon::current_num_threads()).map(|_| self.plan()).collect();
            let outcomes: Vec<_> = attempts
                .into_par_iter()
                .with_max_len(1)
                .map(|attempt| attempt.run(&self.finest, stop))
                .collect();
            for (order, work) in outcomes {
                spent += work;
                self.keep(order);
            }
        }
        spent
    }

    fn plan(&mut self) -> Attempt {
        let start = match self.offers.pop() {
            Some(order) => Start::Refine(order),
            None if self.batches == 1 || self.rng.bool() => Start::Fresh,
            None => {
                let rank =
                    self.rng.usize(..self.elite.len()).min(self.rng.usize(..self.elite.len()));
                let order = self.elite[rank].order.clone();
                if self.rng.bool() { Start::Kick(order) } else { Start::Refine(order) }
            }
        };
        // Attempts lengthen slowly: easy graphs end early, and hard ones get patient annealing.
        let sweeps = FIRST_SWEEPS * (self.batches as f64).sqrt();
        Attempt { start, sweeps: sweeps as usize, rng: self.rng.fork() }
    }

    fn keep(&mut self, order: Vec<u32>) {
        let cost = self.finest.graph.cost(&order);
        match self.elite.binary_search_by_key(&cost, |solution| solution.cost) {
            Ok(rank) => self.elite[rank].order = order,
            Err(rank) => self.elite.insert(rank, Solution { cost, order }),
        }
        self.elite.truncate(ELITE);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{optimum, random_graph};

    #[test]
    fn finds_the_optimum_of_small_graphs() {
        let mut rng = Rng::with_seed(5);
        for seed in 0..100 {
            let graph = random_graph(rng.usize(2..14), &mut rng);
            let best = optimum(&graph);
            let mut search = Search::new(graph.clone(), seed);
            search.run(1 << 30, best, &Stop::never());
            assert_eq!((search.cost(), graph.cost(search.order())), (best, best));
        }
    }
}
