//! The unit vectors: random ones, a change of their rank, and orders read from them.

use fastrand::Rng;

use super::costs::Costs;
use crate::linalg::block::{Block, LANES, Matrix, dot, floats_mut};
use crate::linalg::kernels::{multiply, transpose};
use crate::linalg::lbfgs::normalise;
use crate::problem::Pairs;

/// Moves each vector by about `distance`, at random, and makes it a unit vector.
pub fn perturb(x: &mut Matrix, distance: f32, rng: &mut Rng) {
    let range = distance * (12.0 / x.columns() as f32).sqrt();
    for vector in x.blocks.chunks_exact_mut(x.width) {
        floats_mut(vector).iter_mut().for_each(|entry| *entry += range * (rng.f32() - 0.5));
        normalise(vector);
    }
}

/// The cosine between two unit vectors. Unlike their dot product, it is all the more precise the
/// nearer they are to parallel or opposite, even though their norms are rounded.
#[inline(always)]
pub fn cosine(a: &[Block], b: &[Block]) -> f64 {
    let (sign, mut squares) = (1.0_f32.copysign(dot(a, b)), Block::default());
    for (&a, &b) in a.iter().zip(b) {
        let difference = a - b * sign;
        squares += difference * difference;
    }
    f64::from(sign) * (1.0 - f64::from(squares.sum()) / 2.0)
}

/// The vectors in their principal axes, longest first, and the mean square along each.
pub fn principal_axes(x: &Matrix) -> (Matrix, Vec<f32>) {
    let (height, rank) = (x.height(), x.columns());
    let mut transposed = Matrix::zeros(rank, height.div_ceil(LANES));
    let mut padded = x.clone();
    padded.blocks.resize(transposed.columns() * x.width, Block::default());
    transpose(&padded, &mut transposed);
    let mut moments = Matrix::zeros(rank, x.width);
    multiply(&transposed, &padded, height, &mut moments);
    let (axes, squares) = eigenvectors(moments);
    let mut turned = padded.clone();
    multiply(&padded, &axes, rank, &mut turned);
    turned.blocks.truncate(x.blocks.len());
    (turned, squares.iter().map(|square| square / height as f32).collect())
}

/// The eigenvectors of a positive semidefinite matrix, as columns, and its eigenvalues, greatest
/// first. Jacobi's one-sided method rotates pairs of rows until all are orthogonal.
fn eigenvectors(mut matrix: Matrix) -> (Matrix, Vec<f32>) {
    const SWEEPS: usize = 5;
    let size = matrix.height();
    let mut axes = Matrix::zeros(size, matrix.width);
    (0..size).for_each(|at| floats_mut(axes.row_mut(at))[at] = 1.0);
    for (a, b) in
        (0..SWEEPS).flat_map(|_| (0..size).flat_map(|a| (a + 1..size).map(move |b| (a, b))))
    {
        let [aa, ab, bb] = [(a, a), (a, b), (b, b)].map(|(a, b)| dot(matrix.row(a), matrix.row(b)));
        // This angle also puts the longer row first.
        let (sin, cos) = ((2.0 * ab).atan2(aa - bb) / 2.0).sin_cos();
        for rows in [&mut matrix, &mut axes] {
            for at in 0..rows.width {
                let (first, second) = (rows.row(a)[at], rows.row(b)[at]);
                rows.row_mut(a)[at] = first * cos + second * sin;
                rows.row_mut(b)[at] = second * cos - first * sin;
            }
        }
    }
    let values = (0..size).map(|at| dot(matrix.row(at), matrix.row(at)).sqrt()).collect();
    transpose(&axes, &mut matrix);
    (matrix, values)
}

/// The vectors cut or padded to `width` blocks, which leaves them to be normalised.
pub fn resized(x: &Matrix, width: usize) -> Matrix {
    let (mut result, kept) = (Matrix::zeros(x.height(), width), width.min(x.width));
    (0..x.height()).for_each(|at| result.row_mut(at)[..kept].copy_from_slice(&x.row(at)[..kept]));
    result
}

/// Turns the vectors towards the `signs` of an order, and keeps this `share` of their deviation.
pub fn pull_towards(x: &mut Matrix, signs: &[f32], share: f32) {
    let mut axis = vec![Block::default(); x.width];
    for (vector, &sign) in x.blocks.chunks_exact(x.width).zip(signs) {
        axis.iter_mut().zip(vector).for_each(|(sum, &block)| *sum += block * sign);
    }
    normalise(&mut axis);
    for (vector, &sign) in x.blocks.chunks_exact_mut(x.width).zip(signs) {
        let along = sign - share * dot(vector, &axis);
        vector
            .iter_mut()
            .zip(&axis)
            .for_each(|(block, &axis)| *block = *block * share + axis * along);
        normalise(vector);
    }
}

/// The components of the vectors along a random direction.
pub fn project(x: &Matrix, rng: &mut Rng) -> Vec<f32> {
    let mut normal = vec![Block::default(); x.width];
    floats_mut(&mut normal).fill_with(|| (0..4).map(|_| rng.f32() - 0.5).sum());
    x.blocks.chunks_exact(x.width).map(|vector| dot(vector, &normal)).collect()
}

/// Cuts the vectors with a random hyperplane, and sorts the vertices by what lies to their left.
pub fn round(x: &Matrix, pairs: &Pairs, costs: &Costs, rng: &mut Rng) -> Vec<u32> {
    let sides = project(x, rng);
    let balance = |&j: &u32| -> i64 {
        let links = pairs.layer(j as usize).iter().zip(&costs.lengths);
        links
            .map(|(link, length)| {
                (link.sign * sides[link.vector as usize].signum()) as i64 * length
            })
            .sum()
    };
    let mut order: Vec<u32> = (0..costs.n as u32).collect();
    order.sort_by_cached_key(balance);
    order
}
