//! Starts that approximate the Fiedler vector, by smoothing random coordinates.

use fastrand::Rng;

use super::order_by;
use crate::Graph;

/// The share of the way to its neighbours' mean that a vertex moves; less than all, so that
/// bipartite graphs do not oscillate.
const DAMPING: f64 = 0.8;

pub fn smoothed_order(graph: &Graph, sweeps: usize, rng: &mut Rng) -> Vec<u32> {
    let mut x: Vec<f64> = (0..graph.n()).map(|_| rng.f64()).collect();
    for _ in 0..sweeps {
        for v in 0..graph.n() {
            let (mut sum, mut weight) = (0.0, f64::MIN_POSITIVE);
            for half in graph.half_edges(v) {
                sum += half.weight as f64 * x[half.head as usize];
                weight += half.weight as f64;
            }
            x[v] += DAMPING * (sum / weight - x[v]);
        }
        let mean = x.iter().sum::<f64>() / x.len() as f64;
        let spread = x.iter().fold(f64::MIN_POSITIVE, |most, x| most.max((x - mean).abs()));
        x.iter_mut().for_each(|x| *x = (*x - mean) / spread);
    }
    order_by(&x)
}
