//! A bound from multipliers that are whole numbers, which a factorisation for each layer confirms.
//!
//! Weights are scaled to a total of 2⁴⁴, and `y` are the lengths as shares of their total. With `τ`
//! the multipliers of the triples, `u` those of the rows and `g` the group of a vertex, layer `J` has
//! the matrix `−W − yᵢ·yₖ·τ[J, g(i), g(k)] − Σ u·b·bᵀ − diag(d)`. It must be semidefinite.

use fastrand::Rng;
use rayon::prelude::*;

use super::costs::Costs;
use super::lagrangian::Lagrangian;
use crate::Stop;
use crate::bounds::rows::{RowList, WholeRows};
use crate::linalg::block::Matrix;
use crate::linalg::cholesky;
use crate::linalg::mixing::{self, Mixing};

/// The total weight, in the unit of the multipliers.
const TOTAL: f64 = (1_u64 << 44) as f64;
/// This share of the bound's terms exceeds all that rounding can add to it, here or in the checker.
const ROUNDING: f64 = 4e-12;
/// A layer whose terms add up to this much gets no proof, since doubles would not hold their sums.
const MAX_MASS: f64 = (1_u64 << 52) as f64;
/// A thread is given as many small layers at once as have this many entries together.
const BATCH_ENTRIES: usize = 1 << 20;

/// The multipliers that prove a [`Self::bound`], as a certificate lists them.
#[derive(Clone, Debug, Default)]
pub struct Proof {
    pub bound: i64,
    /// The group of each vertex.
    pub groups: Vec<u32>,
    /// The multiplier of each triple of groups `I ≥ J ≥ M`, in lexicographic order.
    pub triples: Vec<i64>,
    /// Each layer's diagonal, by vertex.
    pub diagonals: Vec<i64>,
    pub rows: RowList,
}

/// Proves a bound from the running means of the multipliers, unless `stop` falls due first.
pub fn prove(
    lagrangian: &Lagrangian,
    vectors: &Matrix,
    params: &mixing::Params,
    rng: &mut Rng,
    stop: &Stop,
) -> Option<Proof> {
    let (costs, prover) = (&lagrangian.costs, Prover::new(lagrangian));
    let mut layers = Vec::new();
    // Layers go in batches, since a thread that waits in a factorisation would begin ever more.
    let size = costs.n() * vectors.width;
    let batch = rayon::current_num_threads() * (BATCH_ENTRIES / costs.n().pow(2)).max(1);
    for own_vectors in vectors.blocks.chunks(batch * size) {
        let rngs: Vec<_> = own_vectors.chunks(size).map(|_| rng.fork()).collect();
        let jobs = own_vectors.par_chunks(size).zip(rngs).enumerate().with_max_len(1);
        let proved = jobs.map(|(at, (own, mut rng))| {
            let own = Matrix { width: vectors.width, blocks: own.to_vec() };
            (!stop.is_due())
                .then(|| prover.layer(layers.len() + at, own, params, &mut rng, stop))?
        });
        let proved = proved.collect::<Option<Vec<_>>>()?;
        layers.extend(proved);
    }
    Some(prover.finish(&layers))
}

/// A layer's multipliers, in the unit of the proof.
struct Layer {
    /// A square, with a row and a column for each group.
    triples: Vec<f64>,
    rows: WholeRows,
    diagonal: Vec<f64>,
}

/// A layer's share of the bound, and the sum of its terms' magnitudes.
type Terms = [f64; 2];

struct Prover<'a> {
    lagrangian: &'a Lagrangian,
    costs: &'a Costs,
    /// The group of each vertex.
    owners: Vec<usize>,
    /// What a weight of 1 is in the unit of the proof.
    weight_unit: f64,
}

impl<'a> Prover<'a> {
    fn new(lagrangian: &'a Lagrangian) -> Self {
        let Lagrangian { costs, groups, .. } = lagrangian;
        Self { lagrangian, costs, owners: groups.owners(), weight_unit: TOTAL / costs.total_weight }
    }

    /// The multiplier of a triple of groups, which also puts the uniform part back. Of its three
    /// copies, the one in the highest layer counts.
    fn triple(&self, [a, b, c]: [usize; 3]) -> f64 {
        let (high, low) = (a.max(b).max(c), a.min(b).min(c));
        let mean = self.lagrangian.layers[high].triples.mean.get(a + b + c - high - low, low);
        let scaled = f64::from(mean) * self.costs.n() as f64 * self.costs.unit;
        ((scaled - self.costs.uniform) * self.weight_unit).round()
    }

