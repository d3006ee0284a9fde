//! The first-order relaxation.
//!
//! Proximal point steps on the covering LP, each solved roughly by dual coordinate ascent.
//! With centre `x̂`, step size `γ` and dual values `y`, the state is
//! `z = x̂ − γ + γ·Aᵀy / c`, and the primal point is `x = max(z, 0)`.

mod backoff;
mod branching;
mod bucket;
mod dual;
mod iterate;
mod pool;
mod proof;
mod rounding;
mod schedule;
mod stall;
#[cfg(test)]
mod tests;
mod variables;
mod warm_start;

use std::sync::Arc;

use fastrand::Rng;

use crate::lp::cuts::{self, Family, Inequality, Request, Shape};
use crate::lp::enumeration::{self, Enumerator};
use crate::lp::model::Subproblem;
use crate::lp::paths::Completion;
use crate::params::params;
use crate::problem::{Region, Triple};
use crate::stored::Tuning;
use crate::{Stop, team};
use backoff::Backoff;
use dual::Dual;
use iterate::Iterate;
pub use proof::{Proof, RowGroup};
use schedule::{Outcome, Schedule};
use stall::StallDetector;
use warm_start::Progress;
pub use warm_start::WarmStart;

params! {
    /// The tuning values of the relaxation.
    pub struct Params {
        /// The length added to a variable whose cost the dual values use up, per unit of the
        /// triangles' violation, so that shortest paths avoid such variables. More spreads the
        /// rows, and hides slight violations.
        steering: f32 = 0.06,
        /// How each family of cuts is separated.
        cuts: cuts::Params = cuts::Params::default(),
        /// How many rows a round adds, and how many steps and sweeps it takes.
        schedule: schedule::Params = schedule::Params::default(),
        /// When the bound counts as slow, and when as stalled.
        stall: stall::Params = stall::Params::default(),
        /// How the triples to branch on are chosen.
        branching: branching::Params = branching::Params::default(),
        /// How rows are admitted, dropped, swept and divided among threads.
        pool: pool::Params = pool::Params::default(),
        /// When the last gap is closed by enumeration.
        enumeration: enumeration::Params = enumeration::Params::default(),
    }
}

/// The work of a sweep, for each word of the rows.
const SWEEP_WORK: u64 = 2;
/// The work of the rest of a round, such as purging and evaluating, for each word of the rows.
const UPKEEP_WORK: u64 = 12;

const LAST_STAGE: u8 = 2;

/// The linear relaxation of one graph, which bounds the cost of the orders in a region.
///
/// ```
/// use lapbtw_core::lp::cuts::Family;
/// use lapbtw_core::lp::model::{Model, Subproblem};
/// use lapbtw_core::lp::relaxation::{Params, Relaxation};
/// use lapbtw_core::{Graph, Stop};
///
/// let square = Graph::new(4, vec![[0, 1], [1, 2], [2, 3], [0, 3]], vec![1; 4]);
/// let cost = square.cost(&[0, 1, 2, 3]);
/// let (root, families) = (Subproblem::whole(Model::new(square).into()), Family::ALL.to_vec());
/// let mut relaxation = Relaxation::new(root, families, false, 0, Params::default());
/// relaxation.run(u64::MAX, cost, &Stop::never());
/// assert_eq!(relaxation.bound(), cost);
/// ```
pub struct Relaxation {
    params: Params,
    point: Completion,
    iterate: Iterate,
    schedule: Schedule,
    separators: Vec<Backoff>,
    /// The families up to this stage are in use.
    stage: u8,
    /// Whether nothing has moved the point yet.
    is_new: bool,
    estimate: f64,
    bound: i64,
    /// Whether to keep the proof of the bound.
    certify: bool,
    proof: Option<Arc<Proof>>,
    stall: StallDetector,
    enumerator: Option<Enumerator>,
    /// The order that an enumeration has shown to be optimal.
    optimal_order: Option<Vec<u32>>,
    /// The work of all rounds so far.
    work: u64,
    rng: Rng,
}

impl Relaxation {
    pub fn new(
        subproblem: Subproblem,
        families: Vec<Family>,
        certify: bool,
        seed: u64,
        params: Params,
    ) -> Self {
        let schedule = Schedule::new(params.schedule);
        Self {
            params,
            iterate: Iterate::new(&subproblem, schedule.step_size, params.pool),
            bound: subproblem.model.graph().base_cost(),
            point: Completion::new(subproblem),
            schedule,
            stage: families.iter().map(|family| family.stage).min().unwrap_or(LAST_STAGE),
            is_new: true,
            stall: StallDetector::new(params.stall, families.iter().any(|family| family.stage > 0)),
            separators: families.into_iter().map(Backoff::new).collect(),
            estimate: 0.0,
            certify,
            proof: None,
            enumerator: None,
            optimal_order: None,
            work: 0,
            rng: Rng::with_seed(seed),
        }
    }

