//! The objective: `j` between `i` and `k` costs the length of `j` times the weight of `ik`.

use crate::Graph;

/// The error that single precision causes in the Lagrangian's value, as a share of a cost that has
/// no uniform part.
const BLUR: f64 = 2e-7;

#[derive(Clone)]
pub struct Costs {
    pub n: usize,
    pub lengths: Vec<i64>,
    weights: Vec<i64>,
    /// The cost of an order if no vertex lay between the ends of any edge.
    pub base: i64,
    /// The sum of the costs of all triples, which is the most that an order can add to `base`.
    pub total: i64,
    /// The uniform part of the weights, as a multiple of the product of their ends' lengths. It
    /// costs the same in every order, and the iteration leaves it out.
    pub uniform: f64,
    /// The root mean square of the triples' costs without the uniform part, which the iteration
    /// takes for its unit of cost.
    pub scale: f64,
    /// The cost that the value 0 of the scaled Lagrangian stands for.
    origin: f64,
    /// The error that single precision causes in the Lagrangian's value, as a share of the cost.
    blur: f64,
}

impl Costs {
    /// The costs of `graph`. The uniform part is chosen so that the mean of what is left of the
    /// weights is at most `kept_deviations` times their standard deviation.
    pub fn new(graph: &Graph, kept_deviations: f64) -> Self {
        let (n, lengths) = (graph.n(), Vec::from_iter(graph.lengths()));
        let (mut weights, mut total, total_length) = (vec![0; n * n], 0, graph.total_length());
        for (&[u, v], &weight) in graph.edges().iter().zip(graph.weights()) {
            weights[u as usize * n + v as usize] = weight;
            weights[v as usize * n + u as usize] = weight;
            total += weight * (total_length - graph.twice_min_distance([u, v]));
        }
        let base = graph.base_cost();
        let costs = Self { n, lengths, weights, base, total, uniform: 0.0, scale: 1.0, origin: 0.0, blur: BLUR };
        let uniform = costs.uniform_part(kept_deviations);
        costs.with_uniform(uniform)
    }

    /// The multiple of the lengths' products that fits the weights best, less this many standard
    /// `deviations` of the weights from that fit. It is not negative.
    fn uniform_part(&self, deviations: f64) -> f64 {
        let sum = |term: &dyn Fn(f64, f64) -> f64| -> f64 {
            let pairs = (0..self.n).flat_map(|i| (0..i).map(move |k| (i, k)));
            pairs.map(|(i, k)| term(self.weight(i, k) as f64, self.area(i, k))).sum()
        };
        let norm = sum(&|_, area| area * area);
        let fit = sum(&|weight, area| weight * area) / norm;
        let deviation = (sum(&|weight, area| (weight - fit * area).powi(2)) / norm).sqrt();
        (fit - deviations * deviation).max(0.0)
    }

    /// The same costs, scaled for an iteration that leaves out this `uniform` part.
    pub fn with_uniform(mut self, uniform: f64) -> Self {
        self.uniform = uniform;
        self.scale = self.scale_without(uniform);
        self.blur = BLUR * self.scale / self.scale_without(0.0);
        let volume: f64 = self.volumes().sum();
        self.origin = self.base as f64 + (self.total as f64 - uniform * volume) / 2.0;
        self
    }

    /// The [`Self::scale`] that goes with this `uniform` part.
    fn scale_without(&self, uniform: f64) -> f64 {
        let n = self.n;
        let pairs = (0..n).flat_map(|i| (0..n).map(move |k| (i, k))).filter(|(i, k)| i != k);
        let rests = pairs.map(|(i, k)| self.weight(i, k) as f64 - uniform * self.area(i, k));
        let weights = rests.map(|rest| rest.powi(2)).sum::<f64>() / (n * n) as f64;
        let lengths = self.lengths.iter().map(|&it| (it as f64).powi(2)).sum::<f64>() / n as f64;
        // The floor is below the scale of a single edge. It serves if all weights are uniform.
        (weights * lengths).sqrt().max(1.0 / n as f64)
    }

    fn area(&self, i: usize, k: usize) -> f64 {
        self.lengths[i] as f64 * self.lengths[k] as f64
    }

    /// For each set of three vertices in colex order, the product of their lengths. The uniform
    /// part costs that many times [`Self::uniform`], whichever of the three is in the middle.
    pub fn volumes(&self) -> impl Iterator<Item = f64> {
        let below = move |j| (0..j).flat_map(move |i| (0..i).map(move |k| (j, i, k)));
        (0..self.n).flat_map(below).map(|(j, i, k)| self.lengths[j] as f64 * self.area(i, k))
    }

    /// The weight of `ik` without its uniform part. It may be negative.
    pub fn varying(&self, i: usize, k: usize) -> f64 {
        self.weight(i, k) as f64 - self.uniform * self.area(i, k)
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
        self.origin + self.scale * value / 2.0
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