    /// Finds a diagonal for the layer of `group`. Returns the layer without its triples.
    fn layer(
        &self,
        group: usize,
        vectors: Matrix,
        params: &mixing::Params,
        rng: &mut Rng,
        stop: &Stop,
    ) -> Option<(Layer, Terms)> {
        let (costs, count) = (self.costs, self.lagrangian.groups.len());
        let (pulls, own_pulls) = self.lagrangian.frozen_pulls(group);
        let diagonals = Mixing::new(pulls, vectors).solve(params, rng, stop);

        let unit = costs.unit * self.weight_unit;
        let triples = (0..count * count).map(|at| self.triple([group, at / count, at % count]));
        let mut layer = Layer {
            triples: triples.collect(),
            rows: WholeRows::new(&self.lagrangian.layers[group].rows, unit),
            diagonal: Vec::new(),
        };
        for holds in diagonals.candidates() {
            let entry = |i: usize| {
                let uniform = costs.uniform * costs.shares[i].powi(2) * self.weight_unit;
                (uniform - (holds[i] + f64::from(own_pulls[i])) * unit).floor()
            };
            layer.diagonal = (0..costs.n()).map(entry).collect();
            let room = (2.0 * self.margin(&layer)?).ceil();
            layer.diagonal.iter_mut().for_each(|entry| *entry -= room);
            if self.is_semidefinite(&layer, self.margin(&layer)?, stop) {
                let terms = self.terms(group, &layer);
                return Some((Layer { triples: Vec::new(), ..layer }, terms));
            }
        }
        None
    }

    /// What is taken off each diagonal entry: several times what covers the rounding of the entries
    /// and of the factorisation (Rump, 2006). The checker takes less, so that its factorisation
    /// completes too. There is none if a multiplier is too large, or not a number.
    fn margin(&self, layer: &Layer) -> Option<f64> {
        let squares: f64 = self.costs.shares.iter().map(|y| y * y).sum();
        let largest = layer.triples.iter().map(|triple| triple.abs()).max_by(f64::total_cmp)?;
        let diagonal = layer.diagonal.iter().map(|entry| entry.abs());
        let mass = TOTAL + largest * squares + layer.rows.mass() + diagonal.sum::<f64>();
        let margin = 4.0 * (self.costs.n() + 16) as f64 * f64::EPSILON * mass + 4.0;
        (mass < MAX_MASS && largest < 2.0_f64.powi(62)).then_some(margin)
    }

    fn is_semidefinite(&self, layer: &Layer, margin: f64, stop: &Stop) -> bool {
        let (y, count) = (&self.costs.shares, self.lagrangian.groups.len());
        let subtract_rows = layer.rows.column_subtracter(y.len());
        let column = |i: usize, top: usize, entries: &mut [f64]| {
            // The whole numbers come first, since their sums are exact.
            subtract_rows(i, top, entries);
            entries[i - top] -= layer.diagonal[i] + margin;
            let triples = &layer.triples[self.owners[i] * count..][..count];
            for (k, entry) in (top..).zip(&mut *entries) {
                *entry -= triples[self.owners[k]] * (y[i] * y[k]);
            }
            self.costs.for_each_weight(i, |k, weight| {
                if k >= top {
                    entries[k - top] -= weight * self.weight_unit;
                }
            });
        };
        cholesky::completes(y.len(), column, stop)
    }

    fn terms(&self, group: usize, layer: &Layer) -> Terms {
        let groups = &self.lagrangian.groups;
        let own = &groups[group];
        let cubes: f64 = own.members.iter().map(|&v| self.costs.shares[v].powi(3)).sum();
        let sum_of = |part: fn(f64) -> f64| {
            let by_share = |row: &[f64]| {
                row.iter()
                    .zip(groups.iter())
                    .map(|(&it, group)| part(it) * group.share)
                    .sum::<f64>()
            };
            let rows = layer.triples.chunks(groups.len()).zip(groups.iter());
            let triples: f64 = rows.map(|(row, group)| by_share(row) * group.share).sum();
            let wholes = layer.diagonal.iter().copied().chain([layer.rows.sum()]);
            let surplus = 2.0 * cubes * part(layer.triples[group * (groups.len() + 1)]);
            own.share * (triples / 3.0 + wholes.map(part).sum::<f64>()) + surplus / 3.0
        };
        [sum_of(|term| term), sum_of(f64::abs)]
    }

    fn finish(&self, layers: &[(Layer, Terms)]) -> Proof {
        let (costs, count) = (self.costs, layers.len());
        let [sum, mass] = [0, 1].map(|at| layers.iter().map(|layer| layer.1[at]).sum::<f64>());
        // A sum of `n` lengths may be off by `n` roundings, and a term multiplies three such sums.
        let rounding = ROUNDING + 4.0 * costs.n() as f64 * f64::EPSILON;
        let quarters = 2.0 * TOTAL + sum - rounding * (2.0 * TOTAL + mass);
        let cost = quarters / self.weight_unit * costs.total_length / 4.0;
        let sorted_triples = (0..count).flat_map(|high| {
            (0..=high).flat_map(move |mid| (0..=mid).map(move |m| [high, mid, m]))
        });
        let mut proof = Proof {
            bound: (cost - costs.dropped_halves / 2.0 * (1.0 + ROUNDING)).ceil() as i64,
            groups: self.owners.iter().map(|&group| group as u32).collect(),
            triples: sorted_triples.map(|triple| self.triple(triple) as i64).collect(),
            ..Proof::default()
        };
        for (layer, _) in layers {
            proof.diagonals.extend(layer.diagonal.iter().map(|&entry| entry as i64));
            proof.rows.push_layer(&layer.rows);
        }
        proof
    }
}