    /// Lets an enumeration close the last gap of the root, unless the bound needs a proof.
    pub fn with_enumeration(self) -> Self {
        let enumerator = (!self.certify).then(|| Enumerator::new(self.params.enumeration));
        Self { enumerator, ..self }
    }

    /// Turns to a node of the tree. `start` must come from a node whose region contains `region`.
    /// If the two regions are the same, the work goes on where it was left.
    pub fn enter(&mut self, region: Region, start: &WarmStart) {
        let earlier = &start.progress;
        let is_resumed = earlier.region.zeros().eq(region.zeros());
        if std::mem::take(&mut self.is_new) || is_resumed {
            self.stage = self.stage.max(earlier.tuning.count("stage").unwrap_or(0));
            self.schedule.adopt(&earlier.tuning);
            self.stall.adopt(&earlier.tuning);
        }
        let subproblem = Subproblem::new(self.point.subproblem.model.clone(), region);
        self.iterate =
            Iterate::resume(&subproblem, start, self.schedule.step_size, self.params.pool);
        self.bound = subproblem.model.graph().base_cost();
        (self.proof, self.optimal_order) = (None, None);
        self.separators
            .iter_mut()
            .for_each(|separator| *separator = Backoff::new(separator.family));
        self.point.reset(subproblem);
        if !is_resumed {
            self.schedule.enter_node();
            self.stall.enter_node();
        }
    }

    /// Starts from a good order instead of the origin, unless the point has moved already.
    pub fn start_at(&mut self, order: &[u32]) {
        if std::mem::take(&mut self.is_new) {
            self.iterate.start_at(&self.point.subproblem, order);
        }
    }

    pub fn warm_start(&self) -> WarmStart {
        let mut tuning = Tuning::default();
        tuning.set_count("stage", self.stage.into());
        self.schedule.save(&mut tuning);
        self.stall.save(&mut tuning);
        let progress = Progress { region: self.region().clone(), tuning };
        self.iterate.warm_start(&self.point.subproblem, progress)
    }

    pub fn n(&self) -> usize {
        self.point.model().n()
    }

    pub fn region(&self) -> &Region {
        &self.point.subproblem.region
    }

    /// The best lower bound so far on the orders of the region.
    pub fn bound(&self) -> i64 {
        self.bound
    }

    /// The proof of [`Self::bound`], if `certify` asked for it and the bound is not trivial.
    pub fn proof(&self) -> Option<Arc<Proof>> {
        self.proof.clone()
    }

    /// The bound before rounding up, to judge progress by.
    pub fn fractional_bound(&self) -> f64 {
        self.stall.best()
    }

    /// The cost of the current point: no bound, but a forecast of one.
    pub fn estimate(&self) -> f64 {
        self.estimate
    }

    /// The number of rows in the pool.
    pub fn rows(&self) -> usize {
        self.iterate.rows()
    }

    /// Whether the cheap families alone have proved too slow.
    pub fn is_thorough(&self) -> bool {
        self.stage > 0
    }

    /// Whether more rounds are unlikely to reach `cutoff`.
    pub fn is_stalled(&self, cutoff: i64) -> bool {
        self.optimal_order.is_some()
            || self.stage == LAST_STAGE && self.stall.is_stalled(cutoff, self.estimate)
    }

    /// An order that costs [`Self::bound`], if an enumeration has found one below the cutoff.
    pub fn optimal_order(&self) -> Option<&[u32]> {
        self.optimal_order.as_deref()
    }

    /// Runs rounds until about `work` is spent, or the bound reaches `cutoff` or stalls. Returns
    /// the work spent, in the unit of [`crate::search::Search::run`].
    pub fn run(&mut self, work: u64, cutoff: i64, stop: &Stop) -> u64 {
        team::awake(|| self.iterate_for(work, cutoff, stop))
    }

