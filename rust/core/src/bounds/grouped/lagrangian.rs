//! The augmented Lagrangian of the layers, as a function of their unit vectors.
//!
//! Layer `J` has the rows `J·n..(J + 1)·n` of the matrix of vectors, and counts by its group's share
//! of the length. The *pull* on a vector is minus half the gradient, without that share.

use fastrand::Rng;
use multiversion::multiversion;
use rayon::prelude::*;

use super::costs::Costs;
use super::groups::{self, Groups};
use super::triples::{self, Means, Triples};
use crate::bounds::rows::{self, Row, separation};
use crate::linalg::block::{Block, Matrix, dot, floats_mut};
use crate::linalg::lbfgs::Objective;
use crate::linalg::stacked;
use crate::params::params;
use crate::sdp::multiplier;
use crate::{Stop, team};

params! {
    /// The penalties of the augmented Lagrangian. Each is a multiple of the *stiffness*, the mean
    /// pull on a vector. A higher penalty moves its multipliers faster, and makes the vectors harder
    /// to move, so that the proof lags.
    pub struct Params {
        /// The penalty on the equations of the triples.
        triple_penalty: f32 = 1.0,
        /// The penalty on a row of three vertices.
        row_penalty: f32 = 0.015,
        /// The curvature that each vector is assumed to meet beyond its own pull, as a multiple of
        /// the stiffness. It keeps weakly held vectors from taking wild steps.
        base_curvature: f32 = 5.0,
        /// The momentum and the averaging of the multipliers.
        multiplier: multiplier::Params = multiplier::Params { momentum: 0.5, memory: 0.75 },
        /// The share of a multiplier's running mean that is kept while there are no rows. Those
        /// stages are short, and a long memory would hold on to the first zeros.
        early_memory: f32 = 0.3,
        /// Which groups are split first, and where.
        groups: groups::Params = groups::Params::default(),
    }
}

/// The constraints of one group's layer, with their multipliers.
pub struct Layer {
    pub triples: Triples,
    pub rows: Vec<Row>,
    /// How firmly each vector was held at the last gradient: its pull along itself.
    holds: Vec<f32>,
    /// The layer's value without any multiplier at the last gradient, `⟨−matrix, H⟩`.
    value: f32,
}

pub struct Lagrangian {
    pub costs: Costs,
    pub groups: Groups,
    pub layers: Vec<Layer>,
    means: Vec<Means>,
    stiffness: f32,
    params: Params,
}

impl Lagrangian {
    /// The Lagrangian without rows or multipliers, for vectors of `width` blocks.
    pub fn new(costs: Costs, groups: Groups, width: usize, params: Params) -> Self {
        let stiffness = (costs.n() as f32).sqrt().recip();
        let layer = |group| Layer {
            triples: Triples::zeros(group, &groups, &costs),
            rows: Vec::new(),
            holds: vec![stiffness; costs.n()],
            value: 0.0,
        };
        let layers = (0..groups.len()).map(layer).collect();
        let means = vec![Means::zeros(groups.len(), width); groups.len()];
        Self { costs, groups, layers, means, stiffness, params }
    }

    /// Splits groups until there are `count`, and changes to vectors of `width` blocks. Each layer
    /// starts with the multipliers of its parent, so that they prove the same bound as before.
    /// Returns those parents. The last gradient must have been taken at these `vectors`.
    pub fn refine(&mut self, vectors: &Matrix, count: usize, width: usize) -> Vec<usize> {
        let (shares, params) = (&self.costs.shares, &self.params.groups);
        let profiles = triples::profiles(vectors, &self.means, &self.groups.sample(params.sample));
        let (groups, parents) = self.groups.refined(count, &profiles, shares, params);
        let layer = |(group, &parent): (usize, &usize)| {
            let (parent, mut triples) =
                (&self.layers[parent], Triples::zeros(group, &groups, &self.costs));
            triples.inherit(&parent.triples, &parents);
            Layer { triples, rows: parent.rows.clone(), holds: parent.holds.clone(), ..*parent }
        };
        self.layers = parents.par_iter().enumerate().map(layer).collect();
        self.means = vec![Means::zeros(groups.len(), width); groups.len()];
        self.groups = groups;
        parents
    }

    /// The cost of the vectors at the last gradient. It is no bound, but tends to the best one.
    pub fn value(&self) -> f64 {
        let terms = self.layers.iter().zip(self.groups.iter());
        self.costs.cost(terms.map(|(layer, group)| group.share * f64::from(layer.value)).sum())
    }

    pub fn row_count(&self) -> usize {
        self.layers.iter().map(|layer| layer.rows.len()).sum()
    }

    /// For each vector, about the inverse root of the curvature that it meets.
    pub fn scales(&self) -> Vec<f32> {
        let base = self.params.base_curvature * self.stiffness;
        let mut scales = Vec::with_capacity(self.layers.len() * self.costs.n());
        for (layer, group) in self.layers.iter().zip(self.groups.iter()) {
            let scale = |hold: &f32| ((hold.abs() + base) * group.share as f32).sqrt().recip();
            scales.extend(layer.holds.iter().map(scale));
        }
        scales
    }

    /// Steps all multipliers. The last gradient must have been taken at these `vectors`.
    pub fn step_multipliers(&mut self, vectors: &Matrix) {
        let (triple_penalty, row_penalty) = (self.triple_penalty(), self.row_penalty());
        let (size, usual) = (self.costs.n() * vectors.width, self.params.multiplier);
        let memory = if self.row_count() == 0 { self.params.early_memory } else { usual.memory };
        let params = &multiplier::Params { memory, ..usual };
        team::for_each(self.layers.iter_mut().zip(vectors.blocks.chunks(size)), |(layer, own)| {
            layer.triples.step(&self.means, triple_penalty, params);
            rows::step(&mut layer.rows, own, vectors.width, row_penalty, params);
        });
        // Rows hold their vectors ever more firmly, which must not feed back into their penalty.
        if self.row_count() == 0 {
            let holds = self.layers.iter().flat_map(|layer| &layer.holds);
            let mean = holds.map(|hold| hold.abs()).sum::<f32>() / vectors.height() as f32;
            self.stiffness = mean.max(1e-3 / self.costs.n() as f32);
        }
    }

