//! An order under change by insertions, which are priced for a whole batch of vertices at once.
//!
//! One pass along the order finds a new place for each vertex of a batch, a vertex to a vector lane.
//! The moves are then made one by one. An earlier one may have spoilt a later one, so each is priced
//! again, in integers, before it is made.

use std::sync::LazyLock;

use fastrand::Rng;
use multiversion::multiversion;

use super::matrix::{LANES, Matrix, Weights};
use crate::linalg::block::keep_lanes_together;
use crate::problem::inverse;

/// The work of a pass along the order, for each place.
const SCAN_WORK: u64 = 3;
/// The work of a batch, apart from its pass and the places that its vertices move.
const BATCH_WORK: u64 = 300;
/// The work of pricing or moving a vertex past one other.
const STEP_WORK: u64 = 2;

/// The number of entries in the table of noise, after which a pass reads them again.
const NOISE_PERIOD: usize = 2048;

/// Gumbel noise: the least of `cost - temperature × noise` is a Boltzmann draw.
static NOISE: LazyLock<[f32; NOISE_PERIOD + LANES]> = LazyLock::new(|| {
    let mut rng = Rng::with_seed(0);
    std::array::from_fn(|_| -(-rng.f64().max(1e-9).ln()).ln() as f32)
});

/// What each place is favoured by, for each vertex of a batch.
#[derive(Clone, Copy)]
struct Noise {
    table: &'static [f32; NOISE_PERIOD + LANES],
    offset: usize,
    temperature: f32,
}

impl Noise {
    /// The noise in the gap to the left of `place`.
    #[inline(always)]
    fn at(&self, place: usize) -> &[f32] {
        &self.table[(self.offset + place) % NOISE_PERIOD..][..LANES]
    }
}

#[derive(Clone, Copy)]
struct Slot {
    vertex: u32,
    length: i32,
    /// The weight of the vertex's edges to the right, less that to the left.
    balance: i32,
}

pub struct Line {
    slots: Vec<Slot>,
    position: Vec<u32>,
    /// How much the moves so far have lowered the cost, in the unit of the matrix.
    pub gain: f64,
    /// The work of the moves so far.
    pub work: u64,
}

impl Line {
    pub fn new(matrix: &Matrix, order: &[u32]) -> Self {
        let position = inverse(order);
        let mut balance = Vec::new();
        for (weights, places) in matrix.batches.iter().zip(position.chunks(LANES)) {
            balance.extend(balances(weights, &position, padded(places.iter().copied())));
        }
        let slot = |&vertex: &u32| {
            let v = vertex as usize;
            Slot { vertex, length: matrix.lengths[v], balance: balance[v] }
        };
        let work = (matrix.batches.len() * order.len()) as u64 * SCAN_WORK;
        Self { slots: order.iter().map(slot).collect(), position, gain: 0.0, work }
    }

    pub fn order(&self) -> Vec<u32> {
        self.slots.iter().map(|slot| slot.vertex).collect()
    }

    /// Each vertex from left to right, with its share of twice the cost, up to a constant. An edge
    /// counts the centre of its right end, less that of its left end.
    pub fn shares(&self) -> impl Iterator<Item = (u32, i128)> {
        self.slots.iter().scan(0, |end, slot| {
            let twice_centre = 2 * *end + i128::from(slot.length);
            *end += i128::from(slot.length);
            Some((slot.vertex, -twice_centre * i128::from(slot.balance)))
        })
    }

    /// Moves each vertex of a `batch` to a place that is drawn from the Boltzmann distribution over
    /// all places. At a `temperature` of zero that is its best place.
    pub fn move_batch(&mut self, matrix: &Matrix, batch: usize, temperature: f32, rng: &mut Rng) {
        let (weights, first) = (&matrix.batches[batch][..], batch * LANES);
        let count = LANES.min(matrix.n() - first);
        let places = padded(self.position[first..first + count].iter().copied());
        let noise = Noise { table: &NOISE, offset: rng.usize(..NOISE_PERIOD), temperature };
        let lengths = places.map(|place| self.slots[place as usize].length as f32);
        let gaps = best_gaps(&self.slots, weights, places, lengths, noise);
        self.work += BATCH_WORK + SCAN_WORK * matrix.n() as u64;

        // Places shift as vertices move, so a move is known by the last vertex that it passes.
        let last_passed: [u32; LANES] = std::array::from_fn(|lane| {
            self.slots[(gaps[lane] - u32::from(gaps[lane] > places[lane])) as usize].vertex
        });
        for lane in (0..count).filter(|&lane| last_passed[lane] as usize != first + lane) {
            let [from, to] =
                [first + lane, last_passed[lane] as usize].map(|v| self.position[v] as usize);
            let [here, there] = [places, gaps].map(|at| noise.at(at[lane] as usize)[lane]);
            let weight = |u: u32| weights[u as usize].0[lane];
            let change = self.price(from, to, weight);
            if (change as f32) < temperature * (there - here) {
                self.insert(from, to, weight);
                self.gain -= change as f64;
            }
        }
    }

