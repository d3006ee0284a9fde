//! The proof of a semidefinite bound, in integers.
//!
//! With integer multipliers, four times what an order adds to the base cost is at least
//! `2·constant + sᵀA s`, where `s` holds the order's signs and `A` is an integer matrix. If
//! `A − diag(d)` is positive semidefinite, `sᵀA s ≥ Σ d`. A Cholesky factorisation that completes
//! shows that, once a margin for its rounding is taken off the diagonal (Rump, 2006).

use std::sync::Arc;

use rayon::prelude::*;

use super::costs::{Costs, triple_index};
use super::lagrangian::Lagrangian;
use super::support::Support;
use super::vectors::cosine;
use crate::Stop;
use crate::linalg::block::{Matrix, dot};
use crate::linalg::{cholesky, lanczos};
use crate::problem::{Link, Pairs};

/// The bits that a typical cost or multiplier keeps when rounded: more than single precision has.
const PRECISION: f64 = 26.0;
/// The most bits that the sum of all terms may have, so that every sum is exact in double
/// precision.
const CAPACITY: f64 = 50.0;
/// A proof of the cutoff changes the basis if the margins would else take more than this share of
/// what it has to spare.
const MAX_MARGIN_SHARE: f64 = 0.05;
/// The least stiffness of a vector, as a share of the greatest, when the diagonal is lowered in
/// inverse proportion to it. Without it, a vector that decides a tie would take all.
const MIN_STIFFNESS: f64 = 1e-3;
/// Before a matrix is factored, one in this many of its rows are, the softest. Most matrices that
/// are not definite show it there, for a five-hundredth of the work.
const SCREEN: usize = 8;

/// The multipliers and the diagonal that prove a bound. Each is an integer in units of `2^−places`
/// of a cost, where `places` may be negative.
#[derive(Clone, Debug, Default)]
pub struct Proof {
    pub places: i32,
    /// The uniform part that is taken from the weights, in whole units.
    pub uniform: i64,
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
    /// The change of basis that the factorisation needs, if any.
    pub axis: Option<Axis>,
}

/// A vector of signs along which `A − diag(d)` is all but zero, and which takes the place of one
/// unit vector in the basis. The margin for rounding then counts once along it, and not once for
/// each of its entries.
#[derive(Clone, Debug)]
pub struct Axis {
    /// A sign for each pair, ordered as in [`Proof::diagonal`].
    pub signs: Vec<i32>,
    /// The place in that order of a pair whose unit vector is replaced.
    pub pair: usize,
}

/// A proof that lacks only its last step, the shift of the diagonal.
#[derive(Clone)]
pub struct Attempt<'a> {
    costs: &'a Costs,
    pairs: &'a Pairs,
    proof: Arc<Proof>,
    constant: i64,
    /// The terms of `A` in each layer, by rows. They are integers.
    prices: Arc<[Vec<f64>]>,
    diagonal: Vec<i64>,
}

