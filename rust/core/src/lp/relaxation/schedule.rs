//! How much of what a round does, adapted to what the last rounds achieved.

use crate::lp::cuts::Family;

/// Terms that each family may bring in a round, per variable: at first, and the range.
const FIRST_TERMS: f64 = 0.6;
const FEWEST_TERMS: f64 = 0.3;
const MOST_TERMS: f64 = 1.5;
/// Small models take this many terms regardless.
const SMALL_BUDGET: usize = 3000;
/// The budget grows while more than this share of the inequalities found are admitted.
const GOOD_YIELD: f64 = 0.45;
const BUDGET_FACTOR: f64 = 1.2;

/// The range of proximal steps in a round. Within it, they take this share of separation's work.
const FEWEST_STEPS: u64 = 4;
const MOST_STEPS: u64 = 16;
const STEP_SHARE: f64 = 0.6;
/// The range of sweeps in a step.
const FEWEST_SWEEPS: usize = 2;
const MOST_SWEEPS: usize = 6;

/// The range of the step size. It grows while the bound lags behind a nearly feasible point.
const LEAST_STEP_SIZE: f64 = 1.5;
const MOST_STEP_SIZE: f64 = 6.0;
const STEP_FACTOR: f64 = 1.1;
const NEARLY_FEASIBLE: f32 = 0.02;

/// The most rounds that a family sits out after finding nothing.
const LONGEST_REST: u32 = 7;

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
    pub step_size: f64,
    pub sweeps: usize,
    /// The largest violation of a triangle, smoothed over rounds.
    pub violation: f32,
    terms_per_variable: f64,
}

impl Schedule {
    pub fn new() -> Self {
        Self {
            step_size: LEAST_STEP_SIZE,
            sweeps: FEWEST_SWEEPS,
            violation: 1.0,
            terms_per_variable: FIRST_TERMS,
        }
    }

    pub fn budget(&self, variables: usize) -> usize {
        ((self.terms_per_variable * variables as f64) as usize).max(SMALL_BUDGET)
    }

    pub fn steps(&self, separation_work: u64, step_work: u64) -> u64 {
        ((STEP_SHARE * separation_work as f64) as u64 / step_work.max(1))
            .clamp(FEWEST_STEPS, MOST_STEPS)
    }

    pub fn adapt(&mut self, outcome: &Outcome) {
        let scaled =
            |value: f64, factor: f64, up: bool| if up { value * factor } else { value / factor };
        self.violation = (self.violation + outcome.violation) / 2.0;

        let is_fruitful = outcome.admitted as f64 > GOOD_YIELD * outcome.found as f64;
        self.terms_per_variable = scaled(self.terms_per_variable, BUDGET_FACTOR, is_fruitful)
            .clamp(FEWEST_TERMS, MOST_TERMS);

        // Steps that are solved too roughly make the point swing instead of converge.
        let sweeps = if outcome.bound_rose { self.sweeps - 1 } else { self.sweeps + 1 };
        self.sweeps = sweeps.clamp(FEWEST_SWEEPS, MOST_SWEEPS);

        let is_finishing = outcome.bound_lags && self.violation < NEARLY_FEASIBLE;
        self.step_size = scaled(self.step_size, STEP_FACTOR, is_finishing)
            .clamp(LEAST_STEP_SIZE, MOST_STEP_SIZE);
    }
}

/// A family, which rests ever longer while it finds nothing.
pub struct Rota {
    pub family: Family,
    rest: u32,
    rested: u32,
}

impl Rota {
    pub fn new(family: Family) -> Self {
        Self { family, rest: 0, rested: 0 }
    }

    /// Whether the family runs this round. If so, [`Self::record`] must follow.
    pub fn is_due(&mut self) -> bool {
        self.rested += 1;
        self.rested > self.rest
    }

    pub fn record(&mut self, found: usize) {
        self.rest = if found > 0 || !self.family.costly {
            0
        } else {
            (2 * self.rest + 1).min(LONGEST_REST)
        };
        self.rested = 0;
    }
}
