//! The first-order relaxation.
//!
//! Proximal point steps on the covering LP, each solved roughly by dual coordinate ascent.
//! With centre `x̂`, step size `γ` and dual values `y`, the state is
//! `z = x̂ − γ + γ·Aᵀy / c`, and the primal point is `x = max(z, 0)`.

mod bucket;
mod dual;
mod iterate;
mod pool;
mod rounding;
#[cfg(test)]
mod tests;
mod variables;

use fastrand::Rng;

use crate::Stop;
use crate::cuts::{Family, Inequality, Request, Shape};
use crate::model::Subproblem;
use crate::paths::Completion;
use iterate::Iterate;

/// Proximal steps in a round, of one sweep each.
const STEPS: usize = 9;
/// Idle rows are looked at in one sweep of this many.
const FULL_SWEEP_PERIOD: usize = 3;
/// The step size falls by this factor each round, from 1 to the least.
const STEP_DECAY: f64 = 0.99;
const LEAST_STEP_SIZE: f64 = 0.3;
/// How far paths avoid variables whose capacity is nearly used, per unit of violation.
const STEERING: f32 = 0.1;
/// Terms that each family may bring in a round, per variable.
const TERMS_PER_VARIABLE: f64 = 0.6;
/// Small models take this many terms regardless.
const FEWEST_TERMS: usize = 1000;

pub struct Relaxation {
    point: Completion,
    iterate: Iterate,
    families: Vec<Family>,
    /// The largest violation of a triangle, smoothed over rounds.
    violation: f32,
    bound: i64,
    fractional_bound: f64,
    rng: Rng,
}

impl Relaxation {
    pub fn new(subproblem: Subproblem, families: Vec<Family>, seed: u64) -> Self {
        let bound = subproblem.model.graph().total_weight();
        Self {
            iterate: Iterate::new(&subproblem),
            point: Completion::new(subproblem),
            families,
            violation: 1.0,
            bound,
            fractional_bound: bound as f64,
            rng: Rng::with_seed(seed),
        }
    }

    /// The best lower bound so far.
    pub fn bound(&self) -> i64 {
        self.bound
    }

    /// The same before rounding up, to judge progress by.
    pub fn fractional_bound(&self) -> f64 {
        self.fractional_bound
    }

    /// The cost of the current point: no bound, but a forecast of one.
    pub fn estimate(&self) -> f64 {
        self.iterate.objective()
    }

    /// Runs rounds until about `work` is spent or the bound reaches `target`, and returns the
    /// work spent, in the unit of [`crate::search::Search::run`].
    pub fn run(&mut self, work: u64, target: i64, stop: &Stop) -> u64 {
        let mut spent = 0;
        while spent < work && self.bound < target && !stop.is_due() {
            spent += self.round(stop);
        }
        spent
    }

    /// An order read from the distances, for the search to start from. Call it after `run`.
    pub fn suggest_order(&mut self) -> Vec<u32> {
        rounding::order_from_distances(&self.point, &mut self.rng)
    }

    fn round(&mut self, stop: &Stop) -> u64 {
        let found = self.separate(stop);
        if stop.is_due() {
            return 0;
        }
        self.iterate.admit(found, &self.point, stop);
        self.iterate.tidy(self.rng.u64(..));
        for step in 0..STEPS {
            if stop.is_due() {
                return 0;
            }
            if step > 0 {
                self.iterate.recentre(self.iterate.step_size());
            }
            self.iterate.sweep(step % FULL_SWEEP_PERIOD != 0);
        }
        let dual = self.iterate.evaluate();
        self.bound = self.bound.max(dual.bound());
        self.fractional_bound = self.fractional_bound.max(dual.fractional_bound());
        self.iterate.recentre((self.iterate.step_size() * STEP_DECAY).max(LEAST_STEP_SIZE));
        2 * self.point.work() + (2 * STEPS as u64 + 20) * self.iterate.size() as u64
    }

    fn separate(&mut self, stop: &Stop) -> Vec<Inequality> {
        let (z, step_size) = (self.iterate.z(), self.iterate.step_size() as f32);
        let steering = STEERING * self.violation;
        let length = |variable: usize| {
            let z = z[variable] as f32;
            let capacity_used = (1.0 + z.min(0.0) / step_size).max(0.0);
            z.max(0.0) + steering * capacity_used * capacity_used
        };
        self.point.update(length, stop);

        let budget = ((TERMS_PER_VARIABLE * z.len() as f64) as usize).max(FEWEST_TERMS);
        let mut found = Vec::new();
        for family in &self.families {
            let request = Request { point: &self.point, budget, seed: self.rng.u64(..), stop };
            found.extend(family.separate(&request));
        }
        let triangles = found.iter().filter(|inequality| inequality.shape == Shape::Triangle);
        let worst =
            triangles.take(200).map(|triangle| triangle.violation(&self.point)).fold(0.0, f32::max);
        self.violation = (self.violation + worst) / 2.0;
        found
    }
}
