//! The proof of a semidefinite bound, in integers.
//!
//! With integer multipliers, four times what an order adds to the base cost is at least
//! `2·constant + sᵀA s`, where `s` holds the order's signs and `A` is an integer matrix. If
//! `A − diag(d)` is positive semidefinite, `sᵀA s ≥ Σ d`. A Cholesky factorisation that completes
//! shows that, once a margin for its rounding is taken off the diagonal (Rump, 2006).

use rayon::prelude::*;

use super::costs::{Costs, triple_index};
use super::lagrangian::Lagrangian;
use super::support::Support;
use crate::Stop;
use crate::linalg::block::{Matrix, dot};
use crate::linalg::{cholesky, lanczos};
use crate::problem::{Link, Pairs};

/// The bits that a typical cost or multiplier keeps when rounded: more than single precision has.
const PRECISION: f64 = 26.0;
/// The most bits that the sum of all terms may have, so that every sum is exact in double
/// precision.
const CAPACITY: f64 = 50.0;

/// The multipliers and the diagonal that prove a bound. Each is an integer in units of `2^−places`
/// of a cost, where `places` may be negative.
#[derive(Clone, Debug, Default)]
pub struct Proof {
    pub places: i32,
    pub triples: Vec<i64>,
    /// Each row with its layer and multiplier.
    pub rows: Vec<(u8, Support, i64)>,
    /// The multipliers of the pins' equations: for each pin in turn, one for each vertex.
    pub pins: Vec<i64>,
    /// The diagonal `d`, for the pairs `(j, i)` with `i < j` in turn. The entries of pairs that
    /// share a vector add up.
    pub diagonal: Vec<i64>,
    /// A sign for each pair, ordered as in `diagonal`, such that `A − diag(d)` maps these signs to
    /// zero. It is empty unless the proof is of one order's exact cost.
    pub kernel: Vec<i32>,
}

/// A proof that lacks only its last step, the shift of the diagonal.
pub struct Attempt<'a> {
    costs: &'a Costs,
    pairs: &'a Pairs,
    proof: Proof,
    constant: i64,
    /// The terms of `A` in each layer, by rows. They are integers.
    prices: Vec<Vec<f64>>,
    diagonal: Vec<i64>,
}

impl<'a> Attempt<'a> {
    /// Rounds the multipliers, and takes the diagonal at which `x` would be stationary.
    pub fn new(lagrangian: &'a Lagrangian, x: &Matrix) -> Self {
        Self::with_rows(lagrangian, x, |_, _| true)
    }

    /// A proof of exactly what the order with these `signs` costs, and of `claim` at least.
    ///
    /// If only the rows that the order makes tight are used, its signs are in the kernel of the
    /// matrix. The matrix is then semidefinite if it is definite without one row and column, and no
    /// margin comes off the bound.
    pub fn prove_order(
        lagrangian: &'a Lagrangian,
        signs: &[f32],
        claim: i64,
        stop: &Stop,
    ) -> Option<Proof> {
        let pairs = &lagrangian.layers.pairs;
        let sign = |link: Link| link.sign * signs[link.vector as usize];
        let is_tight = |j: usize, support: &Support| {
            support.entries().map(|(v, entry)| entry * sign(pairs.layer(j)[v])).sum::<f32>().abs()
                == 1.0
        };
        let mut x = Matrix::zeros(signs.len(), 1);
        x.blocks.iter_mut().zip(signs).for_each(|(block, &sign)| block.0[0] = sign);
        let attempt = Self::with_rows(lagrangian, &x, is_tight);
        let holds = attempt.spare(claim) >= 0 && attempt.is_definite(1, 0, stop);
        let kernel = pairs.lower_links().map(|link| sign(link) as i32).collect();
        holds.then(|| Proof { kernel, ..attempt.lowered(0) })
    }

