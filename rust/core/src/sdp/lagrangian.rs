//! The augmented Lagrangian of the triple equations and the rows.
//!
//! With `G_j[i,k]` for the dot product of the vectors of `(j, i)` and `(j, k)`, the relaxation is
//!
//! ```text
//! minimise    −Σ cost(j, i, k) G_j[i,k]
//! subject to  G_j[i,k] + G_i[j,k] + G_k[i,j] = 1   for all three vertices, and the rows.
//! ```

use std::sync::Arc;

use multiversion::multiversion;
use rayon::prelude::*;

use super::costs::{Costs, triple_index, triples};
use super::layers::{Layers, short_square, symmetrise};
use super::multiplier::{self, Multiplier};
use super::pin::Pin;
use super::rows::{Row, Rows};
use super::work;
use crate::linalg::block::{Block, LANES, Matrix, dot, floats_mut};
use crate::linalg::lbfgs::Objective;
use crate::params::params;
use crate::problem::Pairs;

params! {
    /// The penalties of the augmented Lagrangian, its preconditioner, and when a row is dropped.
    pub struct Params {
        /// The penalty on a violated triple equation, for costs scaled to a root mean square of 1.
        /// A higher one makes the multipliers noisy.
        penalty: f32 = 0.8,
        /// The penalty on a violated row, as a share of `penalty`. It is lower because the rows are
        /// many and overlap.
        row_penalty: f32 = 0.4,
        /// The penalty on each equation of a pin, times the number of vertices that the equation
        /// sums over. A higher one enforces pins sooner, and makes the minimisation stiffer.
        pin_penalty: f32 = 1.0,
        /// A satisfied row is dropped if its multiplier is below this many typical steps of a
        /// multiplier, which are the penalty times the residual. A higher value keeps rounds cheap,
        /// and drops more rows that must be found again.
        min_multiplier: f32 = 2.0,
        /// A row whose multiplier is zero is kept for up to `max_age` rounds while its slack is
        /// below this value, since it may soon bind again.
        max_slack: f32 = 0.02,
        /// The most rounds for which a nearly tight row is kept with a multiplier of zero. Each row
        /// that is kept adds to the time of a gradient.
        max_age: u8 = 10,
        /// The share of the penalties' curvature that a vector meets in a typical direction, as the
        /// preconditioner assumes it.
        curvature_share: f32 = 0.6,
        /// The curvature that the preconditioner adds for each pair of vertices that a vector
        /// stands for, so that no vector takes huge steps.
        min_curvature: f32 = 0.1,
        /// The momentum and the averaging of the multipliers.
        multiplier: multiplier::Params = multiplier::Params::default(),
    }
}

pub struct Lagrangian {
    pub costs: Arc<Costs>,
    pub layers: Layers,
    /// The Gram matrix of each layer, at the point of the last gradient.
    pub grams: Vec<Matrix>,
    pub rows: Vec<Rows>,
    /// The multipliers of the triple equations, indexed by [`triple_index`].
    pub triples: Vec<Multiplier>,
    pub pins: Vec<Pin>,
    /// Below the diagonal of each layer, the prices that the costs and `triples` make.
    linear: Vec<Matrix>,
    /// The weight of a reward for vectors that are not parallel. An order that stays optimal
    /// despite that reward is optimal with room to spare.
    pub tilt: f32,
    residual: f32,
    params: Params,
}

/// How boldly the multipliers move in one round. Each field is a factor from 0 to 1, and a lower
/// one makes less noise.
pub struct Pace {
    /// The factor on the multipliers' momentum.
    pub momentum: f32,
    /// The factor on the share that the multipliers' means forget in a round.
    pub forgetting: f32,
    /// The factor on the multiplier below which a satisfied row is dropped.
    pub dropping: f32,
}

/// How near the vectors were to a solution when the multipliers moved.
pub struct Status {
    /// The plain Lagrangian with the new multipliers, as a cost. It is no bound.
    pub value: f64,
    /// The violation of all constraints, as a root mean square over the triples.
    pub residual: f32,
}

