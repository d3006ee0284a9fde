//! How many rows a round adds and how many steps and sweeps it takes, adapted to what the last
//! rounds achieved.

use crate::params::params;
use crate::stored::Tuning;

params! {
    /// The tuning values of a round. Its *budget* is the number of terms that the inequalities of
    /// each family may have in all.
    pub struct Params {
        /// The budget of each family in the first round, in terms per variable.
        initial_terms: f64 = 0.35,
        /// The least budget of each family, in terms per variable. Fewer terms would not repay the
        /// shortest paths that each round computes.
        min_terms: f64 = 0.2,
        /// The greatest budget of each family, in terms per variable. More terms would swell the
        /// pool.
        max_terms: f64 = 0.5,
        /// Beyond this many vertices, the budget per variable grows in proportion to the vertices,
        /// as the shortest paths' share of a round does.
        usual_vertices: f64 = 200.0,
        /// The least factor on the budget of terms once the cheap families alone raise the bound
        /// too slowly, since many rows are then missing.
        slow_growth: f64 = 2.0,
        /// The least budget of each family, in terms, however few the variables. So many terms cost
        /// little.
        min_budget: usize = 4500,
        /// The budget grows after a round that admitted more than this share of the inequalities
        /// found, and shrinks after any other.
        good_yield: f64 = 0.6,
        /// The factor by which the budget grows or shrinks after a round.
        budget_factor: f64 = 1.2,
        /// The most rounds that a family skips after finding nothing, so that it does return.
        max_backoff: u32 = 7,
        /// The fewest proximal steps in a round, so that new rows take effect.
        min_steps: u64 = 4,
        /// The most proximal steps in a round, since the rows go stale as the point moves.
        max_steps: u64 = 16,
        /// The work of a round's proximal steps as a share of the work of its separation, within
        /// `min_steps` and `max_steps`.
        step_share: f64 = 0.3,
        /// The fewest sweeps over the rows in a proximal step. The sweeps fall to this number while
        /// the bound rises, since rough steps then suffice.
        min_sweeps: usize = 2,
        /// The most sweeps over the rows in a proximal step. The sweeps rise to this number while
        /// the bound does not rise, to stop the point from swinging.
        max_sweeps: usize = 6,
        /// The share of its last move by which the centre of the proximal step runs ahead, while
        /// the bound rises. More speeds up a steady drift, and makes the point swing.
        momentum: f64 = 0.5,
        /// Takes the place of `momentum` in a small model, which has no long way to drift.
        small_momentum: f64 = 0.2,
        /// A model with fewer variables than this counts as small.
        small_variables: usize = 4000,
        /// The least and usual size `γ` of a proximal step. Short steps are easy to solve.
        min_step_size: f64 = 1.0,
        /// The greatest size `γ` of a proximal step. Long steps help a bound that lags behind a
        /// nearly feasible point.
        max_step_size: f64 = 6.0,
        /// The factor by which the size of the proximal steps grows or shrinks after a round.
        step_size_factor: f64 = 1.25,
        /// A point counts as nearly feasible, so that the step size may grow, if its largest
        /// violation of a triangle is below this value.
        feasibility_tolerance: f32 = 0.2,
        /// The largest violation of a triangle that is assumed before the first round. The origin
        /// violates every triangle by 1.
        root_violation: f32 = 1.0,
        /// The largest violation of a triangle that is assumed on entering a node, whose parent
        /// violated next to none.
        node_violation: f32 = 0.3,
        /// The number of triangles, from the first found, over which a round's largest violation is
        /// taken. A sample saves evaluating them all.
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

    pub fn momentum(&self, variables: usize) -> f64 {
        match self.is_bold() {
            true if variables < self.params.small_variables => self.params.small_momentum,
            true => self.params.momentum,
            false => 0.0,
        }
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