    fn with_rows(
        lagrangian: &'a Lagrangian,
        x: &Matrix,
        counts: impl Fn(usize, &Support) -> bool + Sync,
    ) -> Self {
        let (costs, pairs) = (&*lagrangian.costs, &lagrangian.layers.pairs);
        let places = places(lagrangian);
        let unit = costs.scale * f64::from(places).exp2();
        let round = |multiplier: f32| (f64::from(multiplier) * unit).round() as i64;
        let triples: Vec<_> = lagrangian.triples.iter().map(|it| round(it.mean)).collect();
        let of_layer = |j: usize| {
            let rows = lagrangian.rows[j].as_slice().iter();
            let rows: Vec<_> = rows
                .map(|row| (j as u8, row.support, round(row.multiplier.mean)))
                .filter(|row| row.2 > 0 && counts(j, &row.1))
                .collect();
            let (prices, constant) = layer_prices(costs, j, places, &triples, &rows);
            ((rows, prices), constant)
        };
        let ((rows, mut prices), constants): ((Vec<_>, Vec<Vec<f64>>), Vec<_>) =
            (0..costs.n).into_par_iter().map(of_layer).unzip();
        let mut pins = Vec::new();
        for pin in &lagrangian.pins {
            for (k, multiplier) in pin.multipliers.iter().map(|it| round(it.mean)).enumerate() {
                for (i, &b) in pin.b.iter().enumerate() {
                    prices[pin.vertex][k * costs.n + i] -= multiplier as f64 * f64::from(b);
                    prices[pin.vertex][i * costs.n + k] -= multiplier as f64 * f64::from(b);
                }
                pins.push(multiplier);
            }
        }
        let mut attempt = Self {
            costs,
            pairs,
            constant: triples.iter().chain(&constants).sum(),
            proof: Proof { places, triples, pins, rows: rows.concat(), ..Proof::default() },
            prices,
            diagonal: Vec::new(),
        };
        let stationary = |vector| attempt.radial(vector, x).round() as i64;
        attempt.diagonal = (0..pairs.vectors()).into_par_iter().map(stationary).collect();
        attempt
    }

    /// The bound if the matrix were positive semidefinite as it stands.
    pub fn value(&self) -> f64 {
        self.costs.base as f64 + self.sum() as f64 / self.unit()
    }

    /// An estimate of the cost that [`Self::value`] loses when the diagonal is lowered until the
    /// matrix is positive semidefinite. The true loss is no smaller.
    pub fn estimate_loss(&self, start: Vec<f64>, steps: usize, stop: &Stop) -> f64 {
        let least = lanczos::least_eigenvalue(|vector| self.apply(vector), start, steps, stop);
        (self.margin(0) as f64 - least).max(0.0) * self.diagonal.len() as f64 / self.unit()
    }

    /// The proof of `claim`, if lowering the diagonal as far as that allows gives one.
    pub fn prove(&self, claim: i64, stop: &Stop) -> Option<Proof> {
        let size = self.diagonal.len() as i64;
        let shift = i64::try_from(self.spare(claim).div_euclid(size.into())).ok()?;
        let is_exact = (0..(1 << CAPACITY as u32) / size).contains(&shift);
        (is_exact && self.is_definite(0, shift, stop)).then(|| self.lowered(shift))
    }

    /// How far [`Self::sum`] may fall and still prove `claim`. Costs are integers, so the sum need
    /// only exceed the one that stands for `claim − 1`.
    fn spare(&self, claim: i64) -> i128 {
        let below = shifted(i128::from(claim - 1 - self.costs.base) * 4, self.proof.places);
        i128::from(self.sum()) - (below + 1)
    }

    /// Whether `A − diag(d)` is provably positive definite, without its first `skipped` rows and
    /// columns and with `d` lowered by `shift`.
    fn is_definite(&self, skipped: usize, shift: i64, stop: &Stop) -> bool {
        let raise = shift - self.margin(shift);
        let column = |at: usize, top: usize, entries: &mut [f64]| {
            for (other, price) in self.terms(skipped + at) {
                if let Some(row) = other.checked_sub(skipped + top) {
                    entries[row] += price;
                }
            }
            entries[at - top] += (raise - self.diagonal[skipped + at]) as f64;
        };
        cholesky::completes(self.diagonal.len() - skipped, column, stop)
    }

    fn lowered(&self, shift: i64) -> Proof {
        let mut diagonal = vec![0; self.costs.n * (self.costs.n - 1) / 2];
        for (vector, entry) in self.diagonal.iter().enumerate() {
            let [j, i] = self.pairs.members(vector).next().expect("a member");
            diagonal[j.max(i) * (j.max(i) - 1) / 2 + j.min(i)] = entry - shift;
        }
        Proof { diagonal, ..self.proof.clone() }
    }

    fn sum(&self) -> i64 {
        2 * self.constant + self.diagonal.iter().sum::<i64>()
    }

    /// What one unit of cost adds to [`Self::sum`].
    fn unit(&self) -> f64 {
        f64::from(self.proof.places + 2).exp2()
    }

    /// What is taken off each diagonal entry to cover the rounding errors of the factorisation:
    /// eight times Rump's margin. The checker takes only twice Rump's margin, so its factorisation
    /// completes too.
    fn margin(&self, shift: i64) -> i64 {
        let entry = |vector: usize| {
            let own = self.terms(vector).filter(|term| term.0 == vector).map(|term| term.1);
            (own.sum::<f64>() + (shift - self.diagonal[vector]) as f64).abs()
        };
        let trace: f64 = (0..self.diagonal.len()).map(entry).sum();
        (4.0 * f64::EPSILON * (self.diagonal.len() + 2) as f64 * trace) as i64 + 3
    }

