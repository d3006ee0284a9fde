//! One thread's share of the search: a series of trials, which cool ever more slowly.

use fastrand::Rng;

use super::matrix::Matrix;
use super::splice::splice;
use super::trial::{Cooling, Trial};
use super::{Params, exact};
use crate::search::v_cycle::kick;
use crate::search::{Solution, log_uniform};
use crate::{Graph, Stop};

/// What all walkers read.
#[derive(Clone, Copy)]
pub struct Shared<'a> {
    pub graph: &'a Graph,
    pub matrix: &'a Matrix,
    pub params: &'a Params,
    pub stop: &'a Stop,
}

/// A count of trials from random orders.
#[derive(Clone, Copy, Default)]
pub struct Tally {
    /// Those that ended at the best cost.
    pub hits: usize,
    /// Those that ended above it.
    pub misses: usize,
}

pub struct Walker {
    /// The best order that this walker has found or been given.
    pub best: Solution,
    /// An order from outside, from which the next trial starts.
    pub offered: Option<Vec<u32>>,
    /// How the trials from random orders have fared since `best` last improved.
    pub tally: Tally,
    /// Whether the trial under way started from a random order.
    is_fresh: bool,
    /// The order that trials start from, and how many in a row have not improved it.
    current: Option<(Solution, usize)>,
    trial: Option<Trial>,
    /// The annealing sweeps of all trials so far that ended above the best cost.
    sweeps: f64,
    rng: Rng,
}

impl Walker {
    pub fn new(best: Solution, rng: Rng) -> Self {
        Self {
            best,
            offered: None,
            tally: Tally::default(),
            is_fresh: false,
            current: None,
            trial: None,
            sweeps: 0.0,
            rng,
        }
    }

    /// Takes `solution` as the best if it is no worse. Ties let the search drift along plateaus.
    pub fn adopt(&mut self, solution: &Solution) {
        if solution.cost < self.best.cost {
            self.tally = Tally::default();
        }
        if solution.cost <= self.best.cost {
            self.best.clone_from(solution);
        }
    }

    /// Descends from `start`, or from a random order, and returns the work spent. The order reached
    /// counts even if the descent is stopped. A trial under way is left as it is.
    pub fn descend(&mut self, start: Option<Vec<u32>>, shared: Shared) -> u64 {
        let Shared { matrix, params, stop, .. } = shared;
        let start = start.unwrap_or_else(|| self.random_order());
        let mut trial = Trial::new(matrix, &start, Cooling::NONE, params.descent_tolerance);
        let work = trial.advance(matrix, u64::MAX, &mut self.rng, stop);
        let (outcome, evaluation) = self.record(trial.order(), true, shared);
        if self.trial.is_none() {
            self.current.get_or_insert((outcome, 0));
        }
        work + evaluation
    }

    /// Makes trials until about `work` is spent or the cost is down to `cutoff`, and returns the
    /// work spent.
    pub fn walk(&mut self, work: u64, cutoff: i64, shared: Shared) -> u64 {
        let mut spent = 0;
        while spent < work && self.best.cost > cutoff && !shared.stop.is_due() {
            let mut trial = self.trial.take().unwrap_or_else(|| self.next_trial(shared));
            spent += trial.advance(shared.matrix, work - spent, &mut self.rng, shared.stop);
            if trial.is_done() {
                spent += self.conclude(&trial, shared);
            } else {
                self.trial = Some(trial);
            }
        }
        spent
    }

