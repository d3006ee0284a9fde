//! The semidefinite relaxation of the betweenness model, solved in low rank.
//!
//! An order gives each pair of vertices a sign, and `j` is between `i` and `k` if the signs of
//! `(j, i)` and `(j, k)` differ. The relaxation has a unit vector in place of each sign. An augmented
//! Lagrangian method moves those in single precision; none of that needs to be right, since a bound
//! counts only once [`Proof`] has shown it in integers and by a factorisation.

mod branching;
mod costs;
mod finish;
mod frozen;
mod iterate;
mod lagrangian;
mod layers;
pub(crate) mod multiplier;
mod pin;
mod proof;
mod rows;
mod separation;
mod support;
mod target;
#[cfg(test)]
mod tests;
mod trend;
mod vectors;
mod warm_start;
mod work;

use std::sync::Arc;
use std::time::Instant;

use fastrand::Rng;

use crate::params::params;
use crate::problem::{Pairs, Region, Triple};
use crate::{Graph, Stop, team};
use costs::{Costs, uniform_part};
use finish::Finish;
use iterate::Iterate;

use pin::Pin;
pub use proof::Proof;
use warm_start::Progress;
pub use warm_start::WarmStart;

/// The most vertices that the relaxation can take, since a row stores each vertex in a byte.
pub const MAX_VERTICES: usize = 256;

params! {
    /// The tuning values of a [`Relaxation`].
    pub struct Params {
        /// After a failed attempt to prove the cutoff, the next one waits until rounds have taken
        /// this many times the work of that attempt. A longer pause wastes less on failures, and
        /// notices success later.
        closing_pause: f64 = 5.0,
        /// The work of the rounds between two interim bounds, as a multiple of the work of one such
        /// bound. It is high since interim bounds matter only if the solve is interrupted.
        interim_pause: f64 = 12.0,
        /// The time kept before the deadline for a last proof, as a multiple of a proof's estimated
        /// time: enough for a second claim if the first fails.
        reserve: f64 = 2.2,
        /// A run that a later run will resume makes a last proof only if the time kept for that
        /// proof is at most this share of the run's time.
        resumed_reserve: f64 = 0.15,
        /// The first weight, in the scaled objective, of the squared sum of vectors that a pin
        /// requires to be zero. The pin's multipliers start there and then adapt.
        pin_stiffness: f32 = 0.5,
        /// The least stiffness that branching credits a vector with, as a share of the mean
        /// stiffness, so that it can also separate two orders of equal cost.
        min_stiffness: f32 = 0.05,
        /// The relaxation leaves out the uniform part of the weights, as far as their mean exceeds
        /// this many standard deviations. Most layouts have no such part.
        kept_deviations: f64 = 1.5,
        /// The course of a round, and the rank of the vectors.
        iterate: iterate::Params = iterate::Params::default(),
        /// How the multipliers are turned into a proved bound.
        finish: finish::Params = finish::Params::default(),
        /// When the root region counts as stalled.
        trend: trend::Params = trend::Params::default(),
        /// When a child region counts as stalled. That is sooner than at the root, since its own
        /// children go on from its iterate.
        child: trend::Params = trend::Params { min_rounds: 20, patience: 1.5, ..Default::default() },
    }
}

/// The semidefinite relaxation of one graph, which bounds the cost of the orders in a region.
///
/// ```
/// use lapbtw_core::problem::Region;
/// use lapbtw_core::sdp::{Params, Relaxation};
/// use lapbtw_core::{Graph, Stop};
///
/// let square = Graph::new(4, vec![[0, 1], [1, 2], [2, 3], [0, 3]], vec![1; 4]);
/// let cost = square.cost(&[0, 1, 2, 3]);
/// let mut relaxation = Relaxation::new(&square, usize::MAX, 0, Params::default());
/// relaxation.enter(&Region::default(), None);
/// relaxation.run(u64::MAX, cost, &Stop::never());
/// assert_eq!(relaxation.bound(), cost);
/// assert!(relaxation.proof().is_some());
/// ```
pub struct Relaxation {
    graph: Graph,
    costs: Arc<Costs>,
    pins: Vec<Pin>,
    /// `None` if the region has no order.
    iterate: Option<Iterate>,
    bound: i64,
    proof: Option<Arc<Proof>>,
    max_rows: usize,
    /// The seconds and the work of all rounds, which tell how long a proof will take.
    pace: (f64, u64),
    has_wound_up: bool,
    /// The seconds of this run, if another one is to go on from its last iterate.
    resumed_after: Option<f64>,
    params: Params,
    rng: Rng,
}

