//! The mixing method: a unit vector in place of each sign, and each in turn moved to its best place.

use fastrand::Rng;
use multiversion::multiversion;

use super::form::Form;
use super::frontier::Point;
use crate::linalg::block::Block;

#[derive(Clone)]
pub struct Vectors(Vec<Block>);

impl Vectors {
    pub fn random(n: usize, rng: &mut Rng) -> Self {
        let mut vectors = Self(vec![Block::default(); n]);
        vectors.shake(1.0, rng);
        vectors
    }

    /// Adds up to `noise` to each entry. Sweeps alone cannot raise the rank of the vectors.
    pub fn shake(&mut self, noise: f32, rng: &mut Rng) {
        for vector in &mut self.0 {
            let shift = Block(std::array::from_fn(|_| noise * (2.0 * rng.f32() - 1.0)));
            *vector = normalised(*vector + shift).unwrap_or(*vector);
        }
    }

    /// Moves each vector once to lower the form with this `penalty`. Each goes past its best place
    /// by the share `overshoot` of the way there.
    pub fn sweep(&mut self, form: &Form, penalty: f64, overshoot: f32) {
        sweep(&mut self.0, form, penalty as f32, overshoot);
    }

    /// What the vectors attain, and the diagonal for which they would be stationary.
    pub fn evaluate(&self, form: &Form, penalty: f64) -> (Point, Vec<f64>) {
        let centre = centre(&self.0, form);
        let entry = |(v, &vector): (usize, &Block)| {
            let gaps = form.graph.half_edges(v).iter().map(|half| {
                let gap = vector - self.0[half.head as usize];
                half.weight as f64 * f64::from((gap * gap).sum())
            });
            let balance = form.lengths[v] * f64::from((vector * centre).sum());
            form.unit * gaps.sum::<f64>() / 2.0 + penalty * balance
        };
        let diagonal: Vec<f64> = self.0.iter().enumerate().map(entry).collect();
        let square = f64::from((centre * centre).sum());
        let cut = diagonal.iter().sum::<f64>() - penalty * square;
        (Point { penalty, imbalance: square.sqrt(), cut }, diagonal)
    }
}

#[multiversion(targets("x86_64+avx512f+avx512vl+avx2+fma", "x86_64+avx2+fma"))]
fn sweep(vectors: &mut [Block], form: &Form, penalty: f32, overshoot: f32) {
    let mut centre = centre(vectors, form);
    for v in 0..vectors.len() {
        let (old, length) = (vectors[v], form.lengths[v] as f32);
        let mut pull = Block::default();
        for half in form.graph.half_edges(v) {
            pull += vectors[half.head as usize] * half.weight as f32;
        }
        let others = centre - old * length;
        if let Some(best) = normalised(pull * form.unit as f32 - others * (penalty * length)) {
            vectors[v] = normalised(best + (best - old) * overshoot).unwrap_or(best);
            centre = others + vectors[v] * length;
        }
    }
}

#[inline(always)]
fn centre(vectors: &[Block], form: &Form) -> Block {
    let terms = vectors.iter().zip(&form.lengths);
    terms.fold(Block::default(), |sum, (&vector, &length)| sum + vector * length as f32)
}

#[inline(always)]
fn normalised(vector: Block) -> Option<Block> {
    let square = (vector * vector).sum();
    square.is_normal().then(|| vector * square.sqrt().recip())
}
