//! Starts that approximate the Fiedler vector, by smoothing random coordinates.

use fastrand::Rng;

use super::order_by;
use crate::Graph;
use crate::params::params;

params! {
    /// How long and how hard coordinates are smoothed.
    pub struct Params {
        /// The fewest sweeps of smoothing for a spectral start, which order the clusters but not
        /// the whole graph.
        min_sweeps: usize = 8,
        /// The most times that `min_sweeps` is doubled. The number is drawn for each start, so that
        /// starts vary.
        max_doublings: u32 = 4,
        /// The share of the way to its neighbours' mean that a vertex moves in a sweep. Going the
        /// whole way may oscillate.
        damping: f64 = 0.8,
    }
}

pub fn draw_sweeps(params: &Params, rng: &mut Rng) -> usize {
    params.min_sweeps << rng.u32(..=params.max_doublings)
}

pub fn smoothed_order(graph: &Graph, sweeps: usize, params: &Params, rng: &mut Rng) -> Vec<u32> {
    let mut x: Vec<f64> = (0..graph.n()).map(|_| rng.f64()).collect();
    for _ in 0..sweeps {
        for v in 0..graph.n() {
            let (mut sum, mut weight) = (0.0, f64::MIN_POSITIVE);
            for half in graph.half_edges(v) {
                sum += half.weight as f64 * x[half.head as usize];
                weight += half.weight as f64;
            }
            x[v] += params.damping * (sum / weight - x[v]);
        }
        let mean = x.iter().sum::<f64>() / x.len() as f64;
        let spread = x.iter().fold(f64::MIN_POSITIVE, |max, x| max.max((x - mean).abs()));
        x.iter_mut().for_each(|x| *x = (*x - mean) / spread);
    }
    order_by(&x)
}
