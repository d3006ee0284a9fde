//! The objective: `j` between `i` and `k` costs the length of `j` times the weight of `ik`.

use crate::Graph;

pub struct Costs {
    pub n: usize,
    pub lengths: Vec<i64>,
    weights: Vec<i64>,
    /// The cost of an order if no vertex lay between the ends of any edge.
    pub base: i64,
    /// The sum of the costs of all triples, which is the most that an order can add to `base`.
    pub total: i64,
    /// The root mean square of the triples' costs, which the iteration takes for its unit of cost.
    pub scale: f64,
}

impl Costs {
    pub fn new(graph: &Graph) -> Self {
        let (n, lengths) = (graph.n(), Vec::from_iter(graph.lengths()));
        let (mut weights, mut total, total_length) = (vec![0; n * n], 0, graph.total_length());
        for (&[u, v], &weight) in graph.edges().iter().zip(graph.weights()) {
            weights[u as usize * n + v as usize] = weight;
            weights[v as usize * n + u as usize] = weight;
            total += weight * (total_length - graph.twice_min_distance([u, v]));
        }
        let mean_square = |values: &[i64]| {
            values.iter().map(|&value| (value as f64).powi(2)).sum::<f64>() / values.len() as f64
        };
        let scale = (mean_square(&weights) * mean_square(&lengths)).sqrt().max(f64::MIN_POSITIVE);
        Self { n, lengths, weights, base: graph.base_cost(), total, scale }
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

    /// The cost that a value of the scaled Lagrangian stands for.
    pub fn unscale(&self, value: f64) -> f64 {
        self.base as f64 + (self.total as f64 + self.scale * value) / 2.0
    }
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