/// The basis in which `A − diag(d)` is factored.
#[derive(Clone, Copy)]
enum Basis<'a> {
    Plain,
    /// All unit vectors but this one.
    Without(usize),
    /// All unit vectors but this one, and after them a vector of signs.
    Replacing(usize, &'a [f64]),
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
        let holds = attempt.spare(claim) >= 0 && attempt.is_definite(Basis::Without(0), stop);
        let kernel = pairs.lower_links().map(|link| sign(link) as i32).collect();
        holds.then(|| Proof { kernel, ..attempt.finished() })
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
            proof: Proof {
                places,
                uniform: costs.uniform,
                triples,
                pins,
                rows: rows.concat(),
                ..Proof::default()
            }
            .into(),
            prices: prices.into(),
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
        (margin(&self.stiffnesses()) - least).max(0.0) * self.diagonal.len() as f64 / self.unit()
    }

    /// The proof of `claim`, if lowering the diagonal evenly, as far as that allows, gives one.
    pub fn prove(&self, claim: i64, stop: &Stop) -> Option<Proof> {
        let lowered = self.lowered(claim, &vec![1.0; self.diagonal.len()])?;
        lowered.is_definite(Basis::Plain, stop).then(|| lowered.finished())
    }

    /// The proof of a `claim` that may leave too little to spare for the margins. `x` must be the
    /// vectors that gave the diagonal.
    ///
    /// Such vectors are all but parallel. So the matrix is all but zero along their signs, which
    /// join the basis, and else only at a few soft vectors, where the diagonal is lowered most.
    pub fn prove_narrowly(&self, claim: i64, x: &Matrix, stop: &Stop) -> Option<Proof> {
        let stiffnesses = self.stiffnesses();
        let margins = margin(&stiffnesses) * stiffnesses.len() as f64;
        if margins < MAX_MARGIN_SHARE * self.spare(claim) as f64 {
            return self.prove(claim, stop);
        }
        let (stiffest, most) = (0..).zip(&stiffnesses).max_by(|a, b| a.1.total_cmp(b.1))?;
        let softness = |stiffness: &f64| stiffness.max(MIN_STIFFNESS * most).max(1.0).recip();
        let lowered = self.lowered(claim, &Vec::from_iter(stiffnesses.iter().map(softness)))?;
        let side = |vector| f64::from(dot(x.row(vector), x.row(stiffest)).signum());
        let signs: Vec<_> = (0..x.height()).map(side).collect();
        let sign = |link: Link| link.sign as i32 * signs[link.vector as usize] as i32;
        let axis = Axis {
            signs: self.pairs.lower_links().map(sign).collect(),
            pair: self.first_pair(stiffest),
        };
        let holds = lowered.is_definite(Basis::Replacing(stiffest, &signs), stop);
        holds.then(|| Proof { axis: Some(axis), ..lowered.finished() })
    }

    /// This attempt with its diagonal lowered as far as `claim` allows, in proportion to `shares`.
    /// `None` if the claim is too high already, or so low that the sums would not be exact.
    fn lowered(&self, claim: i64, shares: &[f64]) -> Option<Self> {
        let spare = Some(self.spare(claim)).filter(|it| (0..1 << CAPACITY as u32).contains(it))?;
        // The factor makes up for the rounding of the shares and their sum.
        let unit = (1.0 - 1e-9) * spare as f64 / shares.iter().sum::<f64>();
        let entries = self.diagonal.iter().zip(shares);
        let diagonal = entries.map(|(entry, share)| entry - (unit * share) as i64).collect();
        Some(Self { diagonal, ..self.clone() }).filter(|lowered| lowered.spare(claim) >= 0)
    }

    /// How far [`Self::sum`] may fall and still prove `claim`. Costs are integers, so the sum need
    /// only exceed the one that stands for `claim − 1`.
    fn spare(&self, claim: i64) -> i128 {
        let below = shifted(i128::from(claim - 1 - self.costs.base) * 4, self.proof.places);
        i128::from(self.sum()) - (below + 1)
    }

    /// Whether `A − diag(d)` is provably positive definite on the span of `basis`.
    fn is_definite(&self, basis: Basis, stop: &Stop) -> bool {
        let (left_out, signs) = match basis {
            Basis::Plain => (None, None),
            Basis::Without(vector) => (Some(vector), None),
            Basis::Replacing(vector, signs) => (Some(vector), Some(signs)),
        };
        let mut stiffnesses = self.stiffnesses();
        let kept: Vec<_> = (0..stiffnesses.len()).filter(|&it| Some(it) != left_out).collect();
        let mut softest = kept.clone();
        softest.sort_by(|&a, &b| stiffnesses[a].total_cmp(&stiffnesses[b]));
        softest.truncate(kept.len() / SCREEN);
        // The products of the signs with each unit vector, and then with themselves.
        let border = signs.map(|signs| {
            let mut image = self.apply(signs);
            let corner = image.iter().zip(signs).map(|(entry, sign)| entry * sign).sum();
            image.push(corner);
            stiffnesses.push(corner);
            image
        });
        let margin = margin(&stiffnesses);
        [softest, kept].iter().all(|vectors| self.factors(vectors, border.as_deref(), margin, stop))
    }

    /// Whether the factorisation completes on the rows and columns of these `vectors`, followed by
    /// any `border`, with `margin` taken off the diagonal.
    fn factors(&self, vectors: &[usize], border: Option<&[f64]>, margin: f64, stop: &Stop) -> bool {
        let mut rows = vec![None; self.diagonal.len()];
        (0..).zip(vectors).for_each(|(row, &vector)| rows[vector] = Some(row));
        let column = |at: usize, top: usize, entries: &mut [f64]| {
            if let Some(&vector) = vectors.get(at) {
                for (other, price) in self.terms(vector) {
                    if let Some(row) = rows[other].and_then(|row: usize| row.checked_sub(top)) {
                        entries[row] += price;
                    }
                }
                entries[at - top] -= self.diagonal[vector] as f64;
            }
            if let Some(border) = border {
                entries[vectors.len() - top] = border[*vectors.get(at).unwrap_or(&rows.len())];
            }
            entries[at - top] -= margin;
        };
        cholesky::completes(vectors.len() + usize::from(border.is_some()), column, stop)
    }

    /// The proof with the diagonal as it stands.
    fn finished(&self) -> Proof {
        let mut diagonal = vec![0; self.costs.n * (self.costs.n - 1) / 2];
        for (vector, &entry) in self.diagonal.iter().enumerate() {
            diagonal[self.first_pair(vector)] = entry;
        }
        Proof { diagonal, ..Proof::clone(&self.proof) }
    }

    /// The place in [`Proof::diagonal`] of the first pair that `vector` stands for.
    fn first_pair(&self, vector: usize) -> usize {
        let [j, i] = self.pairs.members(vector).next().expect("a member");
        j.max(i) * (j.max(i) - 1) / 2 + j.min(i)
    }

    fn sum(&self) -> i64 {
        2 * self.constant + self.diagonal.iter().sum::<i64>()
    }

    /// What one unit of cost adds to [`Self::sum`].
    fn unit(&self) -> f64 {
        f64::from(self.proof.places + 2).exp2()
    }

    /// The diagonal of `A − diag(d)`.
    fn stiffnesses(&self) -> Vec<f64> {
        let entry = |vector: usize| {
            let own = self.terms(vector).filter(|term| term.0 == vector).map(|term| term.1);
            own.sum::<f64>() - self.diagonal[vector] as f64
        };
        (0..self.diagonal.len()).into_par_iter().map(entry).collect()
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
        let term = |(other, price): (usize, f64)| price * cosine(x.row(other), x.row(vector));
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

/// What is taken off each entry of a matrix's `diagonal` to cover the rounding errors of its
/// factorisation: eight times Rump's margin. The checker takes only twice Rump's margin, so its
/// factorisation completes too.
fn margin(diagonal: &[f64]) -> f64 {
    let trace: f64 = diagonal.iter().map(|entry| entry.abs()).sum();
    (4.0 * f64::EPSILON * (diagonal.len() + 2) as f64 * trace).floor() + 3.0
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
    let mass = costs.mass as f64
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
    use crate::sdp::frozen::Frozen;
    use crate::sdp::iterate::Iterate;
    use crate::sdp::{Params, Relaxation};
    use crate::testing::{all_orders, optimum, random_layout};

    /// Random graphs, each with its iterate after some rounds. Every third graph has costs so large
    /// that a proof must drop their lowest bits, and every other one has a uniform part.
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
            let params = Params { kept_deviations: (case % 2) as f64 * 9.0, ..Params::default() };
            let mut relaxation = Relaxation::new(&graph, usize::MAX, case, params);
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
        let costs = Costs::new(graph, proof.uniform);
        for (j, [i, k]) in (0..graph.n()).flat_map(|j| costs.pairs(j).map(move |it| (j, it))) {
            if Triple::new(i as u16, j as u16, k as u16).holds(&position) {
                sum += 4 * (i128::from(costs.get(j, i, k)) * up).div_euclid(down);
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
    fn the_diagonal_gives_the_value_of_the_frozen_lagrangian() {
        for (_, mut iterate) in cases(59) {
            let (value, scale) = (
                Attempt::new(&iterate.lagrangian, &iterate.x).value(),
                iterate.lagrangian.costs.scale,
            );
            let frozen = Frozen::new(&mut iterate.lagrangian).value(&iterate.x);
            assert!((value - frozen).abs() < 1e-4 * scale, "{value} is not {frozen}");
        }
    }

    #[test]
    fn a_basis_with_signs_passes_the_same_matrices_as_the_plain_one() {
        let (mut rng, mut definite, mut indefinite) = (Rng::with_seed(60), 0, 0);
        for (graph, iterate) in cases(60) {
            let attempt = Attempt::new(&iterate.lagrangian, &iterate.x);
            let (size, best) = (attempt.diagonal.len(), optimum(&graph));
            let shares: Vec<_> = (0..size).map(|_| rng.f64()).collect();
            let signs: Vec<_> = (0..size).map(|_| if rng.bool() { 1.0 } else { -1.0 }).collect();
            for claim in [best + 1, best - best / 1000, best - best / 30, best / 2] {
                let Some(lowered) = attempt.lowered(claim, &shares) else { continue };
                let [plain, changed] = [Basis::Plain, Basis::Replacing(rng.usize(..size), &signs)]
                    .map(|basis| lowered.is_definite(basis, &Stop::never()));
                assert!(plain == changed && !(plain && claim > best));
                *if plain { &mut definite } else { &mut indefinite } += 1;
            }
        }
        assert!(definite >= 10 && indefinite >= 5, "{definite} definite, {indefinite} not");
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
            let needed = 4 * i128::from(claim - 1 - attempt.costs.base);
            assert!((2 * i128::from(attempt.constant) + trace) << down > needed << up);
            close += usize::from(best - claim <= best / 100);
        }
        assert!(close >= 9, "{close} close");
    }
}
