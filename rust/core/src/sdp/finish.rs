//! From multipliers to a proved bound.
//!
//! The vectors that serve the augmented Lagrangian miss the few directions in which the plain one
//! curves down, and each costs the bound as much as if all vectors moved along it. So a copy of them
//! is *polished* with the multipliers frozen, and only then is the matrix factored.

use fastrand::Rng;

use super::frozen::Frozen;
use super::iterate::Iterate;
use super::proof::{Attempt, Proof};
use super::{vectors, work};
use crate::Stop;
use crate::linalg::block::Matrix;
use crate::linalg::lbfgs::{self, Lbfgs};
use crate::params::params;

params! {
    /// How long the vectors are polished, and which claims are tried.
    pub struct Params {
        /// The distance by which each vector is moved at random before polishing, to bring back
        /// directions that have died out.
        noise: f32 = 0.02,
        /// The gradients in a batch of polishing. Progress is judged after each batch, so longer
        /// batches judge it more surely and stop later.
        batch: usize = 60,
        /// The most batches of polishing in one attempt to prove the cutoff. More give a slow proof
        /// its chance, and make a failed attempt dearer.
        max_batches: usize = 30,
        /// The most batches of polishing before an interim bound, one below the cutoff, is claimed.
        /// More give a tighter bound for more time.
        interim_batches: usize = 4,
        /// The cutoff is claimed once a batch lowers the value by less than this share of the
        /// value's surplus over what the proof needs. A higher share risks more failed
        /// factorisations.
        settled: f64 = 0.01,
        /// The Lanczos steps for an estimate of the least eigenvalue. With fewer, the estimate is
        /// too high more often, and the claim based on it fails.
        lanczos_steps: usize = 300,
        /// An interim claim stays below the value by at least this many times the loss that the
        /// estimated least eigenvalue predicts, since that estimate errs on the hopeful side.
        caution: f64 = 2.0,
        /// An interim claim stays below the value by at least this share of the gap to the cutoff,
        /// which is little to give for a factorisation that succeeds.
        gap_share: f64 = 0.03,
        /// The factor by which the distance from the value to the claim grows after a factorisation
        /// has failed. A higher one needs fewer factorisations and proves less.
        retreat: f64 = 4.0,
    }
}

/// The work that [`Finish::settle`] takes if its first claim holds.
pub fn usual_work(n: usize, x: &Matrix, params: &Params) -> u64 {
    (params.interim_batches * params.batch) as u64 * work::frozen_gradient(n, x.columns())
        + params.lanczos_steps as u64 * work::lanczos_step(n)
        + work::factorisation(x.height())
}

pub struct Finish<'a> {
    iterate: &'a mut Iterate,
    /// The polished copy of the vectors, and the scales that precondition it.
    polished: Option<(Matrix, Vec<f32>)>,
    lbfgs: Lbfgs,
    params: &'a Params,
    stop: &'a Stop,
    pub work: u64,
}

impl<'a> Finish<'a> {
    pub fn new(
        iterate: &'a mut Iterate,
        params: &'a Params,
        lbfgs: lbfgs::Params,
        stop: &'a Stop,
    ) -> Self {
        Self { iterate, polished: None, lbfgs: Lbfgs::new(lbfgs), params, stop, work: 0 }
    }

    /// A proof of `cutoff`, if the multipliers are good enough for one.
    pub fn close(&mut self, cutoff: i64, rng: &mut Rng) -> Option<Proof> {
        let (needed, Params { settled, max_batches, .. }) = ((cutoff - 1) as f64, *self.params);
        if let Some(signs) = self.iterate.exact_target() {
            self.work += work::factorisation(signs.len());
            let proof = Attempt::prove_order(&self.iterate.lagrangian, signs, cutoff, self.stop);
            if proof.is_some() {
                return proof;
            }
        }
        let (mut batches, mut settled) = (0, settled);
        while self.iterate.progress.trend.last() > self.iterate.lagrangian.costs.threshold(cutoff)
            && batches < max_batches
            && !self.stop.is_due()
        {
            let value = self.polish(rng, |before, now| {
                batches += 1;
                now <= needed || batches >= max_batches || before - now < settled * (now - needed)
            });
            if value <= needed {
                return None;
            }
            let (lagrangian, x) = (&self.iterate.lagrangian, &self.polished.as_ref()?.0);
            self.work += work::factorisation(x.height());
            if let Some(proof) = Attempt::new(lagrangian, x).prove_narrowly(cutoff, x, self.stop) {
                return Some(proof);
            }
            if self.iterate.exact_target().is_some() {
                break;
            }
            settled /= 30.0;
        }
        None
    }

    /// The best bound from `floor` to `cutoff` that is easily proved.
    pub fn settle(&mut self, floor: i64, cutoff: i64, rng: &mut Rng) -> Option<(i64, Proof)> {
        let (
            mut batches,
            Params { interim_batches, lanczos_steps, caution, gap_share, retreat, .. },
        ) = (0, *self.params);
        let value = self.polish(rng, |_, now| {
            batches += 1;
            now <= (floor - 1) as f64 || batches >= interim_batches
        });
        if value <= (floor - 1) as f64 {
            return None;
        }
        let (lagrangian, x) = (&self.iterate.lagrangian, &self.polished.as_ref()?.0);
        let (attempt, along) = (Attempt::new(lagrangian, x), vectors::project(x, rng));
        let start = along.iter().map(|&entry| f64::from(entry + 0.1 * (rng.f32() - 0.5))).collect();
        let estimate = attempt.estimate_loss(start, lanczos_steps, self.stop);
        let mut loss = (caution * estimate).max(gap_share * (cutoff as f64 - attempt.value()));
        self.work += lanczos_steps as u64 * work::lanczos_step(lagrangian.costs.n);
        loop {
            let claim = ((attempt.value() - loss).ceil() as i64).min(cutoff);
            if claim < floor || self.stop.is_due() {
                return None;
            }
            self.work += work::factorisation(x.height());
            if let Some(proof) = attempt.prove(claim, self.stop) {
                return Some((claim, proof));
            }
            loss = retreat * (attempt.value() - (claim - 1) as f64).max(loss).max(1.0);
        }
    }

    /// Polishes the vectors in batches until `is_done`, which is given the values before and after
    /// a batch. Returns the last value, as a cost.
    fn polish(&mut self, rng: &mut Rng, mut is_done: impl FnMut(f64, f64) -> bool) -> f64 {
        let Iterate { lagrangian, x, .. } = self.iterate;
        let (x, scales) = self.polished.get_or_insert_with(|| {
            let mut copy = x.clone();
            vectors::perturb(&mut copy, self.params.noise, rng);
            (copy, lagrangian.scales(0.0))
        });
        self.work += 4 * lagrangian.gradient_work(x);
        let step_work = work::frozen_gradient(lagrangian.costs.n, x.columns());
        let (mut frozen, mut before) = (Frozen::new(lagrangian), f64::INFINITY);
        loop {
            let steps = self.lbfgs.minimise(&mut frozen, x, scales, self.params.batch, self.stop);
            self.work += steps as u64 * step_work;
            let now = frozen.value(x);
            if is_done(std::mem::replace(&mut before, now), now) || self.stop.is_due() {
                return now;
            }
        }
    }
}
