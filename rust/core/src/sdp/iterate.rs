//! The vectors and multipliers in one region, and the round that improves them.

use std::sync::Arc;

use fastrand::Rng;
use rayon::prelude::*;

use super::costs::Costs;
use super::lagrangian::{self, Lagrangian, Pace, Status};
use super::support::MAX_SIZE;
use super::target::{self, Target};
use super::warm_start::{Progress, WarmStart};
use super::{separation, vectors, work};
use crate::Stop;
use crate::linalg::block::{LANES, Matrix};
use crate::linalg::lbfgs::{self, Lbfgs};
use crate::params::params;
use crate::problem::{Pairs, Region};

params! {
    /// The course of a round, and the rank of the vectors. A round minimises the augmented
    /// Lagrangian, moves the multipliers and separates rows.
    pub struct Params {
        /// The gradients in a round, between two updates of the multipliers. Fewer leave the
        /// multipliers noisy.
        steps: usize = 25,
        /// The number of first rounds that run without rows and without momentum, in which the
        /// vectors find their shape.
        plain_rounds: usize = 2,
        /// The distance by which each vector of a warm start is moved at random, so that the
        /// vectors can leave the subspace that they spanned in the parent region.
        noise: f32 = 0.05,
        /// The least rank of the vectors, and that of a cold start. It must be a multiple of 16.
        /// The time of a gradient grows with the rank.
        min_rank: usize = 32,
        /// The greatest rank of the vectors. With less, proofs lag far behind the value where a gap
        /// is left.
        max_rank: usize = 160,
        /// The rounds between two adaptations of the rank, each of which computes the principal
        /// axes of the vectors.
        rank_period: usize = 8,
        /// A principal axis counts as in use if the vectors' mean square along it exceeds this
        /// share of the residual. A lower share leads to a higher rank.
        min_axis: f32 = 0.03,
        /// After this many rounds with the value at the cutoff, the multipliers are calmed: their
        /// momentum falls, their means reach further back and fewer rows leave, so that noise does
        /// not spoil the proof.
        finish_rounds: f32 = 12.0,
        /// After this many rounds with the value at the cutoff, calming ends if the rank is still
        /// above `min_rank`, since such vectors are far from an order after all.
        max_calm_rounds: usize = 60,
        /// How the vectors are pulled towards the incumbent order, and how the objective is tilted
        /// to prove its cost.
        target: target::Params = target::Params::default(),
        /// The penalties of the augmented Lagrangian, and when a row is dropped.
        lagrangian: lagrangian::Params = lagrangian::Params::default(),
        /// The minimisation over the vectors within a round.
        lbfgs: lbfgs::Params = lbfgs::Params::default(),
        /// The separation of rows in the first `quick_rounds` rounds, and once the value has
        /// reached the cutoff.
        separation: separation::Params = separation::Params::default(),
        /// After this many rounds with the value below the cutoff, separation turns to the
        /// `thorough` settings. Easy graphs are proved before they pay for those.
        quick_rounds: usize = 24,
        /// The separation between `quick_rounds` and `long_rounds`, which tries more often and
        /// looks for longer rows.
        thorough: separation::Params = separation::Params { max_size: 9, tries: 2.0, ..Default::default() },
        /// After this many rounds, separation turns to the `exhaustive` settings if the value is
        /// still below the cutoff, and the multipliers' momentum is cut by `late_momentum`.
        long_rounds: usize = 60,
        /// The separation after `long_rounds`, which looks for rows of every size.
        exhaustive: separation::Params = separation::Params { max_size: MAX_SIZE, tries: 2.0, ..Default::default() },
        /// The share of their momentum that the multipliers keep after `long_rounds` rounds in one
        /// region. Less makes them slower and less noisy.
        late_momentum: f32 = 0.75,
        /// Beyond this many rounds, the multipliers' means reach further back and fewer rows are
        /// dropped, both in proportion to the number of rounds.
        young_rounds: f32 = 40.0,
        /// The most rounds of its ancestors that a child region counts towards its own age. An
        /// older iterate drops fewer rows, so the child keeps those that it inherits.
        inherited_rounds: usize = 200,
    }
}

impl Params {
    fn youth(&self, rounds: usize) -> f32 {
        (self.young_rounds / rounds as f32).min(1.0)
    }
}

