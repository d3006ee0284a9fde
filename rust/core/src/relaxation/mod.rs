//! The first-order relaxation.
//!
//! Proximal point steps on the covering LP, each solved roughly by dual coordinate ascent.
//! With centre `x̂`, step size `γ` and dual values `y`, the state is
//! `z = x̂ − γ + γ·Aᵀy / c`, and the primal point is `x = max(z, 0)`.

mod branching;
mod bucket;
mod dual;
mod iterate;
mod pool;
mod proof;
mod rounding;
#[cfg(test)]
mod tests;
mod trend;
mod variables;
mod warm_start;

use std::sync::Arc;

use fastrand::Rng;

use crate::Stop;
use crate::cuts::{Family, Inequality, Request, Shape};
use crate::model::{Region, Subproblem, Triple};
use crate::paths::Completion;
use iterate::Iterate;
pub use proof::{Proof, RowGroup};
use trend::Trend;
pub use warm_start::WarmStart;

/// Proximal steps in a round, of two sweeps each. The second skips idle rows.
const STEPS: usize = 5;
/// The step size falls by this factor each round, from 1 to the least.
const STEP_DECAY: f64 = 0.99;
const LEAST_STEP_SIZE: f64 = 0.3;
/// How far paths avoid variables whose capacity is nearly used, per unit of violation.
const STEERING: f32 = 0.1;
/// The violation assumed on entering a node, whose parent had next to none.
const VIOLATION_AT_ENTRY: f32 = 0.3;
/// Terms that each family may bring in a round, per variable.
const TERMS_PER_VARIABLE: f64 = 0.6;
/// Small models take this many terms regardless.
const FEWEST_TERMS: usize = 1000;

pub struct Relaxation {
    point: Completion,
    iterate: Iterate,
    families: Vec<Family>,
    /// Whether the cheap families have stalled, so that the costly ones are in use.
    all_families: bool,
    /// The largest violation of a triangle, smoothed over rounds.
    violation: f32,
    bound: i64,
    /// Whether to keep the proof of the bound.
    certify: bool,
    proof: Option<Arc<Proof>>,
    trend: Trend,
    rng: Rng,
}

impl Relaxation {
    pub fn new(subproblem: Subproblem, families: Vec<Family>, certify: bool, seed: u64) -> Self {
        Self {
            iterate: Iterate::new(&subproblem),
            bound: subproblem.model.graph().total_weight(),
            point: Completion::new(subproblem),
            all_families: families.iter().all(|family| !family.costly),
            families,
            violation: 1.0,
            certify,
            proof: None,
            trend: Trend::default(),
            rng: Rng::with_seed(seed),
        }
    }

    /// Turns to a node of the tree. `start` must come from one whose region holds this one.
    pub fn enter(&mut self, region: Region, start: &WarmStart) {
        let subproblem = Subproblem::new(self.point.subproblem.model.clone(), region);
        self.iterate = Iterate::resume(&subproblem, start);
        self.bound = subproblem.model.graph().total_weight();
        self.proof = None;
        self.point.reset(subproblem);
        self.violation = VIOLATION_AT_ENTRY;
        self.trend = Trend::default();
    }

    pub fn warm_start(&self) -> WarmStart {
        self.iterate.warm_start(&self.point.subproblem)
    }

    pub fn region(&self) -> &Region {
        &self.point.subproblem.region
    }

    /// The best lower bound so far on the orders of the region.
    pub fn bound(&self) -> i64 {
        self.bound
    }

    /// The proof of that bound, if it was asked for and the bound is not trivial.
    pub fn proof(&self) -> Option<Arc<Proof>> {
        self.proof.clone()
    }

    /// The bound before rounding up, to judge progress by.
    pub fn fractional_bound(&self) -> f64 {
        self.trend.best()
    }

    /// The cost of the current point: no bound, but a forecast of one.
    pub fn estimate(&self) -> f64 {
        self.iterate.objective()
    }

