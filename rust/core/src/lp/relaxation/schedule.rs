//! How much of what a round does, adapted to what the last rounds achieved.

use crate::params::params;
use crate::stored::Tuning;

params! {
    /// The tuning values of a round.
    pub struct Params {
        /// Terms that each family may bring in the first round, per variable.
        initial_terms: f64 = 0.35,
        /// Fewer terms per variable would not repay the shortest paths.
        min_terms: f64 = 0.2,
        /// More terms per variable would swell the pool.
        max_terms: f64 = 0.5,
        /// Beyond this many vertices the terms grow in proportion, as the shortest paths' share does.
        usual_vertices: f64 = 200.0,
        /// The factor on them once the bound rises slowly, since many rows are then missing.
        slow_growth: f64 = 2.0,
        /// Small models take this many terms regardless, since they cost little.
        min_budget: usize = 3000,
        /// The budget grows while more than this share of the inequalities found are admitted.
        good_yield: f64 = 0.6,
        /// By this the budget grows or shrinks in a round.
        budget_factor: f64 = 1.2,
        /// The most rounds that a family skips after finding nothing, so that it does return.
        max_backoff: u32 = 7,
        /// Proximal steps in a round at least, so that new rows take effect.
        min_steps: u64 = 4,
        /// Proximal steps in a round at most, since the rows go stale.
        max_steps: u64 = 16,
        /// Between those limits, the steps take this share of separation's work.
        step_share: f64 = 0.3,
        /// Sweeps in a step while the bound rises: rough steps then suffice.
        min_sweeps: usize = 2,
        /// Sweeps in a step while it does not, to stop the point from swinging.
        max_sweeps: usize = 6,
        /// The share of its last move by which the centre runs ahead, while the bound rises.
        momentum: f64 = 0.5,
        /// The usual step size. Short steps are easy to solve.
        min_step_size: f64 = 1.0,
        /// Long steps help a bound that lags behind a nearly feasible point.
        max_step_size: f64 = 6.0,
        /// By this the step size grows or shrinks in a round.
        step_size_factor: f64 = 1.25,
        /// A point with a smaller violation counts as nearly feasible.
        feasibility_tolerance: f32 = 0.2,
        /// The violation assumed at first: the origin violates every triangle fully.
        root_violation: f32 = 1.0,
        /// The violation assumed on entering a node, whose parent had next to none.
        node_violation: f32 = 0.3,
        /// The first triangles found stand for all in judging the violation.
        violation_sample: usize = 200,
    }
}

/// What a round achieved.
pub struct Outcome {
    pub found: usize,
    pub admitted: usize,
    /// The largest violation of a triangle.
    pub violation: f32,
    pub bound_rose: bool,
    /// Whether the point costs enough to reach the cutoff, if only the bound caught up.
    pub bound_lags: bool,
}

pub struct Schedule {
    params: Params,
    pub step_size: f64,
    pub sweeps: usize,
    /// The largest violation of a triangle, smoothed over rounds.
    pub violation: f32,
    terms_per_variable: f64,
}

impl Schedule {
    pub fn new(params: Params) -> Self {
        Self {
            params,
            step_size: params.min_step_size,
            sweeps: params.min_sweeps,
            violation: params.root_violation,
            terms_per_variable: params.initial_terms,
        }
    }

    /// Notes what the schedule has adapted, for [`Self::adopt`].
    pub fn save(&self, tuning: &mut Tuning) {
        tuning.set_real("step_size", self.step_size);
        tuning.set_count("sweeps", self.sweeps as u64);
        tuning.set_real("violation", self.violation.into());
        tuning.set_real("terms_per_variable", self.terms_per_variable);
    }

    /// Takes over what another schedule has saved, and keeps its own value where there is none.
    pub fn adopt(&mut self, tuning: &Tuning) {
        self.step_size = tuning.real("step_size").unwrap_or(self.step_size);
        self.sweeps = tuning.count("sweeps").unwrap_or(self.sweeps);
        self.violation = tuning.real("violation").map_or(self.violation, |it| it as f32);
        self.terms_per_variable =
            tuning.real("terms_per_variable").unwrap_or(self.terms_per_variable);
    }

    pub fn enter_node(&mut self) {
        self.violation = self.params.node_violation;
    }

    pub fn budget(&self, variables: usize, n: usize, is_slow: bool) -> usize {
        let mut growth = (n as f64 / self.params.usual_vertices).max(1.0);
        if is_slow {
            growth = growth.max(self.params.slow_growth);
        }
        ((growth * self.terms_per_variable * variables as f64) as usize).max(self.params.min_budget)
    }

    /// Whether the bound has lately risen, so that steps may be long and rough.
    pub fn is_bold(&self) -> bool {
        self.sweeps <= self.params.min_sweeps + 1
    }

    pub fn momentum(&self) -> f64 {
        if self.is_bold() { self.params.momentum } else { 0.0 }
    }

    pub fn steps(&self, separation_work: u64, step_work: u64) -> u64 {
        let Params { step_share, min_steps, max_steps, .. } = self.params;
        ((step_share * separation_work as f64) as u64 / step_work.max(1))
            .clamp(min_steps, max_steps)
    }

    pub fn adapt(&mut self, outcome: &Outcome) {
        let params = &self.params;
        let scaled =
            |value: f64, factor: f64, up: bool| if up { value * factor } else { value / factor };
        self.violation = (self.violation + outcome.violation) / 2.0;

        let is_fruitful = outcome.admitted as f64 > params.good_yield * outcome.found as f64;
        self.terms_per_variable =
            scaled(self.terms_per_variable, params.budget_factor, is_fruitful)
                .clamp(params.min_terms, params.max_terms);

        // Steps that are solved too roughly make the point swing instead of converge.
        let sweeps = if outcome.bound_rose { self.sweeps - 1 } else { self.sweeps + 1 };
        self.sweeps = sweeps.clamp(params.min_sweeps, params.max_sweeps);

        let is_finishing = outcome.bound_lags && self.violation < params.feasibility_tolerance;
        self.step_size = scaled(self.step_size, params.step_size_factor, is_finishing)
            .clamp(params.min_step_size, params.max_step_size);
    }
}
