//! The semidefinite relaxation of a maximum cut: the greatest `⟨P, H⟩` for a matrix `P` of *pulls*,
//! where `H` holds the products of unit vectors.
//!
//! Sweeps of the mixing method (Wang, Chang and Kolter, 2017) bring the vectors near the optimum.
//! They then suggest a diagonal `d` for which `diag(d) − P` is nearly semidefinite, and Lanczos's
//! method estimates what is missing. A caller must confirm it by a factorisation.

use fastrand::Rng;
use multiversion::multiversion;

use crate::Stop;
use crate::linalg::block::{Block, Matrix, dot, floats, floats_mut};
use crate::linalg::{lanczos, lbfgs, stacked};
use crate::params::params;

params! {
    /// How closely the optimum is approached.
    pub struct Params {
        /// The sweeps over the vectors. More prove more, and take time in proportion.
        sweeps: usize = 50,
        /// The share of its way by which a vector moves past its best place in a sweep. This
        /// over-relaxation saves most of the sweeps.
        overshoot: f32 = 0.7,
        /// The last sweeps have no overshoot, so that the vectors come to rest.
        calm_sweeps: usize = 3,
        /// The length of the random vector that is first added to each vector, since sweeps alone
        /// cannot raise their rank.
        noise: f32 = 0.5,
        /// The Lanczos steps for an estimate of a least eigenvalue: enough that the first
        /// factorisation mostly confirms it.
        lanczos_steps: usize = 80,
    }
}

/// The number of vectors whose pulls are found in one product.
const BATCH: usize = 12;

/// The estimate of what a diagonal lacks is raised by a factor and then by a sum, to be tried in turn.
const RESERVES: [[f64; 2]; 5] = [[1.05, 2e-5], [1.3, 2e-4], [2.0, 2e-3], [4.0, 0.05], [8.0, 2.0]];

pub struct Mixing {
    pub pulls: Matrix,
    pub vectors: Matrix,
}

/// The diagonals that the vectors suggest.
pub struct Diagonals {
    /// Each vector's pull along itself.
    holds: Vec<f64>,
    /// How what is missing is shared out. A firmly held vector takes more, which loses least in all.
    pub metric: Vec<f64>,
    shortfall: f64,
}

impl Diagonals {
    /// Ever higher diagonals `d`, for which `diag(d) − P` is ever more likely to be semidefinite.
    pub fn candidates(&self) -> impl Iterator<Item = Vec<f64>> {
        RESERVES.into_iter().map(|[factor, sum]| {
            let entries = self.holds.iter().zip(&self.metric);
            entries.map(|(hold, share)| hold + (factor * self.shortfall + sum) * share).collect()
        })
    }
}

impl Mixing {
    /// `pulls` must be symmetric with a diagonal of zeros, and `vectors` are the unit vectors to start
    /// from. Pulls on a vector should be about 1 at most.
    pub fn new(pulls: Matrix, vectors: Matrix) -> Self {
        Self { pulls, vectors }
    }

    pub fn solve(&mut self, params: &Params, rng: &mut Rng, stop: &Stop) -> Diagonals {
        let holds = self.settle(params, rng, stop);
        let mean = holds.iter().map(|hold| hold.abs()).sum::<f64>() / holds.len() as f64;
        let metric: Vec<_> = holds.iter().map(|hold| hold.abs() + 0.01 * mean + 1e-9).collect();
        Diagonals { shortfall: self.shortfall(&holds, &metric, params, rng, stop), holds, metric }
    }

    /// Each vector's side of a random hyperplane, 1 or −1.
    pub fn rounded(&self, rng: &mut Rng) -> Vec<i64> {
        let mut normal = Matrix::zeros(1, self.vectors.width);
        shake(&mut normal, 1.0, rng);
        let side = |vector| if dot(vector, &normal.blocks) < 0.0 { -1 } else { 1 };
        self.vectors.blocks.chunks(normal.width).map(side).collect()
    }