    /// Whether more rounds are unlikely to reach `target`.
    pub fn is_stalled(&self, target: i64) -> bool {
        self.all_families && self.trend.is_stalled(target, self.estimate())
    }

    /// Runs rounds until about `work` is spent, or the bound reaches `target` or stalls. Returns
    /// the work spent, in the unit of [`crate::search::Search::run`].
    pub fn run(&mut self, work: u64, target: i64, stop: &Stop) -> u64 {
        let mut spent = 0;
        while spent < work && self.bound < target && !stop.is_due() {
            spent += self.round(stop);
            if self.trend.is_stalled(target, self.estimate()) {
                if std::mem::replace(&mut self.all_families, true) {
                    break;
                }
                let best = self.trend.best();
                self.trend = Trend::default();
                self.trend.record(best);
            }
        }
        spent
    }

    /// An order read from the distances, for the search to start from. Call it after `run`.
    pub fn suggest_order(&mut self) -> Vec<u32> {
        rounding::order_from_distances(&self.point, &mut self.rng)
    }

    /// Up to `count` triples to branch on, best first. Call it after `run`.
    pub fn branching_candidates(&self, count: usize) -> Vec<Triple> {
        branching::candidates(&self.point, count)
    }

    /// Which columns are 1, if all are about integral.
    pub fn integral_point(&self) -> Option<Vec<bool>> {
        let rounded = |x: f32| (x.min(1.0 - x) < branching::INTEGRALITY).then_some(x > 0.5);
        self.iterate.columns(&self.point.subproblem).map(rounded).collect()
    }

    /// The region without the triples whose reduced cost would lift the bound to `target`.
    /// No order that is cheaper than `target` is lost.
    pub fn fix_by_reduced_cost(&mut self, target: i64) -> Region {
        let Subproblem { model, region, orbits } = &self.point.subproblem;
        let dual = self.iterate.evaluate();
        let variables = || (0..model.columns() as u32).map(|column| orbits.variable(column));
        let mut columns = vec![0; orbits.variables()];
        variables().for_each(|variable| columns[variable as usize] += 1);
        let fixed =
            variables().enumerate().filter(|&(_, v)| dual.excludes(v, columns[v as usize], target));
        region.without(fixed.filter_map(|(column, _)| model.triple(column)))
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
            self.iterate.sweep(false);
            self.iterate.sweep(true);
        }
        let dual = self.iterate.evaluate();
        if dual.bound() > self.bound {
            self.bound = dual.bound();
            self.proof = self.certify.then(|| Arc::new(self.iterate.proof(&dual)));
        }
        self.trend.record(dual.fractional_bound());
        self.iterate.recentre((self.iterate.step_size() * STEP_DECAY).max(LEAST_STEP_SIZE));
        2 * self.point.work() + (4 * STEPS as u64 + 20) * self.iterate.size() as u64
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
        let mut found = self.decided_triangles();
        for family in self.families.iter().filter(|family| self.all_families || !family.costly) {
            let request = Request { point: &self.point, budget, seed: self.rng.u64(..), stop };
            found.extend((family.separate)(&request));
        }
        let triangles = found.iter().filter(|inequality| inequality.shape == Shape::Triangle);
        let worst =
            triangles.take(200).map(|triangle| triangle.violation(&self.point)).fold(0.0, f32::max);
        self.violation = (self.violation + worst) / 2.0;
        found
    }

    /// The triangles that carry the branching decisions, whichever families are in use.
    fn decided_triangles(&self) -> Vec<Inequality> {
        let region = self.region();
        let decided = region.zeros().filter(|zero| {
            zero.rivals().into_iter().any(|rival| region.decides(rival) == Some(true))
        });
        decided
            .map(|Triple { middle, ends: [a, b] }| Inequality::new(Shape::Triangle, [middle, a, b]))
            .collect()
    }
}
