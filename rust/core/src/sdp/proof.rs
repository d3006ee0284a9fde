//! The bound, in integers.
//!
//! With integer multipliers, four times what an order adds to the base cost is at least
//! `2·constant + sᵀA s`, where `s` holds the order's signs and `A` is an integer matrix. If
//! `A − diag(d)` is positive semidefinite, `sᵀA s ≥ Σ d`. A Cholesky factorisation that completes
//! shows that, once a margin for its rounding is taken off the diagonal (Rump, 2006).

use rayon::prelude::*;

use super::block::{Matrix, dot};
use super::costs::{Costs, triple_index};
use super::lagrangian::Lagrangian;
use super::pairs::{Link, Pairs};
use super::rows::Support;
use super::{cholesky, lanczos};
use crate::Stop;

/// The bits of a typical cost or multiplier: more than single precision has.
const PRECISION: f64 = 26.0;
/// The bits of all terms together, so that every sum is exact in double precision.
const CAPACITY: f64 = 50.0;

/// Multipliers and a diagonal, with this many binary `places`, which may be negative.
#[derive(Clone, Debug, Default)]
pub struct Proof {
    pub places: i32,
    pub triples: Vec<i64>,
    /// Each row with its layer and multiplier.
    pub rows: Vec<(u8, Support, i64)>,
    /// For the pairs `(j, i)` with `i < j`, in turn. Those that share a vector add up.
    pub diagonal: Vec<i64>,
}

/// A proof that lacks only its last step, the shift of the diagonal.
pub struct Attempt<'a> {
    costs: &'a Costs,
    pairs: &'a Pairs,
    proof: Proof,
    constant: i64,
    /// The terms of `A` in each layer, by rows. They are integers.
    prices: Vec<Vec<f64>>,
    diagonal: Vec<i64>,
}

impl<'a> Attempt<'a> {
    /// Rounds the multipliers, and takes the diagonal at which `x` would be stationary.
    pub fn new(lagrangian: &'a Lagrangian, x: &Matrix) -> Self {
        let (costs, pairs) = (&*lagrangian.costs, &lagrangian.layers.pairs);
        let places = places(lagrangian);
        let unit = costs.scale * f64::from(places).exp2();
        let round = |multiplier: f32| (f64::from(multiplier) * unit).round() as i64;
        let triples: Vec<_> = lagrangian.triples.iter().map(|it| round(it.mean)).collect();
        let of_layer = |j: usize| {
            let rows = lagrangian.rows[j].as_slice().iter();
            let rows: Vec<_> = rows
                .map(|row| (j as u8, row.support, round(row.multiplier.mean)))
                .filter(|row| row.2 > 0)
                .collect();
            let (prices, constant) = layer_prices(costs, j, places, &triples, &rows);
            ((rows, prices), constant)
        };
        let ((rows, prices), constants): ((Vec<_>, Vec<_>), Vec<_>) =
            (0..costs.n).into_par_iter().map(of_layer).unzip();
        let mut attempt = Self {
            costs,
            pairs,
            constant: triples.iter().chain(&constants).sum(),
            proof: Proof { places, triples, rows: rows.concat(), diagonal: Vec::new() },
            prices,
            diagonal: Vec::new(),
        };
        let stationary = |vector| attempt.radial(vector, x).round() as i64;
        attempt.diagonal = (0..pairs.vectors()).into_par_iter().map(stationary).collect();
        attempt
    }

    /// The bound if the matrix were positive semidefinite as it stands.
    pub fn value(&self) -> f64 {
        self.costs.base as f64 + self.sum() as f64 / self.unit()
    }

    /// What making it so will take off that, at least.
    pub fn estimate_loss(&self, start: Vec<f64>, steps: usize, stop: &Stop) -> f64 {
        let least = lanczos::least_eigenvalue(|vector| self.apply(vector), start, steps, stop);
        (self.margin(0) as f64 - least).max(0.0) * self.diagonal.len() as f64 / self.unit()
    }

    /// The proof of `claim`, if lowering the diagonal as far as that allows gives one.
    pub fn prove(&self, claim: i64, stop: &Stop) -> Option<Proof> {
        // Costs are whole, so it is enough to exceed the one below.
        let needed = shifted(i128::from(claim - 1 - self.costs.base) * 4, self.proof.places) + 1;
        let size = self.diagonal.len();
        let shift =
            i64::try_from((i128::from(self.sum()) - needed).div_euclid(size as i128)).ok()?;
        if !(0..(1 << CAPACITY as u32) / size as i64).contains(&shift) {
            return None;
        }
        let raise = shift - self.margin(shift);
        let column = |vector: usize, first: usize, entries: &mut [f64]| {
            for [layer, at] in self.pairs.members(vector).flat_map(|[j, i]| [[j, i], [i, j]]) {
                let links = self.pairs.layer(layer);
                for (link, price) in links.iter().zip(self.price_row(layer, at)) {
                    if let Some(row) = (link.vector as usize).checked_sub(first) {
                        entries[row] += f64::from(link.sign * links[at].sign) * price;
                    }
                }
            }
            entries[vector - first] += (raise - self.diagonal[vector]) as f64;
        };
        cholesky::completes(size, column, stop).then(|| {
            let n = self.costs.n;
            let mut diagonal = vec![0; n * (n - 1) / 2];
            for (vector, entry) in self.diagonal.iter().enumerate() {
                let [j, i] = self.pairs.members(vector).next().expect("a member");
                diagonal[j.max(i) * (j.max(i) - 1) / 2 + j.min(i)] = entry - shift;
            }
            Proof { diagonal, ..self.proof.clone() }
        })
    }

