//! The plain Lagrangian at the mean multipliers.
//!
//! It is a quadratic form, whose minimum over unit vectors of any rank is the best bound that these
//! multipliers give. Its gradient reads no rows and no Gram matrices, and so is cheap.

use multiversion::multiversion;
use rayon::prelude::*;

use super::costs::Costs;
use super::lagrangian::{Lagrangian, fill_linear};
use super::layers::{Layers, square, symmetrise};
use super::rows::Rows;
use super::vectors::cosine;
use crate::linalg::block::{Matrix, floats, floats_mut};
use crate::linalg::lbfgs::Objective;
use crate::problem::Link;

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

    /// The value of the Lagrangian at `x`, as a cost.
    pub fn value(&self, x: &Matrix) -> f64 {
        let of_layer = |(j, prices)| layer_value(self.layers.pairs.layer(j), prices, x);
        let values: Vec<_> = self.prices.par_iter().enumerate().map(of_layer).collect();
        self.costs.unscale(self.constant + values.iter().sum::<f64>())
    }
}

/// Half the sum of the `prices` times the entries of one layer's Gram matrix.
#[multiversion(targets("x86_64+avx512f+avx512vl+avx2+fma", "x86_64+avx2+fma"))]
fn layer_value(links: &[Link], prices: &Matrix, x: &Matrix) -> f64 {
    let mut value = 0.0;
    for (i, one) in links.iter().enumerate() {
        for (other, &price) in links[..i].iter().zip(floats(prices.row(i))) {
            let cosine = cosine(x.row(one.vector as usize), x.row(other.vector as usize));
            value += f64::from(one.sign * other.sign * price) * cosine;
        }
        value += f64::from(one.sign.abs() * prices.get(i, i)) / 2.0;
    }
    value
}

impl Objective for Frozen<'_> {
    fn gradient(&mut self, x: &Matrix, scales: &[f32], gradient: &mut Matrix) {
        self.layers.gradient(x, scales, |j, _| Some(&self.prices[j]), gradient);
    }
}
