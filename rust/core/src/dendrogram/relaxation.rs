//! A bound and an order from the semidefinite relaxation of the signs, for trees that are too deep
//! for the recursion.
//!
//! Twice the cost is a constant plus `fᵀBf / 2` for the signs `f`, as in a maximum cut. If
//! `B + diag(d)` is positive semidefinite, then `fᵀBf ≥ −Σd`. Signs that the rules fix are multiples
//! of one variable, the first. That the signs of a wide node hold no cycle is left out. Rows
//! on three signs each, the *triangles*, tighten the bound.

use fastrand::Rng;
use rayon::prelude::*;

use super::form::Form;
use super::tree::{Node, Tree};
use super::triangles;
use crate::Stop;
use crate::bounds::rows::{self, RowList, WholeRows};
use crate::linalg::block::{LANES, Matrix, floats_mut};
use crate::linalg::cholesky;
use crate::linalg::mixing::{self, Mixing};
use crate::params::params;

params! {
    /// The effort of the relaxation of the signs.
    pub struct Params {
        /// The orders that are rounded from the vectors, of which the best is kept.
        roundings: usize = 32,
        /// How rows are found, and their multipliers.
        triangles: triangles::Params = triangles::Params::default(),
        /// How the vectors are found. They start at random, and so take many sweeps.
        mixing: mixing::Params =
            mixing::Params { sweeps: 150, lanczos_steps: 150, ..Default::default() },
    }
}

/// The blocks of a vector. With fewer, the sweeps can end short of the relaxation's optimum.
const WIDTH: usize = 2;

/// The magnitudes of `B` sum to about 2 to this power in a proof: enough that rounding multipliers
/// to integers loses nothing, and little enough that doubles hold their sums.
const PROOF_BITS: i32 = 46;

/// The matrix `2^exponent·B + diag(diagonal) − Σ u·b·bᵀ` is positive semidefinite.
#[derive(Clone, Debug)]
pub struct Proof {
    /// A bound on twice the cost.
    pub twice_bound: i64,
    pub exponent: i32,
    pub diagonal: Vec<i64>,
    pub rows: RowList,
}

pub struct Relaxation {
    /// The variable of each sign, and the factor, 1 or −1, that turns it into the sign.
    variables: Vec<(usize, i64)>,
    /// The rows of `B`, whose diagonal is zero.
    rows: Vec<Vec<i64>>,
    constant: i128,
}

impl Relaxation {
    /// The relaxation of a form. With `N` signs it takes `8N²` bytes, and as much again to solve.
    pub fn new(form: &Form) -> Self {
        let variables = variables(&form.tree);
        let count = variables.iter().map(|it| it.0 + 1).max().unwrap_or(1);
        let (rows, constant) = (vec![vec![0; count]; count], form.constant.into());
        let mut relaxation = Self { variables, rows, constant };
        form.tree.nodes.iter().for_each(|node| relaxation.add_node(form, node));
        relaxation
    }

    /// Returns good signs, and a proof unless `stop` falls due first. Rows of three signs tighten it,
    /// for this many `rounds`.
    pub fn solve(
        &self,
        rounds: usize,
        params: &Params,
        rng: &mut Rng,
        stop: &Stop,
    ) -> (Vec<i64>, Option<Proof>) {
        let count = self.rows.len();
        let mass = self.rows.iter().flatten().map(|entry| entry.abs() as f64).sum::<f64>().max(1.0);
        let unit = mass / count as f64;
        let mut pulls = Matrix::zeros(count, count.div_ceil(LANES));
        for (at, row) in self.rows.iter().enumerate() {
            let entries = floats_mut(pulls.row_mut(at)).iter_mut().zip(row);
            entries.for_each(|(pull, &entry)| *pull = (-entry as f64 / unit) as f32);
        }
        let mut vectors = Matrix::zeros(count, WIDTH);
        mixing::shake(&mut vectors, 1.0, rng);
        let mut mixing = Mixing::new(pulls, vectors);
        let mut diagonals = mixing.solve(&params.mixing, rng, stop);
        let Mixing { pulls, vectors } = &mut mixing;
        let rows = triangles::find(
            pulls,
            vectors,
            &diagonals.metric,
            rounds,
            &params.triangles,
            rng,
            stop,
        );
        let own_pulls = rows::freeze(&rows, pulls);
        let starts: Vec<_> = (0..params.roundings.max(1)).map(|_| mixing.rounded(rng)).collect();
        if !rows.is_empty() {
            diagonals = mixing.solve(&params.mixing, rng, stop);
        }
        drop(mixing);
        let descents = starts.into_par_iter().map(|start| self.descend(start, stop));
        let (_, values) = descents.min().expect("a rounding");
        let signs = self.variables.iter().map(|&(at, factor)| values[0] * values[at] * factor);

        let exponent = PROOF_BITS - mass.log2() as i32;
        let scale = 2.0_f64.powi(exponent);
        let rows = WholeRows::new(&rows, scale * unit);
        let proof = diagonals.candidates().find_map(|holds| {
            let entry = |(hold, &own): (&f64, &f32)| (hold + f64::from(own)) * scale * unit;
            let diagonal: Vec<_> = holds.iter().zip(&own_pulls).map(entry).collect();
            self.proof(&diagonal, &rows, exponent, stop)
        });
        (signs.collect(), proof)
    }

