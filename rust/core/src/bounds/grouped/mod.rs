//! The bound by groups of layers: the semidefinite relaxation, averaged over groups of vertices.
//!
//! Seen from a vertex, each other vertex has a side. The products of those sides, averaged over the
//! members of a group, form the group's *layer*: a semidefinite matrix with a unit diagonal, which is
//! kept as the products of unit vectors. The cost is linear in the layers. Equations for each three
//! groups tie them together, and rows cut off what no mixture of orders gives.
//!
//! An augmented Lagrangian moves the vectors and the multipliers. Nothing has to converge: any
//! multipliers prove a bound, with one factorisation of order `n` for each group. Groups can be split
//! at any time, and nothing that has been reached is lost by it.

mod costs;
mod groups;
mod lagrangian;
mod proof;
#[cfg(test)]
mod tests;
mod triples;

use fastrand::Rng;

use crate::bounds::rows::{self, separation};
use crate::linalg::block::{LANES, Matrix};
use crate::linalg::lbfgs::{self, Lbfgs};
use crate::linalg::mixing;
use crate::params::params;
use crate::{Graph, Stop, team};
use costs::Costs;
use groups::Groups;
use lagrangian::Lagrangian;
pub use proof::Proof;

/// The most vertices of a graph, since a row stores a vertex and its sign in 16 bits.
pub const MAX_VERTICES: usize = 1 << 15;

params! {
    /// The tuning values of a [`GroupedRelaxation`].
    pub struct Params {
        /// The L-BFGS steps between two steps of the multipliers. Fewer save time, and leave noise
        /// in the multipliers, which the proof pays for.
        steps: usize = 12,
        /// The length of the random vector that is added to each first vector, which is 1 or −1 on
        /// one axis, by the vertex's side of the group in the given order.
        first_noise: f32 = 1.0,
        /// The length of the random vector that is added to each vector when the rank grows, since
        /// the gradient alone never leaves the old dimensions.
        widening_noise: f32 = 0.1,
        /// The penalties, and how groups are split.
        lagrangian: lagrangian::Params = lagrangian::Params::default(),
        /// The memory and the line search of L-BFGS.
        lbfgs: lbfgs::Params = lbfgs::Params::default(),
        /// How hard violated rows are sought.
        separation: separation::Params = separation::Params::default(),
        /// How closely a proof approaches the bound that its multipliers allow.
        proof: mixing::Params = mixing::Params::default(),
    }
}

/// A lower bound on the cost of all orders of a dense graph. It ignores placement rules.
///
/// ```
/// use lapbtw_core::bounds::grouped::{GroupedRelaxation, Params};
/// use lapbtw_core::{Graph, Stop};
///
/// let edges = vec![[0, 1], [0, 2], [0, 3], [1, 2], [1, 3], [2, 3]];
/// let graph = Graph::new(4, edges, vec![3, 2, 1, 3, 2, 3]);
/// let cost = graph.cost(&[0, 1, 2, 3]);
/// let mut relaxation = GroupedRelaxation::new(graph, &[0, 1, 2, 3], 4, 0, Params::default());
/// for _ in 0..20 {
///     relaxation.round(3, &Stop::never());
/// }
/// assert_eq!(relaxation.prove(&Stop::never()).unwrap().bound, cost);
/// ```
pub struct GroupedRelaxation {
    lagrangian: Lagrangian,
    /// The unit vectors of all layers, one layer after the other.
    vectors: Matrix,
    lbfgs: Lbfgs,
    params: Params,
    rng: Rng,
}

impl GroupedRelaxation {
    /// The relaxation of `graph`, which must have an edge, with up to `count` groups that are runs of
    /// `order`. Any order gives a valid bound, and a good order a good one.
    pub fn new(graph: Graph, order: &[u32], count: usize, seed: u64, params: Params) -> Self {
        assert!(graph.n() <= MAX_VERTICES);
        let (costs, mut rng) = (Costs::new(graph), Rng::with_seed(seed));
        let groups = Groups::runs(order, count, &costs.shares);
        let (mut vectors, owners) = (Matrix::zeros(groups.len() * costs.n(), 1), groups.owners());
        for (group, layer) in vectors.blocks.chunks_mut(costs.n()).enumerate() {
            for (vector, owner) in layer.iter_mut().zip(&owners) {
                vector.0[0] = f32::from(owner.cmp(&group) as i8);
            }
        }
        mixing::shake(&mut vectors, params.first_noise, &mut rng);
        let lagrangian = Lagrangian::new(costs, groups, 1, params.lagrangian);
        Self { lagrangian, vectors, lbfgs: Lbfgs::new(params.lbfgs), params, rng }
    }

    pub fn row_count(&self) -> usize {
        self.lagrangian.row_count()
    }

    /// The cost of the vectors after the last round. It is no bound, but tends to the best one that
    /// these groups and rows allow.
    pub fn value(&self) -> f64 {
        self.lagrangian.value()
    }

    /// Moves the vectors and then the multipliers. Looks for violated rows of up to
    /// `max_row_size` vertices first.
    pub fn round(&mut self, max_row_size: usize, stop: &Stop) {
        let Self { lagrangian, vectors, lbfgs, params, rng } = self;
        team::awake(|| {
            if max_row_size >= 3 {
                lagrangian.renew_rows(vectors, max_row_size, &params.separation, rng, stop);
            }
            let scales = lagrangian.scales();
            lbfgs.minimise(lagrangian, vectors, &scales, params.steps, stop);
            lagrangian.step_multipliers(vectors);
        });
    }

    /// Splits groups until there are `count`, and lets the vectors grow to about `rank` entries.
    /// Neither number ever falls. The last round tells how to split them.
    pub fn refine(&mut self, count: usize, rank: usize) {
        let (n, old) = (self.lagrangian.costs.n(), &self.vectors);
        let width = rank.div_ceil(LANES).clamp(old.width, rows::MAX_WIDTH);
        self.lbfgs = Lbfgs::new(self.params.lbfgs);
        let parents = self.lagrangian.refine(old, count, width);
        let mut vectors = Matrix::zeros(parents.len() * n, width);
        for (at, vector) in vectors.blocks.chunks_mut(width).enumerate() {
            vector[..old.width].copy_from_slice(old.row(parents[at / n] * n + at % n));
        }
        if width > old.width {
            mixing::shake(&mut vectors, self.params.widening_noise, &mut self.rng);
        }
        self.vectors = vectors;
    }

    /// Proves a bound from the multipliers as they are, unless `stop` falls due first. Later rounds
    /// do not depend on whether it was called. It takes `8n²` bytes for each thread.
    pub fn prove(&self, stop: &Stop) -> Option<Proof> {
        let mut rng = self.rng.clone();
        proof::prove(&self.lagrangian, &self.vectors, &self.params.proof, &mut rng, stop)
    }
}