pub struct Iterate {
    pub lagrangian: Lagrangian,
    pub x: Matrix,
    pub progress: Progress,
    lbfgs: Lbfgs,
    target: Option<Target>,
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
        let (age, work) = (start.progress.age.min(params.inherited_rounds), start.progress.work);
        let fresh =
            Progress { region: region.clone(), age, work, settled_at: work, ..Progress::default() };
        let progress = if is_resumed { start.progress } else { fresh };
        vectors::perturb(&mut x, if is_resumed { 0.0 } else { params.noise }, rng);
        let lagrangian =
            Lagrangian::new(costs, pairs, start.rows, start.triples, start.pins, params.lagrangian);
        Self { lagrangian, x, progress, lbfgs: Lbfgs::new(params.lbfgs), target: None, params }
    }

    pub fn warm_start(&self) -> WarmStart {
        WarmStart {
            rank: self.x.columns(),
            uniform: self.lagrangian.costs.uniform,
            vectors: WarmStart::flatten(&self.x, &self.lagrangian.layers.pairs),
            triples: self.lagrangian.triples.clone(),
            pins: self.lagrangian.pins.clone(),
            progress: self.progress.clone(),
            rows: self.lagrangian.rows.iter().map(|rows| rows.as_slice().to_vec()).collect(),
        }
    }

    /// Minimises, moves the multipliers and separates. Returns the work spent.
    pub fn round(&mut self, cutoff: i64, max_rows: usize, rng: &mut Rng, stop: &Stop) -> u64 {
        let mut finishing = self.rounds_at(cutoff);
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
        if finishing > params.max_calm_rounds && x.columns() > params.min_rank {
            finishing = 0;
        }
        let calm = (params.finish_rounds / finishing as f32).min(1.0);
        let (age, rounds) = (self.progress.age, self.progress.trend.rounds() + 1);
        let momentum = match rounds {
            _ if age <= params.plain_rounds => 0.0,
            _ if rounds <= params.long_rounds => 1.0,
            _ => params.late_momentum,
        };
        let Status { value, residual } = lagrangian.update(Pace {
            momentum: calm.min(momentum),
            forgetting: calm.min(params.youth(rounds)),
            dropping: calm * calm * params.youth(age),
        });
        self.progress.trend.push(value);
        if age >= params.plain_rounds && lagrangian.row_count() < max_rows {
            let (n, seed) = (lagrangian.costs.n, rng.u64(..));
            let effort = match age {
                _ if age <= params.quick_rounds || finishing > 0 => &params.separation,
                _ if age <= params.long_rounds => &params.thorough,
                _ => &params.exhaustive,
            };
            let layers = lagrangian.rows.par_iter_mut().zip(&lagrangian.grams).enumerate();
            layers.for_each(|(j, (rows, gram))| {
                let mut rng = Rng::with_seed(seed ^ crate::problem::symmetry::mix(j as u64));
                separation::separate(gram, [j, n], rows, calm * residual, effort, &mut rng);
            });
        }
        if age.is_multiple_of(params.rank_period) {
            self.adapt_rank(residual, rng);
        }
        self.aim(cutoff, rng);
        spent
    }

    /// Whether this iterate started from that of another region.
    pub fn is_child(&self) -> bool {
        self.progress.age > self.progress.trend.rounds()
    }

    /// Makes `order` the target, if it lies in the region and the present target is no cheaper.
    pub fn offer(&mut self, order: &[u32], cost: i64) {
        if self.target.as_ref().is_none_or(|target| cost <= target.cost)
            && let Some(target) = Target::new(&self.lagrangian.layers.pairs, order, cost)
        {
            self.target = Some(target);
        }
    }

    /// The signs of the target, if the multipliers are being made to fit it exactly.
    pub fn exact_target(&self) -> Option<&[f32]> {
        self.target.as_ref().filter(|_| self.lagrangian.tilt > 0.0).map(|it| &it.signs[..])
    }

    /// Whether `cutoff` can be proved only with a tilt, and the rounds allowed for that have
    /// passed.
    pub fn has_missed(&self, cutoff: i64) -> bool {
        self.target
            .as_ref()
            .is_some_and(|target| target.is_blurred(cutoff, self.resolution(cutoff)))
            && self.rounds_at(cutoff) > self.params.target.max_rounds
    }

    /// The number of rounds in which the value was high enough to prove `cutoff`.
    fn rounds_at(&self, cutoff: i64) -> usize {
        self.progress.trend.rounds_above(self.lagrangian.costs.threshold(cutoff))
    }

    /// The least difference of costs that a proof without a tilt can be expected to show.
    fn resolution(&self, cutoff: i64) -> f64 {
        let (costs, params) = (&self.lagrangian.costs, &self.params.target);
        let share = if costs.uniform > 0 { params.uniform_resolution } else { params.resolution };
        share * costs.blur(cutoff)
    }

    /// Pulls the vectors and tilts the objective, as the target requires.
    fn aim(&mut self, cutoff: i64, rng: &mut Rng) {
        let (params, rounds) = (self.params.target, self.rounds_at(cutoff));
        // A region without the incumbent may have an order that is all but as good.
        if rounds > 0 && self.lagrangian.costs.blur(cutoff) > 1.0 {
            let Lagrangian { layers, costs, .. } = &self.lagrangian;
            let order = vectors::round(&self.x, &layers.pairs, costs, rng);
            if self.lagrangian.pins.iter().all(|pin| pin.allows(&order)) {
                self.offer(&order, costs.of_order(&order));
            }
        }
        let resolution = self.resolution(cutoff);
        let (Some(target), progress) = (&self.target, &mut self.progress) else { return };
        // Vectors that have settled on a worse order mend it only slowly, since the penalties hold
        // them there.
        if progress.trend.rounds() >= progress.next_pull
            && progress.trend.has_exceeded((target.cost + 1) as f64, params.pull_rounds)
        {
            vectors::pull_towards(&mut self.x, &target.signs, params.pull_share);
            progress.next_pull = 2 * progress.trend.rounds();
        }
        let youth = self.params.youth(progress.age - rounds);
        self.lagrangian.tilt = target.tilt(cutoff, resolution, rounds, youth, &params);
    }

    /// Widens the vectors by a block of axes if all axes are in use, and narrows them by a block if
    /// more than a block's worth are unused.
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