impl Relaxation {
    /// A relaxation of `graph` that has entered no region yet. Separation pauses while the
    /// relaxation has `max_rows` rows or more.
    pub fn new(graph: &Graph, max_rows: usize, seed: u64, params: Params) -> Self {
        assert!((2..=MAX_VERTICES).contains(&graph.n()));
        Self {
            costs: Arc::new(Costs::new(graph, uniform_part(graph, params.kept_deviations))),
            graph: graph.clone(),
            pins: Vec::new(),
            iterate: None,
            bound: graph.base_cost(),
            proof: None,
            max_rows,
            pace: (0.0, 0),
            has_wound_up: false,
            resumed_after: None,
            params,
            rng: Rng::with_seed(seed),
        }
    }

    /// Allows only orders that begin with the last vertex, the anchor, and after it have the vertex
    /// of each `(vertex, place)` in `pins` at its place. The region must keep the anchor at an end.
    pub fn with_pins(self, pins: &[(usize, usize)]) -> Self {
        let (n, stiffness) = (self.costs.n, self.params.pin_stiffness);
        Self {
            pins: pins.iter().map(|&(v, place)| Pin::new(n, v, place, stiffness)).collect(),
            ..self
        }
    }

    /// Declares that the deadline, which is `seconds` away, only pauses the work: a later run will
    /// resume it.
    pub fn resumed_after(self, seconds: Option<f64>) -> Self {
        Self { resumed_after: seconds, ..self }
    }

    /// Turns to `region`. `start` may come from any region of the same graph; if from this one,
    /// the work goes on where it was left.
    pub fn enter(&mut self, region: &Region, start: Option<&WarmStart>) {
        self.iterate = None;
        let start = start.cloned().unwrap_or_else(|| self.warm_start());
        // The multipliers of a stored iterate fit only the scale at which they were found.
        if start.uniform != self.costs.uniform {
            self.costs = Arc::new(Costs::new(&self.graph, start.uniform));
        }
        let (costs, params) = (self.costs.clone(), self.params.iterate);
        self.iterate = Pairs::new(costs.n, region.zeros())
            .map(|pairs| Iterate::new(costs, (region, pairs), start, params, &mut self.rng));
        (self.bound, self.proof) = match self.iterate {
            Some(_) => (self.graph.base_cost(), None),
            None => (self.costs.base + self.costs.mass + 1, Some(Arc::default())),
        };
    }

    pub fn n(&self) -> usize {
        self.costs.n
    }

    /// Gives the relaxation the best known order and its cost, which it keeps until another region
    /// is entered.
    pub fn set_incumbent(&mut self, order: &[u32], cost: i64) {
        self.iterate.iter_mut().for_each(|iterate| iterate.offer(order, cost));
    }

    /// The proved bound: no order of the region costs less.
    pub fn bound(&self) -> i64 {
        self.bound
    }

    /// The proof of [`Self::bound`], or `None` while the bound is the base cost.
    pub fn proof(&self) -> Option<Arc<Proof>> {
        self.proof.clone()
    }

    /// The cost that the bound seems to be heading for. It is not itself a bound.
    pub fn estimate(&self) -> f64 {
        self.iterate
            .as_ref()
            .map_or(0.0, |iterate| iterate.progress.trend.limit())
            .max(self.bound as f64)
    }

    pub fn is_tailing_off(&self) -> bool {
        self.iterate
            .as_ref()
            .is_some_and(|it| it.progress.trend.rounds() >= self.params.trend.min_rounds)
    }

    pub fn rows(&self) -> usize {
        self.iterate.as_ref().map_or(0, |iterate| iterate.lagrangian.row_count())
    }

