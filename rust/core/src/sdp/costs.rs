//! The objective: `j` between `i` and `k` costs the length of `j` times the weight of `ik`.
//!
//! Weights in proportion to the product of their ends' lengths cost the same in every order. This
//! *uniform part* is counted in the base cost, and what is left of a weight may be negative.

use crate::Graph;

/// The error that single precision causes in the Lagrangian's value, as a share of a cost that has
/// no uniform part.
const BLUR: f64 = 2e-7;

pub struct Costs {
    pub n: usize,
    pub lengths: Vec<i64>,
    weights: Vec<i64>,
    /// The multiple of the product of its ends' lengths that is taken from the weight of each pair.
    pub uniform: i64,
    /// What an order costs apart from its triples.
    pub base: i64,
    /// The sum of the costs of all triples.
    total: i64,
    /// The sum of the magnitudes of the costs of all triples.
    pub mass: i64,
    /// The root mean square of the triples' costs, which the iteration takes for its unit of cost.
    pub scale: f64,
    /// The error that single precision causes in the Lagrangian's value, as a share of the cost.
    blur: f64,
}

impl Costs {
    /// The costs of `graph`, less this `uniform` part. It must be at most [`uniform_part`] with no
    /// deviations kept, or sums could overflow.
    pub fn new(graph: &Graph, uniform: i64) -> Self {
        let (n, lengths) = (graph.n(), Vec::from_iter(graph.lengths()));
        let mean_square = |values: &[i64]| {
            values.iter().map(|&value| (value as f64).powi(2)).sum::<f64>() / values.len() as f64
        };
        // The floor is below the scale of a single edge. It serves if all weights are uniform.
        let scale_of = |weights: &[i64]| {
            (mean_square(weights) * mean_square(&lengths)).sqrt().max(1.0 / n as f64)
        };
        let (mut weights, total_length) = (weight_matrix(graph), graph.total_length());
        let whole_scale = scale_of(&weights);
        let (mut base, mut total, mut mass) = (graph.base_cost(), 0, 0);
        for i in 0..n {
            for k in 0..i {
                let part = uniform * lengths[i] * lengths[k];
                let weight = weights[i * n + k] - part;
                (weights[i * n + k], weights[k * n + i]) = (weight, weight);
                // Whichever of three vertices is in the middle, their uniform part is the same.
                base += part * lengths[..k].iter().sum::<i64>();
                total += weight * (total_length - lengths[i] - lengths[k]);
                mass += weight.abs() * (total_length - lengths[i] - lengths[k]);
            }
        }
        let scale = scale_of(&weights);
        let blur = BLUR * scale / whole_scale;
        Self { n, lengths, weights, uniform, base, total, mass, scale, blur }
    }

    pub fn weight(&self, i: usize, k: usize) -> i64 {
        self.weights[i * self.n + k]
    }

    pub fn get(&self, j: usize, i: usize, k: usize) -> i64 {
        self.lengths[j] * self.weight(i, k)
    }

    pub fn of_order(&self, order: &[u32]) -> i64 {
        let mut cost = self.base;
        for (at, &i) in order.iter().enumerate() {
            let mut between = 0;
            for &k in &order[at + 1..] {
                cost += between * self.weight(i as usize, k as usize);
                between += self.lengths[k as usize];
            }
        }
        cost
    }

    /// The pairs `[i, k]` of layer `j`, with `k < i`.
    pub fn pairs(&self, j: usize) -> impl Iterator<Item = [usize; 2]> {
        let others = move |end| (0..end).filter(move |&v| v != j);
        others(self.n).flat_map(move |i| others(i).map(move |k| [i, k]))
    }

    /// The error that single precision causes in a value of the Lagrangian near `cost`.
    pub fn blur(&self, cost: i64) -> f64 {
        self.blur * cost as f64
    }

    /// The value above which `cutoff` seems provable, as far as single precision can tell.
    pub fn threshold(&self, cutoff: i64) -> f64 {
        cutoff as f64 - self.blur(cutoff).max(1.0)
    }

    /// The cost that a value of the scaled Lagrangian stands for.
    pub fn unscale(&self, value: f64) -> f64 {
        self.base as f64 + (self.total as f64 + self.scale * value) / 2.0
    }
}

/// The multiple of the lengths' products that fits the weights of `graph` best, less this many
/// standard `deviations` of the weights from that fit. In all it weighs no more than the graph.
pub fn uniform_part(graph: &Graph, deviations: f64) -> i64 {
    let (n, weights) = (graph.n(), weight_matrix(graph));
    let sum = |term: &dyn Fn(f64, f64) -> f64| -> f64 {
        let area = |i: usize, k: usize| graph.length(i) as f64 * graph.length(k) as f64;
        let pairs = (0..n).flat_map(|i| (0..i).map(move |k| (i, k)));
        pairs.map(|(i, k)| term(weights[i * n + k] as f64, area(i, k))).sum()
    };
    let norm = sum(&|_, area| area * area);
    let fit = sum(&|weight, area| weight * area) / norm;
    let deviation = (sum(&|weight, area| (weight - fit * area).powi(2)) / norm).sqrt();
    let most = graph.total_weight() as f64 / sum(&|_, area| area);
    (fit - deviations * deviation).clamp(0.0, most) as i64
}

fn weight_matrix(graph: &Graph) -> Vec<i64> {
    let n = graph.n();
    let mut weights = vec![0; n * n];
    for (&[u, v], &weight) in graph.edges().iter().zip(graph.weights()) {
        weights[u as usize * n + v as usize] = weight;
        weights[v as usize * n + u as usize] = weight;
    }
    weights
}

/// The number of the set `{j, i, k}`, with `k < i`, among all sets of three in colex order.
#[inline]
pub fn triple_index(j: usize, i: usize, k: usize) -> usize {
    let (high, middle, low) = (j.max(i), j.clamp(k, i), j.min(k));
    triples(high) + middle * (middle - 1) / 2 + low
}

/// The number of sets of three among `n`.
#[inline]
pub fn triples(n: usize) -> usize {
    n * n.saturating_sub(1) * n.saturating_sub(2) / 6
}
