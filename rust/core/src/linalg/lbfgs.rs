//! L-BFGS on a product of spheres, in single precision: each row of the matrix of variables is a
//! unit vector.
//!
//! The two-loop recursion runs on dot products alone, so that a step passes over memory twice. The
//! line search looks at slopes and not at values, which rounding would blur.

use std::collections::VecDeque;

use multiversion::multiversion;

use crate::linalg::block::{Block, Matrix, dot};
use crate::params::params;
use crate::{Stop, team};

params! {
    /// The memory and the line search of L-BFGS.
    pub struct Params {
        /// The number of past steps from which the curvature is estimated. More cost more memory
        /// traffic than they save in steps.
        memory: usize = 3,
        /// The farthest that a unit vector may move along its tangent in one step, since slopes say
        /// little about distant points.
        max_turn: f64 = 1.0,
        /// A step is shortened if it ends uphill, with a slope of more than this share of the
        /// downhill slope at its start. A lower share gives better steps for more gradients.
        max_overshoot: f64 = 0.8,
    }
}

/// The number of vectors that a thread takes at once. It is fixed, so that sums come out the same
/// with any number of threads.
pub const CHUNK: usize = 128;

/// A smooth function of unit vectors, of which only the gradient is needed.
pub trait Objective {
    /// Sets each row of `gradient` to the part of the function's gradient that is tangent to the
    /// sphere at that row of `x`, times that row's entry of `scales`.
    fn gradient(&mut self, x: &Matrix, scales: &[f32], gradient: &mut Matrix);
}

/// A step, and the change of the gradient over it.
struct Correction {
    direction: Matrix,
    length: f64,
    change: Matrix,
    /// The dot products of `direction` and of `change` with the current gradient.
    with_gradient: [f64; 2],
    /// The dot products of `direction` and of `change` with the `change` of this correction and of
    /// each later one.
    with_changes: Vec<[f64; 2]>,
}

pub struct Lbfgs {
    /// The estimate of the inverse curvature from which the two-loop recursion starts.
    step_size: f64,
    history: VecDeque<Correction>,
    spare: Vec<Matrix>,
    params: Params,
}

impl Lbfgs {
    pub fn new(params: Params) -> Self {
        Self { step_size: 1.0, history: VecDeque::new(), spare: Vec::new(), params }
    }

    /// Moves the unit vectors `x` downhill for about this many `steps`, and returns the number of
    /// gradients taken. The last gradient is taken at the final `x`. `scales` precondition the
    /// problem: for each vector, about the inverse root of the curvature that it meets.
    ///
    /// What earlier calls have learnt of the curvature is kept, which suits an objective that
    /// changes little between calls. `x` must keep its shape from call to call.
    pub fn minimise(
        &mut self,
        objective: &mut impl Objective,
        x: &mut Matrix,
        scales: &[f32],
        steps: usize,
        stop: &Stop,
    ) -> usize {
        let (mut gradient, mut trial) = (self.buffer(x), self.buffer(x));
        objective.gradient(x, scales, &mut gradient);
        let mut history = std::mem::take(&mut self.history);
        let mut others = vec![&gradient];
        others.extend(history.iter().flat_map(|it| [&it.direction, &it.change]));
        let products = dots(&gradient, &others);
        let (mut count, mut norm) = (1, products[0]);
        history
            .iter_mut()
            .zip(products[1..].as_chunks().0)
            .for_each(|(old, &now)| old.with_gradient = now);
        while count <= steps && norm > 1e-24 && !stop.is_due() {
            let (mut direction, mut next) = (self.buffer(x), self.buffer(x));
            let (terms, slope) = self.direction(&history, &gradient, norm);
            let longest = combine(&terms, x, scales, &mut direction, &mut trial);
            let mut length = (self.params.max_turn / longest).min(1.0);
            let products = loop {
                if length < 1.0 {
                    let mut step = self.buffer(x);
                    combine(&[(length as f32, &direction)], x, scales, &mut step, &mut trial);
                    self.spare.push(step);
                }
                objective.gradient(&trial, scales, &mut next);
                count += 1;
                let mut others = vec![&direction, &next, &gradient];
                others.extend(history.iter().flat_map(|it| [&it.direction, &it.change]));
                let products = dots(&next, &others);
                if products[0] <= -self.params.max_overshoot * slope || length < 1e-6 {
                    break products;
                }
                length *= (slope / (slope - products[0])).clamp(0.1, 0.9);
            };
            std::mem::swap(x, &mut trial);
            let mut change = std::mem::replace(&mut gradient, next);
            subtract_from(&gradient, &mut change);
            let [next_slope, next_norm, overlap] = [0, 1, 2].map(|at| products[at]);
            let own = [next_slope - slope, next_norm - 2.0 * overlap + norm];
            norm = next_norm;
            for (old, &now) in history.iter_mut().zip(products[3..].as_chunks::<2>().0) {
                old.with_changes.push([0, 1].map(|at| now[at] - old.with_gradient[at]));
                old.with_gradient = now;
            }
            let with_gradient = [next_slope, next_norm - overlap];
            history.push_back(Correction {
                direction,
                length,
                change,
                with_gradient,
                with_changes: vec![own],
            });
            let is_convex = own[0] > -1e-3 * slope && own[1] > 0.0;
            self.step_size =
                if is_convex { length * own[0] / own[1] } else { (2.0 * self.step_size).min(1e3) };
            let kept = if is_convex { self.params.memory } else { 0 };
            for old in history.drain(..history.len().saturating_sub(kept)) {
                self.spare.extend([old.direction, old.change]);
            }
        }
        self.history = history;
        self.spare.extend([gradient, trial]);
        count
    }