impl Lagrangian {
    pub fn new(
        costs: Arc<Costs>,
        pairs: Pairs,
        rows: Vec<Vec<Row>>,
        triples: Vec<Multiplier>,
        pins: Vec<Pin>,
        params: Params,
    ) -> Self {
        let squares = vec![short_square(costs.n); costs.n];
        let mut this = Self {
            costs,
            layers: Layers::new(pairs),
            grams: squares.clone(),
            rows: rows.into_iter().map(Rows::new).collect(),
            triples,
            pins,
            linear: squares,
            tilt: 0.0,
            residual: 0.0,
            params,
        };
        this.refresh_linear();
        this
    }

    pub fn row_count(&self) -> usize {
        self.rows.iter().map(|rows| rows.as_slice().len()).sum()
    }

    pub fn term_count(&self) -> usize {
        self.rows.iter().map(Rows::term_count).sum()
    }

    pub fn gradient_work(&self, x: &Matrix) -> u64 {
        work::gradient(self.costs.n, x.columns(), self.term_count())
    }

    /// Moves the multipliers by the residuals at the point of the last gradient.
    pub fn update(&mut self, pace: Pace) -> Status {
        let (costs, grams, mut params) = (&self.costs, &self.grams, self.params);
        params.multiplier.momentum *= pace.momentum;
        params.multiplier.memory = 1.0 - pace.forgetting * (1.0 - params.multiplier.memory);
        let negligible = pace.dropping * params.min_multiplier * params.penalty * self.residual;
        let mut rest = &mut self.triples[..];
        let by_highest =
            (0..costs.n).filter_map(|j| rest.split_off_mut(..triples(j + 1) - triples(j)));
        let layers = self.rows.par_iter_mut().zip(by_highest.collect::<Vec<_>>()).enumerate();
        let of_layer = |(j, (rows, multipliers)): (usize, (&mut Rows, &mut [Multiplier]))| {
            let term =
                |[i, k]: [usize; 2]| costs.get(j, i, k) as f64 * f64::from(grams[j].get(i, k));
            [
                [-costs.pairs(j).map(term).sum::<f64>() / costs.scale, 0.0],
                update_triples(j, grams, multipliers, &params),
                update_rows(rows, &grams[j], negligible, &params),
            ]
        };
        let parts: Vec<_> = layers.map(of_layer).collect();
        let [value, squares] =
            [0, 1].map(|at| parts.as_flattened().iter().map(|part| part[at]).sum::<f64>());
        self.residual = (squares / self.triples.len().max(1) as f64).sqrt() as f32;
        let penalty = params.pin_penalty / costs.n as f32;
        let of_pin = |pin: &mut Pin| pin.update(&grams[pin.vertex], penalty, &params.multiplier);
        let value = value + self.pins.iter_mut().map(of_pin).sum::<f64>();
        self.refresh_linear();
        Status { value: self.costs.unscale(value), residual: self.residual }
    }

    /// For each vector, about the inverse root of the curvature along it, at this `penalty`.
    ///
    /// The penalties count for little where a vector is all but parallel to the others of its layers.
    pub fn scales(&self, penalty: f32) -> Vec<f32> {
        let (n, Layers { pairs, radial, .. }) = (self.costs.n, &self.layers);
        let of_layer = |(rows, gram): (&Rows, &Matrix)| {
            let mut curvatures = vec![n as f32 / 2.0; n];
            for row in rows.as_slice().iter().filter(|row| row.multiplier.centre > 0.0) {
                let share = self.params.row_penalty * row.support.weight();
                row.support.entries().for_each(|(v, _)| curvatures[v] += share);
            }
            for (i, curvature) in curvatures.iter_mut().enumerate() {
                let spread = (1.0 - dot(gram.row(i), gram.row(i)) / (n - 1) as f32).max(0.0);
                *curvature *= spread * self.params.curvature_share * penalty;
            }
            curvatures
        };
        let curvatures: Vec<Vec<f32>> =
            self.rows.par_iter().zip(&self.grams).map(of_layer).collect();
        let of_vector = |(vector, radial): (usize, &f32)| {
            let of_pair = |[j, i]: [usize; 2]| {
                self.params.min_curvature + curvatures[j][i] + curvatures[i][j]
            };
            (radial.abs() + pairs.members(vector).map(of_pair).sum::<f32>()).sqrt().recip()
        };
        radial.iter().enumerate().map(of_vector).collect()
    }

    fn refresh_linear(&mut self) {
        self.linear.par_iter_mut().enumerate().for_each(|(j, linear)| {
            fill_linear(&self.costs, j, |triple| self.triples[triple].centre, linear);
        });
    }
}

