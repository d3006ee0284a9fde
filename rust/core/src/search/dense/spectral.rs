//! A start that approximates the leading eigenvector of the matrix, with rows and columns centred.
//!
//! On similarity data it lays the items out along their main axis, from where a descent is short
//! and seldom ends in a fold.

use fastrand::Rng;
use multiversion::multiversion;
use rayon::prelude::*;

use super::matrix::{LANES, Matrix, Weights};
use crate::Stop;
use crate::search::order_by;

/// The fewest batches that are worth a thread's while.
const MIN_BATCHES: usize = 16;

/// The order of random coordinates after this many `steps` of power iteration.
pub fn order(matrix: &Matrix, steps: usize, rng: &mut Rng, stop: &Stop) -> Vec<u32> {
    let mut x: Vec<f32> = (0..matrix.n()).map(|_| rng.f32()).collect();
    for _ in (0..steps).take_while(|_| !stop.is_due()) {
        let mean = x.iter().sum::<f32>() / x.len() as f32;
        let spread = x.iter().fold(f32::MIN_POSITIVE, |max, x| max.max((x - mean).abs()));
        x.iter_mut().for_each(|x| *x = (*x - mean) / spread);
        let batches = matrix.batches.par_iter().with_min_len(MIN_BATCHES);
        x = batches.map(|weights| product(weights, &x)).collect::<Vec<_>>().into_flattened();
        x.truncate(matrix.n());
    }
    order_by(&x.into_iter().map(f64::from).collect::<Vec<_>>())
}

/// The product of a batch's rows with `x`.
#[multiversion(targets("x86_64+avx512f+avx512vl+avx2+fma", "x86_64+avx2+fma"))]
fn product(weights: &[Weights], x: &[f32]) -> [f32; LANES] {
    let mut sums = [0.0; LANES];
    for (Weights(weights), x) in weights.iter().zip(x) {
        for lane in 0..LANES {
            sums[lane] += weights[lane] as f32 * x;
        }
    }
    sums
}
