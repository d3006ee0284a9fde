//! The plain Lagrangian at the mean multipliers.
//!
//! It is a quadratic form, whose minimum over unit vectors of any rank is the best bound that these
//! multipliers give. Its gradient reads no rows and no Gram matrices, and so is cheap.

use rayon::prelude::*;

use super::costs::Costs;
use super::lagrangian::{Lagrangian, fill_linear};
use super::layers::{Layers, square, symmetrise};
use super::rows::Rows;
use crate::linalg::block::{Matrix, floats_mut};
use crate::linalg::lbfgs::Objective;

pub struct Frozen<'a> {
    costs: &'a Costs,
    layers: &'a mut Layers,
    prices: Vec<Matrix>,
    constant: f64,
}

impl<'a> Frozen<'a> {
    pub fn new(Lagrangian { costs, layers, rows, triples, pins, .. }: &'a mut Lagrangian) -> Self {
        let of_layer = |(j, rows): (usize, &Rows)| {
            let (mut squares, mut constant) = ([square(costs.n), square(costs.n)], 0.0);
            fill_linear(costs, j, |triple| triples[triple].mean, &mut squares[0]);
            for row in rows.as_slice() {
                let multiplier = row.multiplier.mean;
                constant -= f64::from(multiplier) * f64::from(row.support.constant());
                row.support.for_each_term(|a, b, sign| {
                    floats_mut(squares[0].row_mut(a))[b] -= sign * multiplier;
                });
            }
            pins.iter()
                .filter(|pin| pin.vertex == j)
                .for_each(|pin| pin.price_frozen(&mut squares[0]));
            symmetrise(&mut squares);
            let [prices, _] = squares;
            (prices, constant)
        };
        let (prices, constants): (_, Vec<_>) = rows.par_iter().enumerate().map(of_layer).unzip();
        let constant = triples.iter().map(|triple| f64::from(triple.mean)).chain(constants).sum();
        Self { costs, layers, prices, constant }
    }

    /// The value of the Lagrangian at the point of the last gradient, as a cost.
    pub fn value(&self) -> f64 {
        let radial: f64 = self.layers.radial.iter().copied().map(f64::from).sum();
        self.costs.unscale(self.constant + radial / 2.0)
    }
}

impl Objective for Frozen<'_> {
    fn gradient(&mut self, x: &Matrix, scales: &[f32], gradient: &mut Matrix) {
        self.layers.gradient(x, scales, |j, _| Some(&self.prices[j]), gradient);
    }
}
