//! Multipliers for rows that tighten the relaxation of the signs, from an augmented Lagrangian.

use fastrand::Rng;

use crate::Stop;
use crate::bounds::rows::{self, Row, separation};
use crate::linalg::block::{Matrix, dot};
use crate::linalg::lbfgs::{self, Lbfgs, Objective};
use crate::linalg::stacked;
use crate::params::params;
use crate::sdp::multiplier;
use crate::team;

params! {
    /// The augmented Lagrangian of the rows.
    pub struct Params {
        /// The L-BFGS steps between two steps of the multipliers.
        steps: usize = 12,
        /// The penalty on a row, as a share of the pull on its most weakly held vector. The signs
        /// near the root weigh thousands of times more than those near the leaves.
        penalty: f32 = 0.05,
        /// The momentum and the averaging of the multipliers.
        multiplier: multiplier::Params = multiplier::Params { momentum: 0.5, memory: 0.75 },
        /// How hard violated rows are sought.
        separation: separation::Params = separation::Params { max_new: 1.0, ..Default::default() },
    }
}

/// The vectors whose pulls one thread finds at once.
const CHUNK: usize = 96;

struct Lagrangian<'a> {
    pulls: &'a Matrix,
    rows: Vec<Row>,
    penalty: f32,
}

/// Returns rows of three with their multipliers, after this many `rounds` from `vectors` that are
/// best for the matrix of `pulls` alone. `holds` says how firmly each of those is held.
pub fn find(
    pulls: &Matrix,
    vectors: &mut Matrix,
    holds: &[f64],
    rounds: usize,
    params: &Params,
    rng: &mut Rng,
    stop: &Stop,
) -> Vec<Row> {
    let mut lagrangian = Lagrangian { pulls, rows: Vec::new(), penalty: params.penalty };
    let scales: Vec<_> = holds.iter().map(|hold| hold.sqrt().recip() as f32).collect();
    let (mut lbfgs, width) = (Lbfgs::new(lbfgs::Params::default()), vectors.width);
    for _ in (0..rounds).take_while(|_| !stop.is_due()) {
        let Lagrangian { rows, penalty, .. } = &mut lagrangian;
        separation::renew(rows, &vectors.blocks, width, 3, *penalty, &params.separation, rng);
        for row in rows {
            row.softness =
                row.support.entries().map(|it| holds[it.0] as f32).fold(f32::MAX, f32::min);
        }
        lbfgs.minimise(&mut lagrangian, vectors, &scales, params.steps, stop);
        rows::step(
            &mut lagrangian.rows,
            &vectors.blocks,
            width,
            params.penalty,
            &params.multiplier,
        );
    }
    lagrangian.rows
}

impl Objective for Lagrangian<'_> {
    fn gradient(&mut self, x: &Matrix, scales: &[f32], gradient: &mut Matrix) {
        team::for_each(gradient.blocks.chunks_mut(CHUNK * x.width).enumerate(), |(at, pulls)| {
            stacked::multiply(self.pulls, at * CHUNK, &x.blocks, x.width, pulls);
        });
        rows::add_pulls(&self.rows, &x.blocks, x.width, self.penalty, &mut gradient.blocks);
        for (at, scale) in scales.iter().enumerate() {
            let (vector, pull) = (x.row(at), gradient.row_mut(at));
            let hold = dot(vector, pull);
            pull.iter_mut()
                .zip(vector)
                .for_each(|(pull, &own)| *pull = (own * hold - *pull) * *scale);
        }
    }
}
