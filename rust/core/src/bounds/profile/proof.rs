//! The bound from a set of parabolas, each of which a factorisation has confirmed.

use super::form::Form;
use crate::Stop;
use crate::linalg::cholesky;

/// The total weight, in the unit of a [`Parabola`].
const TOTAL: f64 = (1_u64 << 44) as f64;
/// This share of a parabola's terms exceeds all that rounding can add to the bound.
const ROUNDING: f64 = 1e-10;

/// If `L + penalty·yyᵀ − diag(diagonal)` is positive semidefinite, then four times any cut of
/// imbalance `u` is at least `Σ diagonal − penalty·u²`.
#[derive(Clone, Debug)]
pub struct Parabola {
    pub penalty: i64,
    pub diagonal: Vec<i64>,
}

impl Parabola {
    /// Rounds shares of the total weight, and leaves room for the margin of the factorisation.
    pub fn new(form: &Form, penalty: f64, diagonal: impl Iterator<Item = f64>) -> Self {
        let mut parabola = Self {
            penalty: (penalty.max(0.0) * TOTAL).ceil() as i64,
            diagonal: diagonal.map(|entry| (entry * TOTAL).floor() as i64).collect(),
        };
        let room = (2.0 * parabola.margin(form)).ceil() as i64;
        parabola.diagonal.iter_mut().for_each(|entry| *entry = entry.saturating_sub(room));
        parabola
    }

    /// Whether the matrix is shown to be positive semidefinite.
    pub fn holds(&self, form: &Form, stop: &Stop) -> bool {
        let margin = self.margin(form);
        let column = |v: usize, top: usize, entries: &mut [f64]| {
            let push = self.penalty as f64 * form.lengths[v];
            entries.iter_mut().zip(&form.lengths[top..]).for_each(|(entry, y)| *entry = push * y);
            for half in form.graph.half_edges(v).iter().filter(|half| half.head as usize >= top) {
                entries[half.head as usize - top] -= half.weight as f64 * form.unit * TOTAL;
            }
            entries[v - top] += form.degrees[v] * TOTAL - self.diagonal[v] as f64 - margin;
        };
        cholesky::completes(self.diagonal.len(), column, stop)
    }

    /// What is taken off each diagonal entry: eight times what covers the rounding of the entries
    /// and of the factorisation (Rump, 2006). The checker takes less, so that its factorisation
    /// completes too.
    fn margin(&self, form: &Form) -> f64 {
        let squares: f64 = form.lengths.iter().map(|y| y * y).sum();
        let diagonal: f64 = self.diagonal.iter().map(|&entry| (entry as f64).abs()).sum();
        let mass = 2.0 * TOTAL + self.penalty as f64 * squares + diagonal;
        4.0 * (self.diagonal.len() + 16) as f64 * f64::EPSILON * mass + 4.0
    }

    /// The parabola's height, a little lowered, and its penalty, as shares of the total weight.
    fn shape(&self) -> [f64; 2] {
        let height = self.diagonal.iter().map(|&entry| i128::from(entry)).sum::<i128>() as f64;
        let penalty = self.penalty as f64;
        [(height - ROUNDING * (height.abs() + penalty)) / TOTAL, penalty / TOTAL]
    }
}

/// A lower bound on the cost of every order, if all `parabolas` hold. Each stretch of the line
/// takes the highest parabola there.
pub fn bound<'a>(form: &Form, parabolas: impl Iterator<Item = &'a Parabola>) -> i64 {
    let shapes: Vec<_> = parabolas.map(Parabola::shape).collect();
    let highest = |square: f64| {
        shapes.iter().map(|[height, penalty]| height - penalty * square).fold(0.0, f64::max)
    };
    let n = form.graph.n() as f64;
    let places = (0..form.graph.n()).map(|k| k as f64);
    if !form.graph.has_lengths() {
        let cut = |k: f64| highest(((n - 2.0 * k) / n).powi(2)) / (4.0 * form.unit);
        return places.skip(1).map(|k| cut(k).ceil() as i64).sum();
    }
    // The imbalance runs evenly from 0 to 1, but cuts fall only between vertices.
    let mean = places.map(|k| highest((k * k + k + 1.0 / 3.0) / (n * n))).sum::<f64>() / n;
    let steepest = shapes.iter().map(|shape| shape[1]).fold(0.0, f64::max);
    let sag = 2.0 / 3.0 * steepest * form.lengths.iter().map(|y| y.powi(3)).sum::<f64>();
    let halves = form.graph.dropped_halves() as f64;
    (form.cost(mean - sag * (1.0 + ROUNDING)) - halves / 2.0 * (1.0 + ROUNDING)).ceil() as i64
}
