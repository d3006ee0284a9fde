//! The quadratic form that prices a cut, with weights and lengths as shares of their totals.

use crate::Graph;

/// For signs `s` that give each vertex a side, `sᵀLs` is four times the weight of the cut, and
/// `y·s` is its imbalance. Here `L` is the Laplacian, and `y` holds the lengths.
pub struct Form {
    pub graph: Graph,
    /// One unit of weight, as a share of the total weight.
    pub unit: f64,
    pub degrees: Vec<f64>,
    pub lengths: Vec<f64>,
}

impl Form {
    pub fn new(graph: Graph) -> Self {
        let (unit, total) = ((graph.total_weight() as f64).recip(), graph.total_length() as f64);
        let degree = |v| graph.half_edges(v).iter().map(|half| half.weight).sum::<i64>();
        Self {
            degrees: (0..graph.n()).map(|v| degree(v) as f64 * unit).collect(),
            lengths: graph.lengths().map(|length| length as f64 / total).collect(),
            unit,
            graph,
        }
    }

    /// The product of `L + penalty·yyᵀ` and `x`.
    pub fn apply(&self, penalty: f64, x: &[f64]) -> Vec<f64> {
        let push = penalty * self.lengths.iter().zip(x).map(|(y, x)| y * x).sum::<f64>();
        let entry = |v: usize| {
            let halves = self.graph.half_edges(v).iter();
            let pull: f64 = halves.map(|half| half.weight as f64 * x[half.head as usize]).sum();
            self.degrees[v] * x[v] - self.unit * pull + push * self.lengths[v]
        };
        (0..x.len()).map(entry).collect()
    }

    /// The cost of an order for which `sᵀLs` has this `mean` along the line.
    pub fn cost(&self, mean: f64) -> f64 {
        mean * self.graph.total_length() as f64 / (4.0 * self.unit)
    }
}
