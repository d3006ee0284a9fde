//! The equations that tie the layers together: of three groups, one lies between the others.
//!
//! With `q_J[I, M]` the product of the mean vectors of groups `I` and `M` in layer `J`, the sum
//! `q_J[I, M] + q_I[J, M] + q_M[J, I]` is 1, and a little more if the three are one group. Each layer
//! keeps the multipliers of all its triples, so that it can work alone. A multiplier thus stands in
//! three layers, whose copies agree up to rounding.

use multiversion::multiversion;
use rayon::prelude::*;

use super::costs::Costs;
use super::groups::Groups;
use crate::linalg::block::{Block, LANES, Matrix, dot, floats, floats_mut};
use crate::linalg::kernels;
use crate::sdp::multiplier;

/// The mean vector of each group in one layer, and their products.
#[derive(Clone)]
pub struct Means {
    vectors: Matrix,
    products: Matrix,
}

impl Means {
    pub fn zeros(groups: usize, width: usize) -> Self {
        Self { vectors: Matrix::zeros(padded(groups), width), products: square(groups) }
    }

    /// Takes the means of a layer's `vectors`.
    pub fn measure(&mut self, vectors: &[Block], groups: &Groups, costs: &Costs) {
        average(vectors, groups, &costs.shares, &mut self.vectors);
        let mut columns = Matrix::zeros(self.vectors.columns(), self.products.width);
        kernels::transpose(&self.vectors, &mut columns);
        kernels::multiply(&self.vectors, &columns, self.vectors.columns(), &mut self.products);
    }
}

/// A row for each vertex, with its two terms in the equation of each pair from a `sample` of groups.
/// Its third term would come from a layer of its own.
pub fn profiles(vectors: &Matrix, means: &[Means], sample: &[usize]) -> Matrix {
    let (n, count) = (vectors.height() / means.len(), sample.len());
    let mut profiles = Matrix::zeros(n, (count * (count + 1) / 2).div_ceil(LANES));
    profiles.blocks.par_chunks_mut(profiles.width).enumerate().for_each(|(v, profile)| {
        let term =
            |layer: usize, other| dot(vectors.row(layer * n + v), means[layer].vectors.row(other));
        let pairs = (0..count).flat_map(|a| (0..=a).map(move |b| (sample[a], sample[b])));
        for (entry, (first, second)) in floats_mut(profile).iter_mut().zip(pairs) {
            *entry = (term(first, second) + term(second, first)) / count as f32;
        }
    });
    profiles
}

#[multiversion(targets("x86_64+avx512f+avx512vl+avx2+fma", "x86_64+avx2+fma"))]
fn average(vectors: &[Block], groups: &Groups, shares: &[f64], means: &mut Matrix) {
    let width = means.width;
    for (group, mean) in groups.iter().zip(means.blocks.chunks_exact_mut(width)) {
        let whole = group.share.recip();
        for (at, mean) in mean.iter_mut().enumerate() {
            let mut sum = Block::default();
            for &i in &group.members {
                sum += vectors[i * width + at] * (shares[i] * whole) as f32;
            }
            *mean = sum;
        }
    }
}

/// The multipliers of one layer's triples, each kind as a square with a row and a column a group.
/// They move as a [`multiplier::Multiplier`] does.
#[derive(Clone)]
pub struct Triples {
    /// The layer's own group.
    group: usize,
    /// What the right-hand side exceeds 1 by, if the triple is three times the layer's own group.
    surplus: f32,
    centre: Matrix,
    last: Matrix,
    pub mean: Matrix,
}

impl Triples {
    pub fn zeros(group: usize, groups: &Groups, costs: &Costs) -> Self {
        let (own, zeros) = (&groups[group], square(groups.len()));
        let cubes = own.members.iter().map(|&v| (costs.shares[v] / own.share).powi(3));
        let surplus = 2.0 * cubes.sum::<f64>() as f32;
        Self { group, surplus, centre: zeros.clone(), last: zeros.clone(), mean: zeros }
    }

    /// Gives each triple the multiplier that the triple of its groups' `parents` has in `parent`.
    pub fn inherit(&mut self, parent: &Self, parents: &[usize]) {
        let own = [&mut self.centre, &mut self.last, &mut self.mean];
        for (own, old) in own.into_iter().zip([&parent.centre, &parent.last, &parent.mean]) {
            for (at, &first) in parents.iter().enumerate() {
                let entries = floats_mut(own.row_mut(at)).iter_mut();
                entries.zip(parents).for_each(|(entry, &second)| *entry = old.get(first, second));
            }
        }
    }

    /// The pull of the augmented Lagrangian on a vector of each group, for each unit of its size.
    pub fn pulls(&self, means: &[Means], groups: &Groups, penalty: f32) -> Matrix {
        let mut weighted = means[self.group].vectors.clone();
        for (mean, group) in weighted.blocks.chunks_exact_mut(weighted.width).zip(groups.iter()) {
            mean.iter_mut().for_each(|block| *block = *block * group.share as f32);
        }
        let mut pulls = Matrix::zeros(weighted.height(), weighted.width);
        kernels::multiply(&self.next(means, penalty), &weighted, groups.len(), &mut pulls);
        pulls
    }

    /// Steps each multiplier against the excess of its equation.
    pub fn step(&mut self, means: &[Means], penalty: f32, params: &multiplier::Params) {
        let next = self.next(means, penalty);
        let olds = self.last.blocks.iter().zip(&mut self.centre.blocks).zip(&mut self.mean.blocks);
        for (&next, ((&last, centre), mean)) in next.blocks.iter().zip(olds) {
            *centre = next + (next - last) * params.momentum;
            *mean = next + (*mean - next) * params.memory;
        }
        self.last = next;
    }

    /// The multipliers after a step. Entries outside the square of the groups mean nothing.
    fn next(&self, means: &[Means], penalty: f32) -> Matrix {
        let (mut others, mut next) = (square(means.len()), square(means.len()));
        for (at, layer) in means.iter().enumerate() {
            others.row_mut(at).copy_from_slice(layer.products.row(self.group));
        }
        kernels::transpose(&others, &mut next);
        let terms = [&means[self.group].products, &others, &self.centre];
        penalise(terms.map(|matrix| floats(&matrix.blocks)), penalty, floats_mut(&mut next.blocks));
        floats_mut(next.row_mut(self.group))[self.group] += penalty * self.surplus;
        next
    }
}

/// Turns the third terms of the equations, which `next` holds, into the multipliers after a step.
#[multiversion(targets("x86_64+avx512f+avx512vl+avx2+fma", "x86_64+avx2+fma"))]
fn penalise(terms: [&[f32]; 3], penalty: f32, next: &mut [f32]) {
    let [first, second, centre] = terms;
    for (((next, first), second), centre) in next.iter_mut().zip(first).zip(second).zip(centre) {
        *next = centre - penalty * (first + (second + *next) - 1.0);
    }
}

fn padded(groups: usize) -> usize {
    groups.next_multiple_of(LANES)
}

fn square(groups: usize) -> Matrix {
    Matrix::zeros(padded(groups), groups.div_ceil(LANES))
}