impl Objective for Lagrangian {
    fn gradient(&mut self, x: &Matrix, scales: &[f32], gradient: &mut Matrix) {
        let Params { penalty, row_penalty, pin_penalty, .. } = self.params;
        self.layers.fill_grams(x, &mut self.grams);
        let prices = |j: usize, squares: &mut [Matrix; 2]| {
            price_triples(j, &self.grams, &self.linear[j], [penalty, self.tilt], &mut squares[0]);
            self.rows[j].price(&self.grams[j], penalty * row_penalty, &mut squares[0]);
            for pin in self.pins.iter().filter(|pin| pin.vertex == j) {
                pin.price(&self.grams[j], pin_penalty / self.costs.n as f32, &mut squares[0]);
            }
            symmetrise(squares);
            None
        };
        self.layers.gradient(x, scales, prices, gradient);
    }
}

/// Moves the multipliers of the triples whose highest vertex is `j`. Returns their part of the
/// Lagrangian, and the sum of their squared residuals.
fn update_triples(
    j: usize,
    grams: &[Matrix],
    multipliers: &mut [Multiplier],
    params: &Params,
) -> [f64; 2] {
    let (mut value, mut squares) = (0.0, 0.0);
    for ((i, k), multiplier) in (0..j).flat_map(|i| (0..i).map(move |k| (i, k))).zip(multipliers) {
        let residual = grams[j].get(i, k) + grams[i].get(j, k) + grams[k].get(j, i) - 1.0;
        let next = multiplier.step(params.penalty * residual, f32::MIN, &params.multiplier);
        value -= f64::from(next * residual);
        squares += f64::from(residual * residual);
    }
    [value, squares]
}

/// Moves the multipliers of one layer's rows, and drops satisfied rows whose multiplier is below
/// `negligible`. Returns the rows' part of the Lagrangian, and the sum of their squared residuals.
fn update_rows(rows: &mut Rows, gram: &Matrix, negligible: f32, params: &Params) -> [f64; 2] {
    let (mut value, mut squares) = (0.0, 0.0);
    rows.revise(gram, |Row { support, age, multiplier }, slack| {
        let (weight, centre) = (params.row_penalty * support.weight(), multiplier.centre);
        let next = multiplier.step(params.penalty * weight * slack, 0.0, &params.multiplier);
        value -= f64::from(next * slack);
        squares += f64::from(((next - centre) / params.penalty).powi(2) / weight);
        *age = if next > 0.0 { 0 } else { age.saturating_add(1) };
        let may_return = next == 0.0 && slack < params.max_slack && *age <= params.max_age;
        next.max(multiplier.mean) > negligible || slack < 0.0 || may_return
    });
    [value, squares]
}

/// Sets layer `j` below its diagonal to the prices that the costs and the triples' `multiplier` make.
pub fn fill_linear(
    costs: &Costs,
    j: usize,
    multiplier: impl Fn(usize) -> f32,
    linear: &mut Matrix,
) {
    let length = costs.lengths[j] as f64 / costs.scale;
    for i in (0..costs.n).filter(|&i| i != j) {
        for (k, price) in floats_mut(linear.row_mut(i))[..i].iter_mut().enumerate() {
            if k != j {
                *price = -(length * costs.weight(i, k) as f64) as f32
                    - multiplier(triple_index(j, i, k));
            }
        }
    }
}

/// Sets `prices` to a matrix that, added to its transpose, gives the derivatives by the entries of
/// layer `j`'s Gram matrix, leaving out the terms of rows and pins.
#[multiversion(targets("x86_64+avx512f+avx512vl+avx2+fma", "x86_64+avx2+fma"))]
fn price_triples(
    j: usize,
    grams: &[Matrix],
    linear: &Matrix,
    [penalty, tilt]: [f32; 2],
    prices: &mut Matrix,
) {
    for (i, other) in grams.iter().enumerate() {
        let prices = prices.row_mut(i);
        for ((price, &own), &across) in prices.iter_mut().zip(grams[j].row(i)).zip(other.row(j)) {
            *price = ((own - Block::splat(1.0)) * 0.5 + across) * penalty + own * (tilt / 2.0);
        }
        for (price, &linear) in prices.iter_mut().zip(&linear.row(i)[..i.div_ceil(LANES)]) {
            *price += linear;
        }
    }
}
