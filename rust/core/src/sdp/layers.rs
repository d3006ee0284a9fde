//! The two passes over all layers that make a gradient: Gram matrices, and then forces.

use std::sync::{Mutex, MutexGuard};

use multiversion::multiversion;

use crate::linalg::block::{Block, LANES, Matrix, dot};
use crate::linalg::kernels::{TILE, multiply, transpose};
use crate::linalg::lbfgs::CHUNK;
use crate::problem::{Link, Pairs};
use crate::team;

pub struct Layers {
    pub pairs: Pairs,
    /// For each layer, the derivative of the objective by each of its vectors.
    forces: Vec<Matrix>,
    /// For each vector, the component of the last gradient along that vector.
    pub radial: Vec<f32>,
    /// Working memory, one set for each thread.
    scratch: Vec<Mutex<Scratch>>,
}

struct Scratch {
    vectors: Matrix,
    transposed: Matrix,
    prices: [Matrix; 2],
}

/// A square matrix for a layer of `n` vertices, padded to whole blocks.
pub fn square(n: usize) -> Matrix {
    Matrix::zeros(n.next_multiple_of(LANES), n.div_ceil(LANES))
}

/// A matrix like [`square`], whose rows are padded only to the multiple that [`multiply`] needs.
pub fn short_square(n: usize) -> Matrix {
    Matrix::zeros(n.next_multiple_of(TILE), n.div_ceil(LANES))
}

impl Layers {
    pub fn new(pairs: Pairs) -> Self {
        Self { radial: vec![0.0; pairs.vectors()], pairs, forces: Vec::new(), scratch: Vec::new() }
    }

    pub fn fill_grams(&mut self, x: &Matrix, grams: &mut [Matrix]) {
        self.fit(x);
        team::for_each(grams.iter_mut().enumerate(), |(j, gram)| {
            let Scratch { vectors, transposed, .. } = &mut *lock(&self.scratch);
            spread(x, self.pairs.layer(j), vectors);
            transpose(vectors, transposed);
            multiply(vectors, transposed, x.columns(), gram);
        });
    }

    /// Sets the gradient as [`crate::linalg::lbfgs::Objective`] asks.
    ///
    /// `prices` gives the derivatives by the entries of a layer's Gram matrix, and may use the two
    /// squares that it is lent.
    pub fn gradient<'p>(
        &mut self,
        x: &Matrix,
        scales: &[f32],
        prices: impl Fn(usize, &mut [Matrix; 2]) -> Option<&'p Matrix> + Sync,
        gradient: &mut Matrix,
    ) {
        self.fit(x);
        team::for_each(self.forces.iter_mut().enumerate(), |(j, forces)| {
            let Scratch { vectors, prices: squares, .. } = &mut *lock(&self.scratch);
            let prices = prices(j, squares).unwrap_or(&squares[0]);
            spread(x, self.pairs.layer(j), vectors);
            multiply(prices, vectors, self.pairs.n(), forces);
        });
        let chunks = gradient.blocks.chunks_mut(CHUNK * x.width);
        let chunks = chunks.zip(self.radial.chunks_mut(CHUNK)).enumerate();
        team::for_each(chunks, |(at, (tangent, radial))| {
            gather(&self.pairs, &self.forces, x, scales, at * CHUNK, tangent, radial);
        });
    }

    /// Reallocates the forces and the working memory if the rank of `x` has changed.
    fn fit(&mut self, x: &Matrix) {
        let n = self.pairs.n();
        if self.forces.first().is_none_or(|forces| forces.width != x.width) {
            self.forces = vec![Matrix::zeros(n.next_multiple_of(TILE), x.width); n];
            let scratch = || Scratch {
                vectors: Matrix::zeros(n.next_multiple_of(LANES), x.width),
                transposed: Matrix::zeros(x.columns(), n.div_ceil(LANES)),
                prices: [square(n), square(n)],
            };
            self.scratch = (0..rayon::current_num_threads()).map(|_| scratch().into()).collect();
        }
    }
}

fn lock(scratch: &[Mutex<Scratch>]) -> MutexGuard<'_, Scratch> {
    let thread = rayon::current_thread_index().unwrap_or(0);
    scratch[thread % scratch.len()].lock().expect("no panic under the lock")
}

#[multiversion(targets("x86_64+avx512f+avx512vl+avx2+fma", "x86_64+avx2+fma"))]
fn spread(x: &Matrix, links: &[Link], vectors: &mut Matrix) {
    for (link, row) in links.iter().zip(vectors.blocks.chunks_exact_mut(x.width)) {
        for (to, &from) in row.iter_mut().zip(x.row(link.vector as usize)) {
            *to = from * link.sign;
        }
    }
}

#[multiversion(targets("x86_64+avx512f+avx512vl+avx2+fma", "x86_64+avx2+fma"))]
fn gather(
    pairs: &Pairs,
    forces: &[Matrix],
    x: &Matrix,
    scales: &[f32],
    first: usize,
    gradient: &mut [Block],
    radials: &mut [f32],
) {
    gradient.fill(Block::default());
    for (vector, sum) in (first..).zip(gradient.chunks_exact_mut(x.width)) {
        for [j, i] in pairs.members(vector) {
            for ((sum, &own), &mirrored) in
                sum.iter_mut().zip(forces[j].row(i)).zip(forces[i].row(j))
            {
                *sum += own - mirrored;
            }
        }
        let radial = dot(sum, x.row(vector));
        for (sum, &x) in sum.iter_mut().zip(x.row(vector)) {
            *sum = (*sum - x * radial) * scales[vector];
        }
        radials[vector - first] = radial;
    }
}

/// Adds the first square's transpose to that square. The second square is working memory.
#[multiversion(targets("x86_64+avx512f+avx512vl+avx2+fma", "x86_64+avx2+fma"))]
pub fn symmetrise(squares: &mut [Matrix; 2]) {
    let [matrix, image] = squares;
    transpose(matrix, image);
    for (sum, &block) in matrix.blocks.iter_mut().zip(&image.blocks) {
        *sum += block;
    }
}
