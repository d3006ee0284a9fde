//! The vectors and multipliers in one region, and the round that improves them.

use std::sync::Arc;

use fastrand::Rng;
use rayon::prelude::*;

use super::block::{LANES, Matrix};
use super::costs::Costs;
use super::lagrangian::{self, Lagrangian, Pace, Status};
use super::lbfgs::{self, Lbfgs};
use super::support::MAX_SIZE;
use super::trend::BLUR;
use super::warm_start::{Progress, WarmStart};
use super::{separation, vectors, work};
use crate::Stop;
use crate::params::params;
use crate::problem::{Pairs, Region};

params! {
    /// A round, and the rank of the vectors.
    pub struct Params {
        /// Gradients between two updates of the multipliers. Fewer leave the multipliers noisy.
        steps: usize = 25,
        /// Rounds without rows and momentum at first, in which the vectors find their shape.
        plain_rounds: usize = 2,
        /// How far a warm start is shaken, so that the vectors can leave their parent's subspace.
        noise: f32 = 0.05,
        /// The least rank, a multiple of 16.
        min_rank: usize = 32,
        /// The greatest; beyond it gradients slow down more than the bound gains.
        max_rank: usize = 96,
        /// Rounds between two looks at the rank.
        rank_period: usize = 8,
        /// An axis is in use if the mean square along it exceeds this share of the residual.
        min_axis: f32 = 0.03,
        /// Rounds with a value above the incumbent's cost until the vectors are pulled towards it.
        pull_rounds: usize = 4,
        /// The share of their deviation from it that they keep.
        pull_share: f32 = 0.5,
        /// After this many rounds with the value at the cutoff, the multipliers are calmed.
        finish_rounds: f32 = 12.0,
        /// Vectors that keep a high rank for this many such rounds are far from an order after all.
        max_calm_rounds: usize = 60,
        /// Such rounds without a proof until the objective is tilted; most proofs come sooner without.
        tilt_rounds: usize = 45,
        /// The tilt after `pull_rounds` such rounds, far above the noise of the multipliers.
        initial_tilt: f32 = 3e-4,
        /// The share of it that a round keeps, since a close second order bears only a slight one.
        tilt_decay: f32 = 0.97,
        /// The penalties, and when a row leaves.
        lagrangian: lagrangian::Params = lagrangian::Params::default(),
        /// The inner minimisation.
        lbfgs: lbfgs::Params = lbfgs::Params::default(),
        /// The search for rows.
        separation: separation::Params = separation::Params::default(),
        /// Rounds after which a value below the cutoff calls for more.
        quick_rounds: usize = 24,
        /// The search from then on.
        thorough: separation::Params = separation::Params { max_size: 9, tries: 2.0, ..Default::default() },
        /// Rounds after which it calls for the largest rows, and for less noise.
        long_rounds: usize = 60,
        /// The search from then on.
        exhaustive: separation::Params = separation::Params { max_size: MAX_SIZE, tries: 2.0, ..Default::default() },
        /// The share of their momentum that the multipliers keep then.
        late_momentum: f32 = 0.75,
        /// Beyond this many rounds, means reach further back and fewer rows leave, in proportion.
        young_rounds: f32 = 40.0,
    }
}

pub struct Iterate {
    pub lagrangian: Lagrangian,
    pub x: Matrix,
    pub progress: Progress,
    lbfgs: Lbfgs,
    /// The signs and the cost of the best order, if the region has it.
    incumbent: Option<(Vec<f32>, i64)>,
    params: Params,
}

impl Iterate {
    pub fn new(
        costs: Arc<Costs>,
        (region, pairs): (&Region, Pairs),
        start: WarmStart,
        params: Params,
        rng: &mut Rng,
    ) -> Self {
        let mut x = start.merged(&pairs);
        let is_resumed = !start.is_cold() && start.progress.region.zeros().eq(region.zeros());
        let age = if start.is_cold() { 0 } else { params.plain_rounds };
        let fresh = Progress { region: region.clone(), age, ..Progress::default() };
        let progress = if is_resumed { start.progress } else { fresh };
        vectors::perturb(&mut x, if is_resumed { 0.0 } else { params.noise }, rng);
        let lagrangian =
            Lagrangian::new(costs, pairs, start.rows, start.triples, start.pins, params.lagrangian);
        Self { lagrangian, x, progress, lbfgs: Lbfgs::new(params.lbfgs), incumbent: None, params }
    }

    pub fn warm_start(&self) -> WarmStart {
        WarmStart {
            rank: self.x.columns(),
            vectors: WarmStart::flatten(&self.x, &self.lagrangian.layers.pairs),
            triples: self.lagrangian.triples.clone(),
            pins: self.lagrangian.pins.clone(),
            progress: self.progress.clone(),
            rows: self.lagrangian.rows.iter().map(|rows| rows.as_slice().to_vec()).collect(),
        }
    }