    /// Starts from the current order, reheated and perhaps kicked, or else from a new order.
    fn next_trial(&mut self, Shared { matrix, params, .. }: Shared) -> Trial {
        let melting = (params.melting_per_vertex * matrix.n() as f64).max(params.min_melting);
        let mut hot = melting * log_uniform(params.min_reheating, 1.0, &mut self.rng);
        self.is_fresh = self.offered.is_none() && self.current.is_none();
        let start = if let Some(order) = self.offered.take() {
            self.current = None;
            order
        } else if let Some((Solution { order, .. }, _)) = &self.current {
            match self.rng.f64() < params.kick_probability {
                true => kick(order.clone(), params.min_kick_length, &mut self.rng),
                false => order.clone(),
            }
        } else {
            hot = melting;
            self.random_order()
        };
        let most = params.initial_sweeps + params.sweep_growth * self.sweeps;
        let most = most.min(params.max_sweeps_per_vertex * matrix.n() as f64);
        let sweeps = log_uniform(params.initial_sweeps, most, &mut self.rng);
        let cold = params.final_temperature.min(hot / 2.0);
        Trial::new(matrix, &start, Cooling { hot, cold, sweeps: sweeps as usize }, 0.0)
    }

    /// Splices the outcome of a finished `trial` into the current and the best order, and moves on.
    /// Returns the work spent.
    fn conclude(&mut self, trial: &Trial, shared: Shared) -> u64 {
        let best = self.best.order.clone();
        let (mut outcome, mut work) = self.record(trial.order(), false, shared);
        self.count(trial, outcome.cost, shared.params);
        let current = self.current.as_ref().map(|(current, _)| current.order.clone());
        if let Some(spliced) =
            current.and_then(|order| self.splice(&order, &outcome, &mut work, shared))
        {
            outcome = spliced;
        }
        self.splice(&best, &outcome, &mut work, shared);
        self.move_on(outcome, shared.params);
        work
    }

    /// Records the splice of two orders if it is better than both, and adds to the `work` spent.
    fn splice(
        &mut self,
        order: &[u32],
        other: &Solution,
        work: &mut u64,
        shared: Shared,
    ) -> Option<Solution> {
        let spliced = splice(shared.matrix, order, &other.order, work)?;
        let (solution, evaluation) = self.record(spliced, false, shared);
        *work += evaluation;
        Some(solution)
    }

    /// Counts a `trial` that ended at `cost`. Only one that misses the best calls for slower cooling.
    fn count(&mut self, trial: &Trial, cost: i64, params: &Params) {
        let is_hit = (cost - self.best.cost) as f64 <= params.hit_margin * cost as f64;
        if self.is_fresh {
            *(if is_hit { &mut self.tally.hits } else { &mut self.tally.misses }) += 1;
        }
        if !is_hit {
            self.sweeps += trial.cooling.sweeps as f64;
        }
    }

    /// Decides, from the `outcome` of a trial, which order the next one starts from.
    fn move_on(&mut self, outcome: Solution, params: &Params) {
        self.current = match self.current.take() {
            Some((current, failures)) if outcome.cost >= current.cost => {
                if failures < params.patience {
                    Some((
                        if outcome.cost == current.cost { outcome } else { current },
                        failures + 1,
                    ))
                } else {
                    (current.cost > self.best.cost && self.rng.bool())
                        .then(|| (self.best.clone(), 0))
                }
            }
            _ => Some((outcome, 0)),
        };
    }

    /// Evaluates an order, which becomes the best if it is no worse. Also returns the work spent.
    /// An order at the best cost gets no exact descent, unless it `may_be_offer`: the best has had one.
    fn record(
        &mut self,
        mut order: Vec<u32>,
        may_be_offer: bool,
        shared: Shared,
    ) -> (Solution, u64) {
        let Shared { graph, matrix, params, stop } = shared;
        let (mut cost, mut work) = (graph.cost(&order), graph.m() as u64);
        let is_close = (cost - self.best.cost) as f64 <= params.rounding_margin * cost as f64;
        let is_due = is_close && (may_be_offer || cost != self.best.cost);
        if is_due && !matrix.is_exact && graph.n() <= params.max_exact_vertices {
            work += exact::descend(graph, &mut order, stop) + graph.m() as u64;
            cost = graph.cost(&order);
        }
        let solution = Solution { cost, order };
        self.adopt(&solution);
        (solution, work)
    }

    fn random_order(&mut self) -> Vec<u32> {
        let mut order = self.best.order.clone();
        self.rng.shuffle(&mut order);
        order
    }
}
