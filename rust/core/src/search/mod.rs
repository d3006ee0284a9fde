//! Multistart local search.
//!
//! An *attempt* coarsens the graph, improves each level by gliding and annealing, from the
//! coarsest to the graph itself, and ends in a descent by block moves and reversals. It works on
//! the whole graph or on a window of an order.
//!
//! The best order gets attempts while they improve it. In between, a *challenger* starts afresh
//! and gets attempts while it is catching up.

mod anneal;
mod attempt;
mod blocks;
mod flock;
mod glide;
mod hierarchy;
mod level;
mod line;
mod matching;
mod spectral;
mod temper;
mod windows;

use fastrand::Rng;
use rayon::prelude::*;

use crate::{Graph, Stop};
use anneal::{is_beyond_reach, usefulness};
use attempt::{Attempt, Start, polish};
use level::Level;
use windows::improve_windows;

/// Annealing sweeps a level at first.
const FIRST_SWEEPS: f64 = 8.0;
/// Later attempts add this share of all sweeps so far: easy graphs end early, and hard ones get
/// patient annealing.
const WHOLE_GROWTH: f64 = 0.1;
const WINDOW_GROWTH: f64 = 0.02;
/// Gliding gains most from long runs. Where it works alone, growth is this much more.
const HASTE: f64 = 3.0;
/// Graphs with short edges do better with many short attempts. The sweeps added are at most the
/// square of the mean edge length in these units.
const SHORT: f64 = 3.0;
/// Sweeps times vertices at most, which keeps an attempt to about a minute.
const LONGEST_ATTEMPT: f64 = 1e7;
/// Each attempt has levels of its own, so large graphs get fewer at once.
const MOST_EDGES_AT_ONCE: usize = 2_000_000;
/// The share of passes over an order that work in windows,
const WINDOW_SHARE: f64 = 0.75;
/// which have from this many vertices to this share of all.
const NARROWEST: usize = 40;
const WIDEST: f64 = 0.5;
/// If annealing is of little use, a window spans this many mean edges at least.
const WINDOW_LENGTHS: f64 = 10.0;
/// An order is set aside when this many passes have saved no more than
const TRIAL: usize = 3;
/// this share of its distance to the best, or this share of its cost.
const CATCHING_UP: f64 = 0.15;
const NEGLIGIBLE: f64 = 2e-4;

#[derive(Clone)]
struct Solution {
    cost: i64,
    order: Vec<u32>,
}

pub struct Search {
    finest: Level,
    best: Solution,
    /// The order in hand, and its cost after each pass; none if a challenger is due.
    current: Option<(Solution, Vec<i64>)>,
    /// An order from outside that the next challenger may start from.
    offered: Option<Vec<u32>>,
    is_offer_new: bool,
    challengers: u64,
    /// Attempts on the whole graph that may run side by side.
    most_at_once: usize,
    /// Sweeps a level so far.
    sweeps: f64,
    rng: Rng,
}

impl Search {
    pub fn new(graph: Graph, seed: u64) -> Self {
        let order: Vec<u32> = (0..graph.n() as u32).collect();
        Self {
            best: Solution { cost: graph.cost(&order), order },
            most_at_once: MOST_EDGES_AT_ONCE / graph.m().max(1),
            finest: Level::finest(graph),
            current: None,
            offered: None,
            is_offer_new: false,
            challengers: 0,
            sweeps: 0.0,
            rng: Rng::with_seed(seed),
        }
    }

    pub fn cost(&self) -> i64 {
        self.best.cost
    }

    pub fn order(&self) -> &[u32] {
        &self.best.order
    }

    /// Takes `order` as a solution, and as a start for the next challenger.
    pub fn offer(&mut self, order: Vec<u32>) {
        self.record(order.clone());
        (self.offered, self.is_offer_new) = (Some(order), self.challengers > 0);
    }

    /// Searches until about `work` is spent or the cost is down to `cutoff`, and returns the
    /// work spent. A unit of work is roughly a nanosecond of one core, but reproducible.
    pub fn run(&mut self, work: u64, cutoff: i64, stop: &Stop) -> u64 {
        let mut spent = 0;
        // An offer may be all but optimal, and a hot attempt would lose that.
        if let Some(order) = self.offered.clone().filter(|_| std::mem::take(&mut self.is_offer_new))
        {
            let (order, work) = polish(&self.finest, &order, &mut self.rng, stop);
            self.record(order);
            spent += work;
        }
        while spent < work && self.cost() > cutoff && !stop.is_due() {
            spent += match self.current.take() {
                Some((solution, costs)) => self.pass(solution, costs, stop),
                None => self.challenge(stop),
            };
        }
        spent
    }

    /// Takes the best of a few new starts in hand.
    fn challenge(&mut self, stop: &Stop) -> u64 {
        self.challengers += 1;
        let mut starts: Vec<_> = (0..self.side_by_side(2)).map(|_| Start::Fresh).collect();
        // Offers take turns with the rest: from a symmetric relaxation they are poor, and alike.
        match self.challengers % 3 {
            0 => starts.fill_with(|| Start::Kick(self.best.order.clone())),
            // An offer may be no more than the order of the file, so a fresh start comes first.
            1 if self.challengers == 1 && starts.len() == 1 => {}
            1 => starts[0] = self.offered.take().map_or(Start::Fresh, Start::Refine),
            _ => {}
        }
        let (solution, work) = self.attempt_whole(starts, stop);
        let costs = vec![solution.cost];
        self.current = Some((solution, costs));
        work
    }