    fn add_node(&mut self, form: &Form, node: &Node) {
        let child = |at: usize| &form.tree.nodes[node.children[at]];
        for (sign, [p, q]) in node.pairs() {
            let below = child(p).signs.clone().chain(child(q).signs.clone());
            for (other, &coupling) in below.zip(&form.couplings[sign]) {
                self.add_term([sign, other], coupling);
            }
            // A sibling lies between `p` and `q` if it follows one exactly when it precedes the other.
            for middle in (0..node.children.len()).filter(|&middle| middle != p && middle != q) {
                let [(first, a), (second, b)] = [node.sign(p, middle), node.sign(middle, q)];
                let half = form.across[sign] * child(middle).length;
                self.constant += i128::from(half);
                self.add_term([first, second], a * b * half);
            }
        }
    }

    /// Adds the product of two `signs`, times `coefficient`, to twice the cost.
    fn add_term(&mut self, signs: [usize; 2], coefficient: i64) {
        let [(i, a), (k, b)] = signs.map(|sign| self.variables[sign]);
        if i == k {
            self.constant += i128::from(a * b * coefficient);
        } else {
            self.rows[i][k] += a * b * coefficient;
            self.rows[k][i] = self.rows[i][k];
        }
    }

    /// Negates single `values` of the variables while that gains. Returns `fᵀBf` and the values.
    fn descend(&self, mut values: Vec<i64>, stop: &Stop) -> (i128, Vec<i64>) {
        let field = |row: &Vec<i64>| row.iter().zip(&values).map(|(a, b)| a * b).sum::<i64>();
        let mut fields: Vec<_> = self.rows.iter().map(field).collect();
        let mut has_gained = true;
        while std::mem::take(&mut has_gained) && !stop.is_due() {
            for (at, row) in self.rows.iter().enumerate() {
                if values[at] * fields[at] > 0 {
                    (values[at], has_gained) = (-values[at], true);
                    let change = 2 * values[at];
                    fields.iter_mut().zip(row).for_each(|(field, entry)| *field += change * entry);
                }
            }
        }
        (values.iter().zip(&fields).map(|(a, b)| i128::from(a * b)).sum(), values)
    }

    /// The proof with about this `diagonal`, if it holds.
    fn proof(
        &self,
        diagonal: &[f64],
        rows: &WholeRows,
        exponent: i32,
        stop: &Stop,
    ) -> Option<Proof> {
        let (count, scale) = (self.rows.len(), 2.0_f64.powi(exponent));
        let wholes = rows.mass() + diagonal.iter().map(|entry| entry.abs()).sum::<f64>();
        let mass =
            Some(2.0_f64.powi(PROOF_BITS + 1) + wholes).filter(|&it| it < 2.0_f64.powi(52))?;
        // The margin is several times what covers the rounding of the entries and of the
        // factorisation (Rump, 2006). The checker takes less, so that its factorisation completes too.
        let margin = 4.0 * (count + 16) as f64 * f64::EPSILON * mass + 4.0;
        let diagonal: Vec<_> =
            diagonal.iter().map(|it| (it + 2.0 * margin).ceil() as i64).collect();
        let subtract_rows = rows.column_subtracter(count);
        let column = |at: usize, top: usize, entries: &mut [f64]| {
            subtract_rows(at, top, entries);
            entries[at - top] += diagonal[at] as f64 - margin;
            let row = &self.rows[at][top..];
            entries.iter_mut().zip(row).for_each(|(entry, &value)| *entry += scale * value as f64);
        };
        let loss = (diagonal.iter().sum::<i64>() as f64 - rows.sum()) / (2.0 * scale);
        let twice_bound = (self.constant - loss.floor() as i128).max(0) as i64;
        let mut list = RowList::default();
        list.push_layer(rows);
        let holds = cholesky::completes(count, column, stop);
        holds.then_some(Proof { twice_bound, exponent, diagonal, rows: list })
    }
}

fn variables(tree: &Tree) -> Vec<(usize, i64)> {
    let (mut variables, mut count) = (Vec::new(), 1);
    for (node, (_, [p, q])) in tree.nodes.iter().flat_map(|it| it.pairs().map(move |s| (it, s))) {
        variables.push(match [node.must_precede(p, q), node.must_precede(q, p)] {
            [true, _] => (0, 1),
            [_, true] => (0, -1),
            _ => (count, 1),
        });
        count += usize::from(variables[variables.len() - 1].0 == count);
    }
    variables
}
