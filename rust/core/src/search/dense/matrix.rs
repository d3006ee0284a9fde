//! The weights of a graph as a matrix of 32-bit integers, laid out for vector instructions.
//!
//! Weights in proportion to the product of their ends' lengths cost the same in every order. That
//! *uniform part* is left out, so an entry may be negative. What remains is rounded only if it does
//! not fit.

use rayon::prelude::*;

use crate::{Graph, Stop};

/// The number of vertices whose moves are priced at once.
pub const LANES: usize = 16;
/// The magnitudes in a row sum to about this many bits at most, so balances fit in 32 bits.
const ROW_BITS: u32 = 29;
/// A length has at most this many bits, so the price of a move fits in 64 bits.
const LENGTH_BITS: u32 = 15;

/// The weights between one vertex and each vertex of a *batch*: [`LANES`] consecutive ones.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub struct Weights(pub [i32; LANES]);

pub struct Matrix {
    /// For each batch, its weights to every vertex.
    pub batches: Vec<Vec<Weights>>,
    pub lengths: Vec<i32>,
    /// Whether no weight or length was rounded, and single precision holds the price of a step.
    pub is_exact: bool,
    /// What moving a vertex by one place typically costs in a random order of random weights with
    /// the same variance. It is the unit of temperatures.
    pub typical_step: f64,
}

impl Matrix {
    /// The matrix of `graph`, or none if `stop` falls due first.
    pub fn new(graph: &Graph, stop: &Stop) -> Option<Self> {
        let (n, rows) = (graph.n(), Rows::new(graph));
        let sums = |row: &mut Vec<i64>, v| (!stop.is_due()).then(|| Sums::of(rows.read(v, row)));
        let sums: Vec<_> =
            (0..n).into_par_iter().map_init(Vec::new, sums).collect::<Option<_>>()?;
        let magnitude = sums.iter().map(|sums| sums.magnitude).max().unwrap_or(0);
        let shift = excess_bits(magnitude, ROW_BITS);
        let batch = |row: &mut Vec<i64>, batch: usize| {
            let mut weights = (!stop.is_due()).then(|| vec![Weights::default(); n])?;
            for (lane, v) in (batch * LANES..n).take(LANES).enumerate() {
                for (weights, &weight) in weights.iter_mut().zip(rows.read(v, row)) {
                    weights.0[lane] = rounded(weight, shift);
                }
            }
            Some(weights)
        };
        let batches = (0..n.div_ceil(LANES)).into_par_iter().map_init(Vec::new, batch);
        let batches = batches.collect::<Option<_>>()?;

        let longest = graph.lengths().max().unwrap_or(1);
        let length_shift = excess_bits(longest, LENGTH_BITS);
        let lengths: Vec<_> =
            graph.lengths().map(|length| rounded(length, length_shift).max(1)).collect();
        let mean_length = lengths.iter().copied().map(f64::from).sum::<f64>() / n as f64;
        let spread = (sums.iter().map(|sums| sums.scatter).sum::<f64>() / n as f64).sqrt();
        Some(Self {
            batches,
            lengths,
            is_exact: length_shift == 0
                && magnitude.saturating_mul(longest) < 1 << f32::MANTISSA_DIGITS,
            typical_step: mean_length * spread / (1_u64 << shift) as f64,
        })
    }

    pub fn n(&self) -> usize {
        self.lengths.len()
    }
}

/// The rows of a graph's matrix of weights, less the uniform part.
struct Rows<'a> {
    graph: &'a Graph,
    lengths: Vec<i64>,
    /// The uniform part's weight between two vertices of length 1.
    uniform: i64,
}

impl<'a> Rows<'a> {
    fn new(graph: &'a Graph) -> Self {
        let total = i128::from(graph.total_length());
        let products = graph.lengths().map(i128::from).map(|length| length * (total - length));
        let uniform = 2 * i128::from(graph.total_weight()) / products.sum::<i128>().max(1);
        Self { graph, lengths: graph.lengths().collect(), uniform: uniform as i64 }
    }

    /// Writes the row of `v` to `row`, and returns it.
    fn read<'b>(&self, v: usize, row: &'b mut Vec<i64>) -> &'b [i64] {
        let per_length = -self.uniform * self.lengths[v];
        row.clear();
        // Only the entry of `v` itself can overflow.
        row.extend(self.lengths.iter().map(|&length| per_length.wrapping_mul(length)));
        row[v] = 0;
        self.graph.for_each_weight(v, |u, weight| row[u] += weight);
        row
    }
}

/// Sums over the entries of one row.
struct Sums {
    magnitude: i64,
    /// The sum of the squared deviations from the mean.
    scatter: f64,
}

impl Sums {
    fn of(row: &[i64]) -> Self {
        let mean = row.iter().sum::<i64>() as f64 / row.len() as f64;
        Self {
            magnitude: row.iter().map(|weight| weight.abs()).sum(),
            scatter: row.iter().map(|&weight| (weight as f64 - mean).powi(2)).sum(),
        }
    }
}

/// By how many bits `value` is longer than `bits`.
fn excess_bits(value: i64, bits: u32) -> u32 {
    (value >> bits).checked_ilog2().map_or(0, |log| log + 1)
}

/// The integer nearest to `value / 2^shift`.
fn rounded(value: i64, shift: u32) -> i32 {
    ((value + (1 << shift >> 1)) >> shift) as i32
}