    fn iterate_for(&mut self, work: u64, cutoff: i64, stop: &Stop) -> u64 {
        let mut spent = 0;
        while spent < work && self.bound < cutoff && !stop.is_due() {
            spent += self.round(cutoff, stop);
            if self.is_stalled(cutoff) {
                break;
            }
            if self.stage < LAST_STAGE && self.stall.is_slow(self.stage, cutoff, self.estimate) {
                self.stage += 1;
                self.stall.restart();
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
        branching::candidates(&self.point, count, &self.params.branching)
    }

    /// Which columns are 1, if all are about integral.
    pub fn integral_point(&self) -> Option<Vec<bool>> {
        let tolerance = self.params.branching.integrality_tolerance;
        let rounded = |x: f32| (x.min(1.0 - x) < tolerance).then_some(x > 0.5);
        self.iterate.columns(&self.point.subproblem).map(rounded).collect()
    }

    /// The region without the triples whose reduced cost would lift the bound to `cutoff`.
    /// No order that is cheaper than `cutoff` is lost.
    pub fn fix_by_reduced_cost(&mut self, cutoff: i64) -> Region {
        let Subproblem { model, region, orbits } = &self.point.subproblem;
        let dual = self.iterate.evaluate();
        let variables = || (0..model.columns() as u32).map(|column| orbits.variable(column));
        let mut columns = vec![0; orbits.variables()];
        variables().for_each(|variable| columns[variable as usize] += 1);
        let fixed =
            variables().enumerate().filter(|&(_, v)| dual.excludes(v, columns[v as usize], cutoff));
        region.without(fixed.filter_map(|(column, _)| model.triple(column)))
    }

    /// Separates, steps and evaluates. Returns the work spent.
    fn round(&mut self, cutoff: i64, stop: &Stop) -> u64 {
        self.is_new = false;
        let (found, search_work) = self.separate(stop);
        if stop.is_due() {
            return 0;
        }
        let (admitted, lifting_work) = self.iterate.admit(&found, &self.point, stop);
        self.iterate.purge(self.rng.u64(..));

        let size = self.iterate.size() as u64;
        let step_work = SWEEP_WORK * self.schedule.sweeps as u64 * size;
        let steps = self.schedule.steps(search_work + lifting_work, step_work);
        let momentum = self.schedule.momentum(self.iterate.z().len());
        for _ in 0..steps {
            self.iterate.recentre(self.schedule.step_size, momentum);
            for sweep in 0..self.schedule.sweeps {
                if stop.is_due() {
                    return 0;
                }
                self.iterate.sweep(sweep > 0, self.schedule.is_bold());
            }
        }

        let dual = self.iterate.evaluate();
        if dual.bound() > self.bound {
            self.bound = dual.bound();
            self.proof = self.certify.then(|| Arc::new(self.iterate.proof(&dual)));
        }
        let triangles = found.iter().filter(|inequality| inequality.shape == Shape::Triangle);
        let violations = triangles
            .take(self.params.schedule.violation_sample)
            .map(|triangle| triangle.violation(&self.point));
        self.estimate = self.iterate.objective();
        self.schedule.adapt(&Outcome {
            found: found.len(),
            admitted,
            violation: violations.fold(0.0, f32::max),
            bound_rose: self.stall.record(dual.fractional_bound()),
            bound_lags: self.estimate > (cutoff - 1) as f64,
        });
        let work = search_work + lifting_work + steps * step_work + UPKEEP_WORK * size;
        self.work += work;
        work + self.enumerate(&dual, cutoff, stop)
    }

    /// Tries to settle the region by enumeration, if that is due. Returns the work spent.
    fn enumerate(&mut self, dual: &Dual, cutoff: i64, stop: &Stop) -> u64 {
        let (subproblem, gap) =
            (&self.point.subproblem, (cutoff - 1) as f64 - dual.fractional_bound());
        let is_due =
            |it: &&mut Enumerator| self.bound < cutoff && it.is_due(subproblem, gap, self.work);
        let Some(enumerator) = self.enumerator.as_mut().filter(is_due) else { return 0 };
        let multipliers = self.iterate.multipliers(dual);
        let (outcome, work) = enumerator.attempt(subproblem, &multipliers, cutoff, self.work, stop);
        match outcome {
            enumeration::Outcome::NoneBelow => self.bound = cutoff,
            enumeration::Outcome::Optimal(order) => {
                self.bound = subproblem.model.graph().cost(&order);
                self.optimal_order = Some(order);
            }
            enumeration::Outcome::Abandoned => {}
        }
        work
    }

    /// The inequalities that the families find, and the work spent.
    fn separate(&mut self, stop: &Stop) -> (Vec<Inequality>, u64) {
        let (z, step_size) = (self.iterate.z(), self.iterate.step_size() as f32);
        let steering = self.params.steering * self.schedule.violation;
        let length = |variable: usize| {
            let z = z[variable] as f32;
            let capacity_used = (1.0 + z.min(0.0) / step_size).max(0.0);
            z.max(0.0) + steering * capacity_used * capacity_used
        };
        self.point.update(length, stop);

        let (point, thorough) = (&self.point, self.is_thorough());
        let budget = self.schedule.budget(z.len(), point.model().n(), thorough);
        let (mut found, mut work) = (self.decided_triangles(), 2 * point.work());
        for separator in
            self.separators.iter_mut().filter(|separator| separator.family.stage <= self.stage)
        {
            if separator.is_due() {
                let mut new = (separator.family.separate)(&Request {
                    point,
                    budget,
                    thorough,
                    hubs_only: !thorough,
                    seed: self.rng.u64(..),
                    params: &self.params.cuts,
                    stop,
                });
                separator.record(new.len(), self.params.schedule.max_backoff);
                found.append(&mut new);
                work +=
                    separator.family.work * point.subproblem.orbits.representatives().len() as u64;
            }
        }
        (found, work)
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