    /// The next direction as a sum of known matrices, and its slope.
    fn direction<'a>(
        &self,
        history: &'a VecDeque<Correction>,
        gradient: &'a Matrix,
        norm: f64,
    ) -> (Vec<(f32, &'a Matrix)>, f64) {
        let count = history.len();
        let products = |a: usize, b: usize| history[a.min(b)].with_changes[a.abs_diff(b)];
        let (mut alphas, mut betas) = (vec![0.0; count], vec![0.0; count]);
        for i in (0..count).rev() {
            let later: f64 = (i + 1..count).map(|j| alphas[j] * products(i, j)[0]).sum();
            alphas[i] = (history[i].with_gradient[0] - later) / products(i, i)[0];
        }
        for i in 0..count {
            let changes: f64 = (0..count).map(|j| alphas[j] * products(i, j)[1]).sum();
            let earlier: f64 = (0..i).map(|j| betas[j] * products(j, i)[0]).sum();
            let along = self.step_size * (history[i].with_gradient[1] - changes) + earlier;
            betas[i] = history[i].length * alphas[i] - along / products(i, i)[0];
        }
        let (mut terms, mut slope) =
            (vec![(-self.step_size as f32, gradient)], -self.step_size * norm);
        for (i, old) in history.iter().enumerate() {
            let factors = [-betas[i], self.step_size * alphas[i]];
            terms.extend([(factors[0] as f32, &old.direction), (factors[1] as f32, &old.change)]);
            slope += factors[0] * old.with_gradient[0] + factors[1] * old.with_gradient[1];
        }
        match slope < 0.0 {
            true => (terms, slope),
            false => (vec![(-self.step_size as f32, gradient)], -self.step_size * norm),
        }
    }

    fn buffer(&mut self, like: &Matrix) -> Matrix {
        self.spare.pop().unwrap_or_else(|| like.clone())
    }
}

/// The dot product of `matrix` with each of the `others`.
fn dots(matrix: &Matrix, others: &[&Matrix]) -> Vec<f64> {
    let size = CHUNK * matrix.width;
    let chunks = matrix.blocks.chunks(size).enumerate();
    let parts = team::map(chunks, |(at, chunk)| dots_of_chunk(chunk, at * size, others));
    (0..others.len()).map(|at| parts.iter().map(|part| f64::from(part[at])).sum()).collect()
}

#[multiversion(targets("x86_64+avx512f+avx512vl+avx2+fma", "x86_64+avx2+fma"))]
fn dots_of_chunk(chunk: &[Block], start: usize, others: &[&Matrix]) -> Vec<f32> {
    let mut products = Vec::with_capacity(others.len());
    for other in others {
        // Several sums, so that no addition waits for the one before.
        let (ours, rest) = chunk.as_chunks::<4>();
        let other = &other.blocks[start..][..chunk.len()];
        let mut sums = [Block::default(); 4];
        for (a, b) in ours.iter().zip(other.as_chunks::<4>().0) {
            (0..4).for_each(|at| sums[at] += a[at] * b[at]);
        }
        let sum = (sums[0] + sums[1]) + (sums[2] + sums[3]);
        products.push(sum.sum() + dot(rest, &other[4 * ours.len()..]));
    }
    products
}