    /// Tries to improve the order in hand, and decides which comes next.
    fn pass(&mut self, mut solution: Solution, mut costs: Vec<i64>, stop: &Stop) -> u64 {
        let widest = WIDEST * self.finest.n() as f64;
        let mut narrowest = NARROWEST as f64;
        if is_beyond_reach(&self.finest, &solution.order) {
            narrowest = WINDOW_LENGTHS * self.finest.mean_length(&solution.order);
        }
        let (outcome, work) = if widest >= narrowest && self.rng.f64() < WINDOW_SHARE {
            let (mut order, width) =
                (solution.order.clone(), log_uniform(narrowest, widest, &mut self.rng));
            let sweeps = self.take_sweeps(WINDOW_GROWTH);
            let work = improve_windows(
                &self.finest.graph,
                &mut order,
                width as usize,
                sweeps,
                &mut self.rng,
                stop,
            );
            (self.record(order), work)
        } else {
            let start = |_| Start::Refine(solution.order.clone());
            self.attempt_whole((0..self.side_by_side(1)).map(start).collect(), stop)
        };
        if outcome.cost <= solution.cost {
            solution = outcome;
        }
        costs.push(solution.cost);
        let distance = solution.cost - self.cost();
        let is_stuck = |earlier: &i64| {
            (earlier - solution.cost) as f64
                <= (CATCHING_UP * distance as f64).max(NEGLIGIBLE * solution.cost as f64)
        };
        if !costs.iter().rev().nth(TRIAL).is_some_and(is_stuck) {
            self.current = Some((solution, costs));
        } else if distance > 0 && self.rng.bool() {
            self.current = Some((self.best.clone(), vec![self.cost()]));
        }
        work
    }

    /// The best outcome of attempts on the whole graph, and their work.
    fn attempt_whole(&mut self, starts: Vec<Start>, stop: &Stop) -> (Solution, u64) {
        let sweeps = self.take_sweeps(WHOLE_GROWTH);
        let attempts: Vec<_> = starts
            .into_iter()
            .map(|start| Attempt { start, sweeps, rng: self.rng.fork() })
            .collect();
        let run = |attempt: Attempt| attempt.run(&self.finest, stop);
        let (orders, work): (Vec<_>, Vec<u64>) =
            attempts.into_par_iter().with_max_len(1).map(run).unzip();
        let best =
            orders.into_iter().map(|order| self.record(order)).min_by_key(|solution| solution.cost);
        (best.expect("an attempt"), work.iter().sum())
    }

    /// How many attempts on the whole graph to make at once: one a thread or `least`, if they fit.
    fn side_by_side(&self, least: usize) -> usize {
        rayon::current_num_threads().max(least).min(self.most_at_once).max(1)
    }

    /// The sweeps for the next attempts, which then count as done.
    fn take_sweeps(&mut self, growth: f64) -> usize {
        let n = self.finest.n() as f64;
        let mean_length = self.cost() as f64 / self.finest.graph.total_weight().max(1) as f64;
        let longest = (mean_length / SHORT).powi(2).min(LONGEST_ATTEMPT / n);
        let haste = 1.0 + HASTE * (1.0 - usefulness(&self.finest, self.order()));
        let sweeps = FIRST_SWEEPS + (haste * growth * self.sweeps).min(longest);
        self.sweeps += sweeps;
        sweeps as usize
    }

    /// Prices an order and keeps it if it is the best. Ties go to the newcomer, so that the
    /// search drifts along plateaus.
    fn record(&mut self, order: Vec<u32>) -> Solution {
        let solution = Solution { cost: self.finest.graph.cost(&order), order };
        if solution.cost <= self.cost() {
            self.best = solution.clone();
        }
        solution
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
    use crate::testing::{optimum, random_graph, random_order};

    #[test]
    fn windows_without_edges_do_not_hold_it_up() {
        let star = Graph::new(201, (1..=200).map(|leaf| [0, leaf]).collect(), vec![1; 200]);
        let mut search = Search::new(star, 0);
        search.run(200_000_000, 0, &Stop::never());
        assert_eq!(search.cost(), 100 * 101);
    }

    #[test]
    fn a_poor_offer_does_not_take_the_only_first_attempt() {
        let mut rng = Rng::with_seed(25);
        let graph = random_graph(60, &mut rng);
        let first_order = |offer: Vec<u32>| {
            let mut search = Search { most_at_once: 1, ..Search::new(graph.clone(), 0) };
            search.offer(offer);
            search.run(1, 0, &Stop::never());
            search.order().to_vec()
        };
        assert_eq!(
            first_order(random_order(60, &mut rng)),
            first_order(random_order(60, &mut rng))
        );
    }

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