    /// Drops the rows that have no use, and adds some of up to `max_size` vertices that the
    /// `vectors` violate.
    pub fn renew_rows(
        &mut self,
        vectors: &Matrix,
        max_size: usize,
        params: &separation::Params,
        rng: &mut Rng,
        stop: &Stop,
    ) {
        let (size, penalty) = (self.costs.n() * vectors.width, self.row_penalty());
        let rngs: Vec<_> = self.layers.iter().map(|_| rng.fork()).collect();
        let layers = self.layers.iter_mut().zip(vectors.blocks.chunks(size)).zip(rngs);
        team::for_each(layers, |((layer, own), mut rng)| {
            if !stop.is_due() {
                separation::renew(
                    &mut layer.rows,
                    own,
                    vectors.width,
                    max_size,
                    penalty,
                    params,
                    &mut rng,
                );
            }
        });
    }

    /// The matrix `P` for which the layer of `group` has the value `⟨−P, H⟩` when its multipliers are
    /// frozen at their running means. Its diagonal is taken out, and returned beside it.
    pub fn frozen_pulls(&self, group: usize) -> (Matrix, Vec<f32>) {
        let Self { costs, groups, layers, .. } = self;
        let (layer, mut pulls) = (&layers[group], costs.matrix.clone());
        let owners = groups.owners();
        for (at, group) in groups.iter().enumerate() {
            let to = |(&owner, &share): (_, &f64)| layer.triples.mean.get(at, owner) * share as f32;
            let common: Vec<_> = owners.iter().zip(&costs.shares).map(to).collect();
            for &i in &group.members {
                let entries = floats_mut(pulls.row_mut(i)).iter_mut().zip(&common);
                entries.for_each(|(entry, common)| *entry += costs.sizes[i] * common);
            }
        }
        let own_pulls = rows::freeze(&layer.rows, &mut pulls);
        (pulls, own_pulls)
    }

    fn triple_penalty(&self) -> f32 {
        self.params.triple_penalty * self.stiffness
    }

    fn row_penalty(&self) -> f32 {
        self.params.row_penalty * self.stiffness
    }
}

impl Objective for Lagrangian {
    fn gradient(&mut self, x: &Matrix, scales: &[f32], gradient: &mut Matrix) {
        let (triple_penalty, row_penalty) = (self.triple_penalty(), self.row_penalty());
        let Self { costs, groups, layers, means, .. } = self;
        let (n, width) = (costs.n(), x.width);
        let (size, together) = (n * width, stacked::BEST_WIDTH.div_ceil(width));
        team::for_each(means.iter_mut().zip(x.blocks.chunks(size)), |(means, vectors)| {
            means.measure(vectors, groups, costs);
        });
        let tasks = layers.chunks_mut(together).zip(gradient.blocks.chunks_mut(together * size));
        team::for_each(tasks.enumerate(), |(task, (layers, pulls))| {
            let stack = &x.blocks[task * together * size..][..pulls.len()];
            stacked::multiply(&costs.matrix, 0, stack, width, pulls);
            let parts = layers.iter_mut().zip(stack.chunks(size).zip(pulls.chunks_mut(size)));
            for (at, (layer, (vectors, pulls))) in (task * together..).zip(parts) {
                let by_group = layer.triples.pulls(means, groups, triple_penalty);
                layer.value = -add_by_group(&by_group, groups, &costs.sizes, vectors, pulls);
                rows::add_pulls(&layer.rows, vectors, width, row_penalty, pulls);
                let factor = -groups[at].share as f32;
                project(vectors, factor, &scales[at * n..][..n], pulls, &mut layer.holds);
            }
        });
    }
}

/// Adds its group's pull to each of the `pulls`, times the vertex's size. Returns the product of the
/// `vectors` with the pulls as they were before.
#[multiversion(targets("x86_64+avx512f+avx512vl+avx2+fma", "x86_64+avx2+fma"))]
fn add_by_group(
    by_group: &Matrix,
    groups: &Groups,
    sizes: &[f32],
    vectors: &[Block],
    pulls: &mut [Block],
) -> f32 {
    let (product, width) = (dot(vectors, pulls), by_group.width);
    for (at, group) in groups.iter().enumerate() {
        for &i in &group.members {
            for (pull, &common) in pulls[i * width..].iter_mut().zip(by_group.row(at)) {
                *pull += common * sizes[i];
            }
        }
    }
    product
}

/// Splits each pull into its entry of `holds`, along its vector, and the rest. That stays in `pulls`,
/// times `factor` and the vector's entry of `scales`.
#[multiversion(targets("x86_64+avx512f+avx512vl+avx2+fma", "x86_64+avx2+fma"))]
fn project(vectors: &[Block], factor: f32, scales: &[f32], pulls: &mut [Block], holds: &mut [f32]) {
    let width = vectors.len() / holds.len();
    let pairs = vectors.chunks_exact(width).zip(pulls.chunks_exact_mut(width));
    for ((vector, pull), (hold, scale)) in pairs.zip(holds.iter_mut().zip(scales)) {
        *hold = dot(vector, pull);
        for (pull, &block) in pull.iter_mut().zip(vector) {
            *pull = (*pull - block * *hold) * (factor * scale);
        }
    }
}
