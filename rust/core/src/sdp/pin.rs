//! A pin: the signs between its vertex and the others have a fixed sum.
//!
//! With `b` for 1 on the others and minus that sum on the anchor, `G b = 0` in the vertex's layer.
//! Each of these equations has a multiplier. One on the sum of the vectors would not converge, since
//! they can all turn.

use super::multiplier::{self, Multiplier};
use crate::linalg::block::{Matrix, floats, floats_mut};

#[derive(Clone, Debug)]
pub struct Pin {
    pub vertex: usize,
    pub b: Vec<f32>,
    pub multipliers: Vec<Multiplier>,
}

impl Pin {
    /// A pin of `vertex` to `place` among `n` vertices, of which the last is the anchor and has no
    /// place. The multipliers start where they add `stiffness · bᵀG b` to the objective.
    pub fn new(n: usize, vertex: usize, place: usize, stiffness: f32) -> Self {
        let mut b = vec![1.0; n];
        (b[vertex], b[n - 1]) = (0.0, n as f32 - 2.0 - 2.0 * place as f32);
        let multipliers = b.iter().map(|entry| Multiplier::at(-stiffness * entry)).collect();
        Self { vertex, b, multipliers }
    }

    /// Whether `order`, or its mirror image, has the vertex at its place.
    pub fn allows(&self, order: &[u32]) -> bool {
        let sides = order.split(|&v| v as usize == self.vertex);
        let sums: Vec<f32> =
            sides.map(|side| side.iter().map(|&v| self.b[v as usize]).sum()).collect();
        sums[0] == sums[1]
    }

    /// Adds the derivative of the pin's terms of the augmented Lagrangian to `prices`, which the
    /// caller then adds to its transpose.
    pub fn price(&self, gram: &Matrix, penalty: f32, prices: &mut Matrix) {
        self.add(|k| self.multipliers[k].centre - penalty * self.residual(gram, k), prices);
    }

    /// Adds the derivative of the pin's terms of the plain Lagrangian, at the mean multipliers, to
    /// `prices`, which the caller then adds to its transpose.
    pub fn price_frozen(&self, prices: &mut Matrix) {
        self.add(|k| self.multipliers[k].mean, prices);
    }

    /// Moves the multipliers. Returns their part of the Lagrangian.
    pub fn update(&mut self, gram: &Matrix, penalty: f32, params: &multiplier::Params) -> f64 {
        let n = self.b.len();
        let term = |k: usize| {
            let residual = self.residual(gram, k);
            -f64::from(self.multipliers[k].step(penalty * residual, f32::MIN, params) * residual)
        };
        (0..n).map(term).sum()
    }

    fn residual(&self, gram: &Matrix, k: usize) -> f32 {
        floats(gram.row(k)).iter().zip(&self.b).map(|(entry, b)| entry * b).sum()
    }

    fn add(&self, multiplier: impl Fn(usize) -> f32, prices: &mut Matrix) {
        for k in 0..self.b.len() {
            let (row, multiplier) = (floats_mut(prices.row_mut(k)), multiplier(k));
            row.iter_mut().zip(&self.b).for_each(|(price, b)| *price -= multiplier * b);
        }
    }
}