    /// The change in cost if the vertex at `from` moves to `to`. Its `weight` to each is given.
    fn price(&mut self, from: usize, to: usize, weight: impl Fn(u32) -> i32) -> i64 {
        self.work += STEP_WORK * from.abs_diff(to) as u64;
        let (step, moving) = (if to > from { 1 } else { -1 }, self.slots[from]);
        let (mut balance, mut own, mut others) = (moving.balance, 0, 0);
        let pass = |passed: &Slot| {
            let weight = step * weight(passed.vertex);
            others += i64::from(passed.balance + weight);
            own += i64::from(passed.length) * i64::from(balance - weight);
            balance -= 2 * weight;
        };
        match to > from {
            true => self.slots[from + 1..=to].iter().for_each(pass),
            false => self.slots[to..from].iter().rev().for_each(pass),
        }
        i64::from(step) * (i64::from(moving.length) * others - own)
    }

    /// Moves the vertex at `from` to `to`; those that it passes close up.
    fn insert(&mut self, from: usize, to: usize, weight: impl Fn(u32) -> i32) {
        self.work += STEP_WORK * from.abs_diff(to) as u64;
        let (step, mut moving) = (if to > from { 1 } else { -1 }, self.slots[from]);
        let mut at = from;
        while at != to {
            let next = at.wrapping_add_signed(step as isize);
            let mut passed = self.slots[next];
            let flip = 2 * step * weight(passed.vertex);
            moving.balance -= flip;
            passed.balance += flip;
            self.slots[at] = passed;
            self.position[passed.vertex as usize] = at as u32;
            at = next;
        }
        self.slots[to] = moving;
        self.position[moving.vertex as usize] = to as u32;
    }
}

/// The `places` of a batch, with zeros for the vertices that the last batch lacks.
fn padded(mut places: impl Iterator<Item = u32>) -> [u32; LANES] {
    std::array::from_fn(|_| places.next().unwrap_or(0))
}

/// The balance of each vertex of a batch, which stand at `places`.
#[multiversion(targets("x86_64+avx512f+avx512vl+avx2+fma", "x86_64+avx2+fma"))]
fn balances(weights: &[Weights], position: &[u32], places: [u32; LANES]) -> [i32; LANES] {
    let mut balances = [0; LANES];
    for (Weights(weights), &place) in weights.iter().zip(position) {
        for lane in 0..LANES {
            balances[lane] += if place < places[lane] { -weights[lane] } else { weights[lane] };
        }
        keep_lanes_together();
    }
    balances
}

/// For each vertex of a batch, the gap between `slots` where its cost less the noise is least. Gap
/// `i` lies to the left of slot `i`. The vertices stand at `places`.
#[multiversion(targets("x86_64+avx512f+avx512vl+avx2+fma", "x86_64+avx2+fma"))]
fn best_gaps(
    slots: &[Slot],
    weights: &[Weights],
    places: [u32; LANES],
    lengths: [f32; LANES],
    noise: Noise,
) -> [u32; LANES] {
    // Summing the weights in the order of memory also fetches them for the pass, which jumps about.
    let mut balances = [0; LANES];
    for Weights(weights) in weights {
        for lane in 0..LANES {
            balances[lane] += weights[lane];
        }
        keep_lanes_together();
    }
    // Each vertex starts at the left end and passes all others. Its cost is kept as the excess over
    // the best gap so far, so single precision is at its finest where a decision is close.
    let mut gaps = [0; LANES];
    let mut excess: [f32; LANES] = std::array::from_fn(|i| noise.temperature * noise.at(0)[i]);
    for (place, passed) in (0..).zip(slots) {
        let (weights, favours) = (weights[passed.vertex as usize].0, noise.at(place as usize + 1));
        for lane in 0..LANES {
            let weight = weights[lane];
            let others = passed.balance + if place < places[lane] { -weight } else { weight };
            let own = balances[lane] - weight;
            balances[lane] = own - weight;
            let change = lengths[lane] * others as f32 - passed.length as f32 * own as f32;
            let (cost, favour) = (excess[lane] + change, noise.temperature * favours[lane]);
            // A plain conditional would become a masked store to memory, which is slow.
            gaps[lane] = gaps[lane].max(if cost < favour { place + 1 } else { 0 });
            excess[lane] = if favour > cost { favour } else { cost };
        }
    }
    gaps
}