    /// Minimises, moves the multipliers and separates. Returns the work spent.
    pub fn round(&mut self, cutoff: i64, max_rows: usize, rng: &mut Rng, stop: &Stop) -> u64 {
        let Self { lagrangian, x, params, .. } = self;
        let scales = lagrangian.scales(params.lagrangian.penalty);
        let steps = self.lbfgs.minimise(lagrangian, x, &scales, params.steps, stop);
        let spent = steps as u64 * lagrangian.gradient_work(x)
            + work::end_of_round(lagrangian.costs.n, lagrangian.term_count());
        if stop.is_due() {
            return spent;
        }
        self.progress.age += 1;
        // In the finish, rows that leave and come back make more noise than a proof can bear.
        let mut finishing = self.progress.trend.rounds_at(cutoff);
        if finishing > params.max_calm_rounds && x.columns() > params.min_rank {
            finishing = 0;
        }
        let (age, calm) = (self.progress.age, (params.finish_rounds / finishing as f32).min(1.0));
        let youth = (params.young_rounds / age as f32).min(1.0);
        let (momentum, effort) = match age {
            _ if age <= params.plain_rounds => (0.0, &params.separation),
            _ if age <= params.quick_rounds => (1.0, &params.separation),
            _ if age <= params.long_rounds => (1.0, &params.thorough),
            _ => (params.late_momentum, &params.exhaustive),
        };
        let Status { value, residual } = lagrangian.update(Pace {
            momentum: calm.min(momentum),
            forgetting: calm.min(youth),
            dropping: calm * calm * youth,
        });
        self.progress.trend.push(value);
        if self.progress.age >= params.plain_rounds && lagrangian.row_count() < max_rows {
            let (n, seed) = (lagrangian.costs.n, rng.u64(..));
            let effort = if finishing == 0 { effort } else { &params.separation };
            let layers = lagrangian.rows.par_iter_mut().zip(&lagrangian.grams).enumerate();
            layers.for_each(|(j, (rows, gram))| {
                let mut rng = Rng::with_seed(seed ^ crate::problem::symmetry::mix(j as u64));
                separation::separate(gram, [j, n], rows, calm * residual, effort, &mut rng);
            });
        }
        if self.progress.age.is_multiple_of(params.rank_period) {
            self.adapt_rank(residual, rng);
        }
        self.follow_incumbent();
        self.adapt_tilt(cutoff);
        spent
    }

    /// Takes note of the best order and its cost.
    pub fn set_incumbent(&mut self, order: &[u32], cost: i64) {
        self.incumbent = self.lagrangian.layers.pairs.signs(order).map(|signs| (signs, cost));
    }

    /// Vectors that have settled on a worse order than the incumbent mend it only slowly, since the
    /// penalties hold them there. They are pulled across.
    fn follow_incumbent(&mut self) {
        let Params { pull_rounds, pull_share, .. } = self.params;
        if let Some((signs, cost)) = &self.incumbent
            && self.progress.age >= self.progress.next_pull
            && self.progress.trend.has_exceeded((cost + 1) as f64, pull_rounds)
        {
            vectors::pull_towards(&mut self.x, signs, pull_share);
            self.progress.next_pull = 2 * self.progress.age;
        }
    }

    /// The signs of the incumbent, if the multipliers are being made to fit it exactly.
    pub fn exact_target(&self) -> Option<&[f32]> {
        self.incumbent.as_ref().filter(|_| self.lagrangian.tilt > 0.0).map(|it| &it.0[..])
    }

    /// Vectors that have settled on an order no longer show what its proof lacks. A tilt keeps them
    /// apart until the multipliers lie well inside the set of those that prove it, unless it is too
    /// steep. Where a unit of cost is lost in the blur, no proof comes without it.
    fn adapt_tilt(&mut self, cutoff: i64) {
        let Params { initial_tilt, tilt_decay, pull_rounds, tilt_rounds, .. } = self.params;
        let is_due = |cost: i64, rounds| match ((cost - cutoff + 1) as f64) < BLUR * cost as f64 {
            true => rounds >= pull_rounds,
            false => rounds >= tilt_rounds.max(pull_rounds) && cost == cutoff,
        };
        let rounds = self.progress.trend.rounds_at(cutoff);
        self.lagrangian.tilt = match self.lagrangian.tilt {
            _ if !self.incumbent.as_ref().is_some_and(|it| is_due(it.1, rounds)) => 0.0,
            0.0 => initial_tilt * tilt_decay.powi((rounds - pull_rounds) as i32),
            tilt => tilt * tilt_decay,
        };
    }

    /// Adds a block of axes if all are in use, and drops one if it and a few more are not.
    fn adapt_rank(&mut self, residual: f32, rng: &mut Rng) {
        let Params { min_rank, max_rank, min_axis, .. } = self.params;
        let (turned, squares) = vectors::principal_axes(&self.x);
        let used = squares.iter().filter(|&&square| square > min_axis * residual).count();
        let rank = squares.len();
        let width = match used {
            _ if used == rank && rank < max_rank => self.x.width + 1,
            _ if used + LANES + LANES / 4 <= rank && rank > min_rank => self.x.width - 1,
            _ => return,
        };
        self.x = vectors::resized(&turned, width);
        vectors::perturb(&mut self.x, residual.sqrt() / 4.0, rng);
        self.lbfgs = Lbfgs::new(self.params.lbfgs);
    }
}