    /// Columns and values that add up to a row of `A`.
    fn terms(&self, vector: usize) -> impl Iterator<Item = (usize, f64)> {
        self.pairs.members(vector).flat_map(|[j, i]| [[j, i], [i, j]]).flat_map(|[layer, at]| {
            let (links, prices) =
                (self.pairs.layer(layer), &self.prices[layer][at * self.costs.n..]);
            links.iter().zip(prices).map(move |(link, price)| {
                (link.vector as usize, f64::from(link.sign * links[at].sign) * price)
            })
        })
    }

    /// The dot product of a vector of `x` with its row of `A x`.
    fn radial(&self, vector: usize, x: &Matrix) -> f64 {
        let term =
            |(other, price): (usize, f64)| price * f64::from(dot(x.row(other), x.row(vector)));
        self.terms(vector).map(term).sum()
    }

    /// The product `(A − diag(d)) x`.
    fn apply(&self, x: &[f64]) -> Vec<f64> {
        let of_layer = |(layer, prices): (usize, &Vec<f64>)| {
            let mut image = vec![0.0; self.costs.n];
            for (link, row) in self.pairs.layer(layer).iter().zip(prices.chunks(self.costs.n)) {
                let factor = f64::from(link.sign) * x[link.vector as usize];
                image.iter_mut().zip(row).for_each(|(sum, price)| *sum += factor * price);
            }
            image
        };
        let images: Vec<_> = self.prices.par_iter().enumerate().map(of_layer).collect();
        let entry = |vector: usize| {
            let members = self.pairs.members(vector).map(|[j, i]| images[j][i] - images[i][j]);
            members.sum::<f64>() - self.diagonal[vector] as f64 * x[vector]
        };
        (0..x.len()).map(entry).collect()
    }
}

/// The binary places of a proof: enough for the multipliers and for exact costs, but no more than
/// keeps all sums within [`CAPACITY`].
fn places(lagrangian: &Lagrangian) -> i32 {
    let costs = &lagrangian.costs;
    let triples = lagrangian.triples.iter().map(|multiplier| 3.0 * multiplier.mean.abs());
    let rows = lagrangian.rows.iter().flat_map(|rows| rows.as_slice());
    let rows = rows.map(|row| row.multiplier.mean * f32::from(row.support.size).powi(2) / 2.0);
    let pins = lagrangian.pins.iter().flat_map(|pin| &pin.multipliers);
    let pins = pins.map(|multiplier| 2.0 * costs.n as f32 * multiplier.mean.abs());
    let mass = costs.total as f64
        + costs.scale * triples.chain(rows).chain(pins).map(f64::from).sum::<f64>();
    (PRECISION - costs.scale.log2()).max(16.0).min(CAPACITY - mass.max(1.0).log2()).floor() as i32
}

/// The prices of the entries of layer `j`'s Gram matrix, and its part of the constant.
fn layer_prices(
    costs: &Costs,
    j: usize,
    places: i32,
    triples: &[i64],
    rows: &[(u8, Support, i64)],
) -> (Vec<f64>, i64) {
    let (n, mut constant) = (costs.n, 0);
    let mut prices = vec![0.0; n * n];
    let mut add = |i: usize, k: usize, price: f64| {
        prices[i * n + k] += price;
        prices[k * n + i] += price;
    };
    for [i, k] in costs.pairs(j) {
        let cost = shifted(costs.get(j, i, k).into(), places) as i64;
        constant += cost;
        add(i, k, -(cost + triples[triple_index(j, i, k)]) as f64);
    }
    for &(_, support, multiplier) in rows {
        constant -= multiplier * i64::from(support.constant());
        support.for_each_term(|a, b, sign| add(a, b, -f64::from(sign) * multiplier as f64));
    }
    (prices, constant)
}