    fn sum(&self) -> i64 {
        2 * self.constant + self.diagonal.iter().sum::<i64>()
    }

    /// What one unit of cost adds to [`Self::sum`].
    fn unit(&self) -> f64 {
        f64::from(self.proof.places + 2).exp2()
    }

    /// Eight times Rump's margin. The checker takes two, so that its factorisation ends too.
    fn margin(&self, shift: i64) -> i64 {
        let entry = |vector: usize| {
            let slots = self.pairs.members(vector).flat_map(|[j, i]| [[j, i], [i, j]]);
            let own = slots.flat_map(|[layer, at]| {
                let links = self.pairs.layer(layer);
                let terms = links.iter().zip(self.price_row(layer, at));
                let terms = terms.filter(move |(link, _)| link.vector as usize == vector);
                terms.map(move |(link, price)| f64::from(link.sign * links[at].sign) * price)
            });
            (own.sum::<f64>() + (shift - self.diagonal[vector]) as f64).abs()
        };
        let trace: f64 = (0..self.diagonal.len()).map(entry).sum();
        (4.0 * f64::EPSILON * (self.diagonal.len() + 2) as f64 * trace) as i64 + 3
    }

    fn price_row(&self, layer: usize, at: usize) -> &[f64] {
        &self.prices[layer][at * self.costs.n..][..self.costs.n]
    }

    /// The dot product of a vector of `x` with its row of `A x`.
    fn radial(&self, vector: usize, x: &Matrix) -> f64 {
        let own = x.row(vector);
        let of_slot = |[layer, at]: [usize; 2]| {
            let links = self.pairs.layer(layer);
            let term = |(link, price): (&Link, &f64)| {
                let product = dot(x.row(link.vector as usize), own);
                f64::from(link.sign * links[at].sign * product) * price
            };
            links.iter().zip(self.price_row(layer, at)).map(term).sum::<f64>()
        };
        self.pairs.members(vector).flat_map(|[j, i]| [[j, i], [i, j]]).map(of_slot).sum()
    }

    /// `(A − diag(d)) x`
    fn apply(&self, x: &[f64]) -> Vec<f64> {
        let of_layer = |(layer, prices): (usize, &Vec<f64>)| {
            let mut image = vec![0.0; self.costs.n];
            for (link, row) in self.pairs.layer(layer).iter().zip(prices.chunks(self.costs.n)) {
                let factor = f64::from(link.sign) * x[link.vector as usize];
                image.iter_mut().zip(row).for_each(|(sum, price)| *sum += factor * price);
            }
            image
        };
        let images: Vec<_> = self.prices.par_iter().enumerate().map(of_layer).collect();
        let entry = |vector: usize| {
            let members = self.pairs.members(vector).map(|[j, i]| images[j][i] - images[i][j]);
            members.sum::<f64>() - self.diagonal[vector] as f64 * x[vector]
        };
        (0..x.len()).map(entry).collect()
    }
}

/// Enough for the multipliers, and for exact costs; but no more than there is room for.
fn places(lagrangian: &Lagrangian) -> i32 {
    let costs = &lagrangian.costs;
    let triples = lagrangian.triples.iter().map(|multiplier| 3.0 * multiplier.mean.abs());
    let rows = lagrangian.rows.iter().flat_map(|rows| rows.as_slice());
    let rows = rows.map(|row| row.multiplier.mean * f32::from(row.support.size).powi(2) / 2.0);
    let mass = costs.total as f64 + costs.scale * triples.chain(rows).map(f64::from).sum::<f64>();
    (PRECISION - costs.scale.log2()).max(16.0).min(CAPACITY - mass.max(1.0).log2()).floor() as i32
}

/// The prices of the entries of layer `j`'s Gram matrix, and its part of the constant.
fn layer_prices(
    costs: &Costs,
    j: usize,
    places: i32,
    triples: &[i64],
    rows: &[(u8, Support, i64)],
) -> (Vec<f64>, i64) {
    let (n, mut constant) = (costs.n, 0);
    let mut prices = vec![0.0; n * n];
    let mut add = |i: usize, k: usize, price: f64| {
        prices[i * n + k] += price;
        prices[k * n + i] += price;
    };
    for [i, k] in costs.pairs(j) {
        let cost = shifted(costs.get(j, i, k).into(), places) as i64;
        constant += cost;
        add(i, k, -(cost + triples[triple_index(j, i, k)]) as f64);
    }
    for &(_, support, multiplier) in rows {
        constant -= multiplier * i64::from(support.constant());
        support.for_each_term(|a, b, sign| add(a, b, -f64::from(sign) * multiplier as f64));
    }
    (prices, constant)
}

/// `value · 2^places`, rounded down.
fn shifted(value: i128, places: i32) -> i128 {
    if places < 0 { value >> -places } else { value << places }
}
