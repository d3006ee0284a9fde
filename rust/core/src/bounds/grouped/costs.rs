//! The weights and lengths in the form that the iteration takes: without their uniform part, and
//! scaled so that the pulls on a vector are at most about 1.

use rayon::prelude::*;

use crate::Graph;
use crate::linalg::block::{LANES, Matrix, floats_mut};

/// The largest uniform part, as a multiple of the total weight. It is about 2 unless one vertex has
/// nearly all the length, and a far larger one would overflow the multipliers of a proof.
const MAX_UNIFORM: f64 = 64.0;

/// With `y` the `shares`, the weight between two vertices is `unit·matrix[i, k] + uniform·yᵢ·yₖ`.
pub struct Costs {
    graph: Graph,
    /// Each vertex's length, as a share of the total length.
    pub shares: Vec<f64>,
    /// Each vertex's length, as a multiple of the mean length.
    pub sizes: Vec<f32>,
    /// Symmetric, with a diagonal of zeros.
    pub matrix: Matrix,
    pub unit: f64,
    pub uniform: f64,
    pub total_weight: f64,
    pub total_length: f64,
    /// The half units that [`Graph::cost`] leaves out.
    pub dropped_halves: f64,
}

impl Costs {
    pub fn new(graph: Graph) -> Self {
        let (n, total_length) = (graph.n(), graph.total_length() as f64);
        let shares: Vec<_> = graph.lengths().map(|length| length as f64 / total_length).collect();
        let mut costs = Self {
            sizes: shares.iter().map(|share| (share * n as f64) as f32).collect(),
            matrix: Matrix::default(),
            unit: 1.0,
            uniform: 0.0,
            total_weight: graph.total_weight() as f64,
            total_length,
            dropped_halves: graph.dropped_halves() as f64,
            graph,
            shares,
        };
        costs.fit();
        costs
    }

    pub fn n(&self) -> usize {
        self.shares.len()
    }

    /// Calls `visit` with each neighbour of `v`, and with its weight to `v`.
    pub fn for_each_weight(&self, v: usize, mut visit: impl FnMut(usize, f64)) {
        self.graph.for_each_weight(v, |u, weight| visit(u, weight as f64));
    }

    /// The cost at which `Σ_J Y_J·⟨−matrix, H_J⟩` has this `value`, if the triples' equations hold.
    pub fn cost(&self, value: f64) -> f64 {
        let power_sum = |power: i32| self.shares.iter().map(|y| y.powi(power)).sum::<f64>();
        let uniform = self.uniform * ((1.0 + 2.0 * power_sum(3)) / 3.0 - power_sum(2));
        let quarters = 2.0 * self.total_weight + self.unit * value - uniform;
        self.total_length * quarters / 4.0 - self.dropped_halves / 2.0
    }

    /// Finds the uniform part by least squares, and fills the matrix with the rest.
    fn fit(&mut self) {
        let (n, y) = (self.n(), &self.shares);
        let moments = |i: usize| {
            let mut sums = [0.0; 2];
            self.for_each_weight(i, |k, w| sums = [sums[0] + w * y[i] * y[k], sums[1] + w * w]);
            sums
        };
        let moments: Vec<_> = (0..n).into_par_iter().map(moments).collect();
        let [overlap, squares] = [0, 1].map(|at| moments.iter().map(|it| it[at]).sum::<f64>());
        let power_sum = |power: i32| y.iter().map(|y| y.powi(power)).sum::<f64>();
        let norm = (power_sum(2).powi(2) - power_sum(4)).max(f64::MIN_POSITIVE);
        let uniform = (overlap / norm).min(MAX_UNIFORM * self.total_weight);
        // The floor keeps the unit positive if the weights are all uniform.
        let unit =
            (squares - uniform * (2.0 * overlap - uniform * norm)).max(1e-14 * squares).sqrt();
        let mut matrix = Matrix::zeros(n, n.div_ceil(LANES));
        matrix.blocks.par_chunks_mut(matrix.width).enumerate().for_each(|(i, row)| {
            let mut rest: Vec<_> = y.iter().map(|share| -uniform * y[i] * share).collect();
            rest[i] = 0.0;
            self.for_each_weight(i, |k, weight| rest[k] += weight);
            floats_mut(row).iter_mut().zip(rest).for_each(|(to, rest)| *to = (rest / unit) as f32);
        });
        (self.matrix, self.unit, self.uniform) = (matrix, unit, uniform);
    }
}