/// `value · 2^places`, rounded down.
fn shifted(value: i128, places: i32) -> i128 {
    if places < 0 { value >> -places } else { value << places }
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::*;
    use crate::Graph;
    use crate::problem::{Region, Triple, inverse};
    use crate::sdp::iterate::Iterate;
    use crate::sdp::{Params, Relaxation};
    use crate::testing::{all_orders, optimum, random_layout};

    /// Random graphs, each with its iterate after some rounds. Every third graph has costs so large
    /// that a proof must drop their lowest bits.
    fn cases(seed: u64) -> impl Iterator<Item = (Graph, Iterate)> {
        let mut rng = Rng::with_seed(seed);
        (0..18).map(move |case| {
            let mut graph = random_layout(rng.usize(4..7), &mut rng);
            if case % 3 == 0 {
                let factor = (1 << 57) / (graph.total_weight() * graph.total_length());
                let weights = graph.weights().iter().map(|it| it * factor + rng.i64(0..99));
                graph = Graph::new(graph.n(), graph.edges().to_vec(), weights.collect())
                    .with_lengths(graph.lengths().collect());
            }
            let mut relaxation = Relaxation::new(&graph, usize::MAX, case, Params::default());
            relaxation.enter(&Region::default(), None);
            let mut iterate = relaxation.iterate.unwrap();
            for _ in 0..rng.usize(3..40) {
                iterate.round(optimum(&graph), usize::MAX, &mut rng, &Stop::never());
            }
            (graph, iterate)
        })
    }

    /// `sᵀA s` for the signs `s` of `order`.
    fn quadratic_form(attempt: &Attempt, order: &[u32]) -> i128 {
        let signs = attempt.pairs.signs(order).unwrap();
        let of_row = |row: usize| -> i128 {
            let terms = attempt.terms(row);
            terms.map(|(column, entry)| entry as i128 * (signs[row] * signs[column]) as i128).sum()
        };
        (0..signs.len()).map(of_row).sum()
    }

    /// Four times the Lagrangian of `order` with the multipliers of `proof`, from its definition:
    /// the costs of the triples that hold, each rounded down, less the rows' priced slacks.
    fn lagrangian_of(graph: &Graph, proof: &Proof, order: &[u32]) -> i128 {
        let (position, mut sum) = (inverse(order), 0);
        let [up, down] = [proof.places, -proof.places].map(|bits| 2_i128.pow(bits.max(0) as u32));
        for (&[i, k], &weight) in graph.edges().iter().zip(graph.weights()) {
            for j in (0..graph.n() as u32).filter(|&j| j != i && j != k) {
                if Triple::new(i as u16, j as u16, k as u16).holds(&position) {
                    sum += 4 * (i128::from(weight * graph.length(j as usize)) * up / down);
                }
            }
        }
        for &(layer, support, multiplier) in &proof.rows {
            assert!(multiplier > 0);
            let side = |v: usize| if position[v] < position[usize::from(layer)] { 1 } else { -1 };
            let signs: i128 = support.entries().map(|(v, entry)| entry as i128 * side(v)).sum();
            sum -= i128::from(multiplier) * (signs * signs - 1);
        }
        sum
    }

    #[test]
    fn the_rounded_matrix_gives_every_order_its_exact_lagrangian() {
        let (mut with_rows, mut coarse) = (0, 0);
        for (graph, iterate) in cases(57) {
            let attempt = Attempt::new(&iterate.lagrangian, &iterate.x);
            for order in all_orders(graph.n()) {
                assert_eq!(
                    2 * i128::from(attempt.constant) + quadratic_form(&attempt, &order),
                    lagrangian_of(&graph, &attempt.proof, &order)
                );
            }
            with_rows += usize::from(!attempt.proof.rows.is_empty());
            coarse += usize::from(attempt.proof.places < 0);
        }
        assert!(with_rows >= 3 && coarse >= 3, "{with_rows} with rows, {coarse} coarse");
    }

    #[test]
    fn a_proof_reaches_its_claim_and_no_order_falls_below_its_diagonal() {
        let mut close = 0;
        for (graph, iterate) in cases(58) {
            let (attempt, best) = (Attempt::new(&iterate.lagrangian, &iterate.x), optimum(&graph));
            assert!(attempt.prove(best + 1, &Stop::never()).is_none());
            let mut claims = (0..62).map(|bits| best + 1 - (1 << bits));
            let proved = |claim| Some((claim, attempt.prove(claim, &Stop::never())?));
            let (claim, proof) = claims.find_map(proved).expect("a claim low enough");

            let trace: i128 = proof.diagonal.iter().copied().map(i128::from).sum();
            let orders = all_orders(graph.n());
            assert!(orders.iter().all(|order| quadratic_form(&attempt, order) >= trace));
            let [up, down] = [proof.places, -proof.places].map(|bits| bits.max(0));
            let needed = 4 * i128::from(claim - 1 - graph.base_cost());
            assert!((2 * i128::from(attempt.constant) + trace) << down > needed << up);
            close += usize::from(best - claim <= best / 100);
        }
        assert!(close >= 9, "{close} close");
    }
}