    /// Moves the vectors towards the optimum, and returns each one's pull along itself.
    fn settle(&mut self, params: &Params, rng: &mut Rng, stop: &Stop) -> Vec<f64> {
        shake(&mut self.vectors, params.noise, rng);
        for left in (0..params.sweeps).rev().take_while(|_| !stop.is_due()) {
            let overshoot = if left < params.calm_sweeps { 0.0 } else { params.overshoot };
            sweep(&self.pulls, &mut self.vectors, overshoot);
        }
        let Matrix { width, blocks } = &self.vectors;
        let mut pulls = blocks.clone();
        stacked::multiply(&self.pulls, 0, blocks, *width, &mut pulls);
        let pairs = blocks.chunks(*width).zip(pulls.chunks(*width));
        pairs.map(|(vector, pull)| f64::from(dot(vector, pull))).collect()
    }

    /// An estimate of the least `s` for which `diag(diagonal + s·metric) − P` is semidefinite.
    fn shortfall(
        &self,
        diagonal: &[f64],
        metric: &[f64],
        params: &Params,
        rng: &mut Rng,
        stop: &Stop,
    ) -> f64 {
        let roots: Vec<_> = metric.iter().map(|entry| entry.sqrt()).collect();
        let apply = |x: &[f64]| {
            let mut scaled = vec![Block::default(); self.pulls.width];
            let entries = floats_mut(&mut scaled).iter_mut().zip(x.iter().zip(&roots));
            entries.for_each(|(scaled, (x, root))| *scaled = (x / root) as f32);
            let terms = times(&self.pulls, &scaled).into_iter().zip(x).enumerate();
            terms.map(|(i, (pull, x))| diagonal[i] / metric[i] * x - pull / roots[i]).collect()
        };
        let start = roots.iter().map(|_| rng.f64() - 0.5).collect();
        let steps = params.lanczos_steps.min(2 * diagonal.len());
        (-lanczos::least_eigenvalue(apply, start, steps, stop)).max(0.0)
    }
}

/// Adds a random vector of about this `length` to each of the unit `vectors`, and scales them back.
pub fn shake(vectors: &mut Matrix, length: f32, rng: &mut Rng) {
    let spread = length * (12.0 / vectors.columns() as f32).sqrt();
    for vector in vectors.blocks.chunks_mut(vectors.width) {
        floats_mut(vector).iter_mut().for_each(|entry| *entry += spread * (rng.f32() - 0.5));
        lbfgs::normalise(vector);
    }
}

/// Turns each vector in turn towards its pull, and by the share `overshoot` of the way past it.
#[multiversion(targets("x86_64+avx512f+avx512vl+avx2+fma", "x86_64+avx2+fma"))]
fn sweep(matrix: &Matrix, vectors: &mut Matrix, overshoot: f32) {
    let (n, width) = (matrix.height(), vectors.width);
    let (mut pulls, mut change) = (vec![Block::default(); BATCH * width], vectors.row(0).to_vec());
    for top in (0..n).step_by(BATCH) {
        let pulls = &mut pulls[..BATCH.min(n - top) * width];
        stacked::multiply(matrix, top, &vectors.blocks, width, pulls);
        for at in 0..pulls.len() / width {
            let (pull, later) = pulls[at * width..].split_at_mut(width);
            let (vector, norm) = (vectors.row_mut(top + at), dot(pull, pull).sqrt());
            if norm < 1e-15 {
                continue;
            }
            for ((block, old), &pull) in vector.iter_mut().zip(&mut change).zip(&*pull) {
                *old = *block;
                *block = pull * ((1.0 + overshoot) / norm) - *block * overshoot;
            }
            lbfgs::normalise(vector);
            change.iter_mut().zip(&*vector).for_each(|(change, &new)| *change = new - *change);
            // The pulls on the rest of the batch were found before this vector moved.
            let couplings = &floats(matrix.row(top + at))[top + at + 1..];
            for (pull, &coupling) in later.chunks_exact_mut(width).zip(couplings) {
                pull.iter_mut().zip(&change).for_each(|(pull, &by)| *pull += by * coupling);
            }
        }
    }
}

#[multiversion(targets("x86_64+avx512f+avx512vl+avx2+fma", "x86_64+avx2+fma"))]
fn times(matrix: &Matrix, vector: &[Block]) -> Vec<f64> {
    let mut product = Vec::with_capacity(matrix.height());
    for row in matrix.blocks.chunks_exact(matrix.width) {
        product.push(f64::from(dot(row, vector)));
    }
    product
}