fn subtract_from(minuend: &Matrix, matrix: &mut Matrix) {
    let size = CHUNK * matrix.width;
    let chunks = matrix.blocks.chunks_mut(size).zip(minuend.blocks.chunks(size));
    team::for_each(chunks, |(own, other)| {
        own.iter_mut().zip(other).for_each(|(a, &b)| *a = b - *a)
    });
}

/// Sets `step` to the sum of the `terms`, and `end` to where it leads from `x` on the spheres.
/// Returns the farthest that a vector moves.
fn combine(
    terms: &[(f32, &Matrix)],
    x: &Matrix,
    scales: &[f32],
    step: &mut Matrix,
    end: &mut Matrix,
) -> f64 {
    let size = CHUNK * x.width;
    let chunks = step.blocks.chunks_mut(size).zip(end.blocks.chunks_mut(size));
    let moves = team::map(chunks.enumerate(), |(at, (step, end))| {
        combine_chunk(terms, x, scales, at * CHUNK, step, end)
    });
    moves.into_iter().fold(0.0, f32::max).into()
}

#[multiversion(targets("x86_64+avx512f+avx512vl+avx2+fma", "x86_64+avx2+fma"))]
fn combine_chunk(
    terms: &[(f32, &Matrix)],
    x: &Matrix,
    scales: &[f32],
    first: usize,
    step: &mut [Block],
    end: &mut [Block],
) -> f32 {
    step.fill(Block::default());
    for (factor, term) in terms {
        for (sum, &block) in step.iter_mut().zip(&term.blocks[first * x.width..]) {
            *sum += block * *factor;
        }
    }
    let mut longest = 0.0_f32;
    let vectors = step.chunks_exact(x.width).zip(end.chunks_exact_mut(x.width));
    for (vector, (step, end)) in (first..).zip(vectors) {
        for ((end, &start), &step) in end.iter_mut().zip(x.row(vector)).zip(step) {
            *end = start + step * scales[vector];
        }
        longest = longest.max(normalise(end));
    }
    (longest * longest - 1.0).max(0.0).sqrt()
}

