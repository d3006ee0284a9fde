//! From multipliers to a proved bound.
//!
//! The vectors that serve the augmented Lagrangian miss the few directions in which the plain one
//! curves down, and each costs the bound as much as if all vectors moved along it. So a copy of them
//! is *polished* with the multipliers frozen, and only then is the matrix factored.

use fastrand::Rng;

use super::block::Matrix;
use super::frozen::Frozen;
use super::lagrangian::Lagrangian;
use super::lbfgs::{self, Lbfgs};
use super::proof::{Attempt, Proof};
use super::{vectors, work};
use crate::Stop;
use crate::params::params;

params! {
    /// How long the vectors are polished, and which claims are tried.
    pub struct Params {
        /// How far the vectors are shaken first, to bring back directions that have died out.
        noise: f32 = 0.02,
        /// Gradients between two looks at the progress.
        batch: usize = 60,
        /// Batches at most before the cutoff is claimed,
        max_batches: usize = 30,
        /// and before a lower bound is.
        interim_batches: usize = 4,
        /// The cutoff is claimed once a batch uses up less than this share of the room to spare.
        settled: f64 = 0.01,
        /// Steps for an estimate of the least eigenvalue.
        lanczos_steps: usize = 300,
        /// A lower bound allows for this many times that estimate,
        caution: f64 = 2.0,
        /// or for this share of the gap, which is little to give for a factorisation that succeeds.
        gap_share: f64 = 0.03,
        /// The allowance grows by this factor after a failure.
        retreat: f64 = 4.0,
    }
}

/// What [`Finish::settle`] takes if its first claim holds.
pub fn usual_work(n: usize, x: &Matrix, params: &Params) -> u64 {
    (params.interim_batches * params.batch) as u64 * work::frozen_gradient(n, x.columns())
        + params.lanczos_steps as u64 * work::lanczos_step(n)
        + work::factorisation(x.height())
}

pub struct Finish<'a> {
    lagrangian: &'a mut Lagrangian,
    x: Matrix,
    scales: Vec<f32>,
    lbfgs: Lbfgs,
    params: &'a Params,
    stop: &'a Stop,
    pub work: u64,
}

impl<'a> Finish<'a> {
    pub fn new(
        lagrangian: &'a mut Lagrangian,
        x: &Matrix,
        (params, lbfgs): (&'a Params, lbfgs::Params),
        rng: &mut Rng,
        stop: &'a Stop,
    ) -> Self {
        let mut x = x.clone();
        vectors::perturb(&mut x, params.noise, rng);
        let (scales, work) = (lagrangian.scales(0.0), 4 * lagrangian.gradient_work(&x));
        Self { lagrangian, x, scales, lbfgs: Lbfgs::new(lbfgs), params, stop, work }
    }

    /// A proof of `cutoff`, if the multipliers are good enough for one.
    pub fn close(&mut self, cutoff: i64) -> Option<Proof> {
        let (needed, Params { settled, max_batches, .. }) = ((cutoff - 1) as f64, *self.params);
        let (mut batches, mut settled) = (0, settled);
        while batches < max_batches && !self.stop.is_due() {
            let value = self.polish(|before, now| {
                batches += 1;
                now <= needed || batches >= max_batches || before - now < settled * (now - needed)
            });
            if value <= needed {
                return None;
            }
            self.work += work::factorisation(self.x.height());
            if let Some(proof) = Attempt::new(self.lagrangian, &self.x).prove(cutoff, self.stop) {
                return Some(proof);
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
        let value = self.polish(|_, now| {
            batches += 1;
            now <= (floor - 1) as f64 || batches >= interim_batches
        });
        if value <= (floor - 1) as f64 {
            return None;
        }
        let attempt = Attempt::new(self.lagrangian, &self.x);
        let along = vectors::project(&self.x, rng);
        let start = along.iter().map(|&entry| f64::from(entry + 0.1 * (rng.f32() - 0.5))).collect();
        let estimate = attempt.estimate_loss(start, lanczos_steps, self.stop);
        let mut loss = (caution * estimate).max(gap_share * (cutoff as f64 - attempt.value()));
        self.work += lanczos_steps as u64 * work::lanczos_step(self.lagrangian.costs.n);
        loop {
            let claim = ((attempt.value() - loss).ceil() as i64).min(cutoff);
            if claim < floor || self.stop.is_due() {
                return None;
            }
            self.work += work::factorisation(self.x.height());
            if let Some(proof) = attempt.prove(claim, self.stop) {
                return Some((claim, proof));
            }
            loss = retreat * (attempt.value() - (claim - 1) as f64);
        }
    }

    /// Goes on until `is_done` with the values before and after a batch, and returns the last.
    fn polish(&mut self, mut is_done: impl FnMut(f64, f64) -> bool) -> f64 {
        let step_work = work::frozen_gradient(self.lagrangian.costs.n, self.x.columns());
        let (mut frozen, mut before) = (Frozen::new(self.lagrangian), f64::INFINITY);
        loop {
            let Self { lbfgs, x, scales, params, stop, .. } = self;
            self.work +=
                step_work * lbfgs.minimise(&mut frozen, x, scales, params.batch, stop) as u64;
            let now = frozen.value();
            if is_done(std::mem::replace(&mut before, now), now) || self.stop.is_due() {
                return now;
            }
        }
    }
}