    pub fn is_stalled(&self, cutoff: i64) -> bool {
        self.iterate.as_ref().is_none_or(|iterate| {
            let params = if iterate.is_child() { &self.params.child } else { &self.params.trend };
            iterate.progress.trend.is_stalled(self.costs.threshold(cutoff), params)
                || iterate.has_missed(cutoff)
        })
    }

    /// An order rounded from the vectors.
    pub fn suggest_order(&mut self) -> Vec<u32> {
        match &self.iterate {
            Some(Iterate { x, lagrangian, .. }) => {
                vectors::round(x, &lagrangian.layers.pairs, &self.costs, &mut self.rng)
            }
            None => (0..self.costs.n as u32).collect(),
        }
    }

    pub fn branching_triple(&self) -> Option<Triple> {
        branching::choose(&self.iterate.as_ref()?.lagrangian, self.params.min_stiffness)
    }

    pub fn warm_start(&self) -> WarmStart {
        let cold = || WarmStart::cold(&self.costs, self.params.iterate.min_rank, self.pins.clone());
        self.iterate.as_ref().map_or_else(cold, Iterate::warm_start)
    }

    /// Iterates until about `work` is spent, or `cutoff` is proved or out of reach. Returns the
    /// work spent. Shortly before the deadline of `stop`, it proves what it has reached.
    pub fn run(&mut self, work: u64, cutoff: i64, stop: &Stop) -> u64 {
        team::awake(|| self.iterate_for(work, cutoff, stop))
    }

    fn iterate_for(&mut self, work: u64, cutoff: i64, stop: &Stop) -> u64 {
        let mut spent = 0;
        while spent < work && self.bound < cutoff && !stop.is_due() {
            let Some(iterate) = &mut self.iterate else { break };
            let started = Instant::now();
            let round = iterate.round(cutoff, self.max_rows, &mut self.rng, stop);
            self.pace = (self.pace.0 + started.elapsed().as_secs_f64(), self.pace.1 + round);
            iterate.progress.work += round;
            spent += round + self.prove_if_due(round, cutoff, stop);
            if self.is_stalled(cutoff) {
                break;
            }
        }
        spent
    }

    /// Tries to prove the cutoff or an interim bound, if either is due after a round that took the
    /// work `round`. Returns the work spent on proving.
    fn prove_if_due(&mut self, round: u64, cutoff: i64, stop: &Stop) -> u64 {
        let (is_stalled, params) = (self.is_stalled(cutoff), self.params);
        let Some(iterate) = &mut self.iterate else { return 0 };
        let usual = finish::usual_work(self.costs.n, &iterate.x, &params.finish) as f64;
        let (pace, left) = (self.pace.0 / self.pace.1 as f64, stop.seconds_left());
        let reserve = pace * (params.reserve * usual + 2.0 * round as f64);
        let mut winds_up = !self.has_wound_up && left < reserve;
        if let Some(run) = self.resumed_after.filter(|run| reserve > params.resumed_reserve * run) {
            // A proof that the deadline would cut is better left to the next run.
            if left < reserve.min(run / 2.0) && !is_stalled {
                return 0;
            }
            winds_up = false;
        }
        let Progress { work, mut settled_at, mut next_closing, .. } = iterate.progress;
        let mut finish = Finish::new(iterate, &params.finish, params.iterate.lbfgs, stop);
        let mut proved = None;
        if !winds_up && work >= next_closing {
            proved = finish.close(cutoff, &mut self.rng).map(|proof| (cutoff, proof));
            next_closing = work + (params.closing_pause * finish.work as f64) as u64;
        }
        // The first interim bounds come sooner, and late ones keep pace with the slowing progress.
        let earlier = settled_at as f64;
        let pause = (params.interim_pause * usual).min(3.0 * (usual + earlier)).max(earlier / 2.0);
        if proved.is_none() && (winds_up || is_stalled || work as f64 > earlier + pause) {
            proved = finish.settle(self.bound + 1, cutoff, &mut self.rng);
            settled_at = work;
            self.has_wound_up |= winds_up;
        }
        if let Some((bound, proof)) = proved {
            (self.bound, self.proof) = (bound, Some(Arc::new(proof)));
        }
        let spent = finish.work;
        if !stop.is_due() {
            (iterate.progress.settled_at, iterate.progress.next_closing) =
                (settled_at, next_closing);
        }
        spent
    }
}