/// Scales `vector` to unit length, and returns the norm that it had.
#[inline(always)]
pub fn normalise(vector: &mut [Block]) -> f32 {
    let norm = dot(vector, vector).sqrt();
    let factor = norm.recip();
    for block in vector {
        *block = *block * factor;
    }
    norm
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::*;
    use crate::linalg::block::{floats, floats_mut};

    /// The number of vectors in each ring. It is odd, so that they cannot simply alternate.
    const RING: usize = 9;
    /// The number of rings: enough vectors for more than one chunk.
    const RINGS: usize = CHUNK / RING + 2;

    /// The sum of the dot products of each vector with the next one in its ring.
    #[derive(Default)]
    struct Rings {
        /// Each point at which a gradient was taken, with that gradient.
        calls: Vec<[Matrix; 2]>,
    }

    fn along_ring(v: usize, steps: usize) -> usize {
        v / RING * RING + (v + steps) % RING
    }

    impl Objective for Rings {
        fn gradient(&mut self, x: &Matrix, scales: &[f32], gradient: &mut Matrix) {
            for (v, scale) in scales.iter().enumerate() {
                let pull = |k| x.get(along_ring(v, 1), k) + x.get(along_ring(v, RING - 1), k);
                let radial: f32 = (0..x.columns()).map(|k| pull(k) * x.get(v, k)).sum();
                for (k, entry) in floats_mut(gradient.row_mut(v)).iter_mut().enumerate() {
                    *entry = scale * (pull(k) - radial * x.get(v, k));
                }
            }
            self.calls.push([x.clone(), gradient.clone()]);
        }
    }

    /// Random unit vectors, and uneven scales for them.
    fn random_start(width: usize, rng: &mut Rng) -> (Matrix, Vec<f32>) {
        let mut x = Matrix::zeros(RINGS * RING, width);
        floats_mut(&mut x.blocks).fill_with(|| rng.f32() - 0.5);
        x.blocks.chunks_mut(width).for_each(|vector| _ = normalise(vector));
        (x, (0..RINGS * RING).map(|_| 0.5 + rng.f32() / 2.0).collect())
    }

    fn doubles(matrix: &Matrix) -> Vec<f64> {
        floats(&matrix.blocks).iter().map(|&entry| entry.into()).collect()
    }

    fn inner(a: &[f64], b: &[f64]) -> f64 {
        a.iter().zip(b).map(|(a, b)| a * b).sum()
    }

    fn plus(a: &[f64], factor: f64, b: &[f64]) -> Vec<f64> {
        a.iter().zip(b).map(|(a, b)| a + factor * b).collect()
    }

    /// `H v` by the definition of the BFGS update, `H ← (I − ρsyᵀ) H (I − ρysᵀ) + ρssᵀ`.
    fn inverse_hessian_times(v: &[f64], history: &[&Correction], initial: f64) -> Vec<f64> {
        let Some((last, earlier)) = history.split_last() else {
            return v.iter().map(|entry| initial * entry).collect();
        };
        let s: Vec<_> = doubles(&last.direction).iter().map(|entry| last.length * entry).collect();
        let y = doubles(&last.change);
        let rho = inner(&s, &y).recip();
        let image = inverse_hessian_times(&plus(v, -rho * inner(&s, v), &y), earlier, initial);
        plus(&image, rho * (inner(&s, v) - inner(&y, &image)), &s)
    }

    #[test]
    fn it_reaches_the_known_minimum_of_odd_rings() {
        let mut rng = Rng::with_seed(50);
        for width in 1..=3 {
            let (mut x, scales) = random_start(width, &mut rng);
            let mut rings = Rings::default();
            let mut lbfgs = Lbfgs::new(Params::default());
            let count = lbfgs.minimise(&mut rings, &mut x, &scales, 100, &Stop::never());
            assert_eq!(count, rings.calls.len());
            assert_eq!(doubles(&rings.calls[count - 1][0]), doubles(&x));
            // At the minimum each ring is a regular star in a plane.
            let cosine = -(std::f32::consts::PI / RING as f32).cos();
            for v in 0..x.height() {
                assert!((dot(x.row(v), x.row(v)) - 1.0).abs() < 1e-5);
                assert!((dot(x.row(v), x.row(along_ring(v, 1))) - cosine).abs() < 1e-3);
            }
        }
    }

    #[test]
    fn its_direction_is_that_of_the_plain_bfgs_update() {
        let (mut x, scales) = random_start(2, &mut Rng::with_seed(51));
        let (mut rings, mut lbfgs) = (Rings::default(), Lbfgs::new(Params::default()));
        let mut full_histories = 0;
        for _ in 0..8 {
            lbfgs.minimise(&mut rings, &mut x, &scales, 2, &Stop::never());
            let [_, last] = rings.calls.last().unwrap();
            let (gradient, history) = (doubles(last), Vec::from_iter(&lbfgs.history));
            let uphill = inverse_hessian_times(&gradient, &history, lbfgs.step_size);
            let (terms, slope) = lbfgs.direction(&lbfgs.history, last, inner(&gradient, &gradient));
            let error = terms.iter().fold(uphill.clone(), |sum, &(factor, term)| {
                plus(&sum, factor.into(), &doubles(term))
            });
            assert!(inner(&error, &error) < 1e-8 * inner(&uphill, &uphill));
            assert!((slope / inner(&uphill, &gradient) + 1.0).abs() < 1e-4);
            full_histories += usize::from(history.len() == lbfgs.params.memory);
        }
        assert!(full_histories >= 4, "{full_histories} full histories");
    }

    #[test]
    fn it_leaves_the_vectors_alone_once_stopped() {
        let (start, scales) = random_start(1, &mut Rng::with_seed(52));
        let (mut x, mut lbfgs) = (start.clone(), Lbfgs::new(Params::default()));
        let count = lbfgs.minimise(&mut Rings::default(), &mut x, &scales, 9, &Stop::after(0.0));
        assert_eq!((count, doubles(&x)), (1, doubles(&start)));
    }
}
