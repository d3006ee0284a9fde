//! Simulated annealing by insertion: a vertex is taken out and put back at a position drawn from
//! the Boltzmann distribution over those nearby.

use std::sync::LazyLock;

use fastrand::Rng;

use super::arrangement::{Arrangement, Slot};
use super::level::Level;
use super::penalty::{self, Move};
use crate::Stop;
use crate::params::params;

params! {
    /// How far annealing moves a vertex, and where that is of use.
    pub struct Params {
        /// The most places that a vertex moves at once; values above 1024 count as 1024. Each place
        /// that is scanned takes time.
        reach: usize = 256,
        /// The scan for a vertex's new place ends once the cost has risen by this many times the
        /// sum of the temperature and a typical step, which is the mean weight times the mean size.
        /// Places beyond such a rise are too unlikely to be drawn.
        cutoff: f64 = 5.0,
        /// A level with more vertices than this counts as large: it is too dear to cool slowly.
        large_level: usize = 2000,
        /// A level whose [`usefulness`] is below this share counts as beyond the reach of
        /// annealing, and is left to force-directed placement.
        min_usefulness: f64 = 0.3,
        /// The price that annealing pays for breaking a placement rule.
        penalty: penalty::Params = penalty::Params::default(),
    }
}

/// The number of entries in the table of noise: enough for scans both ways, from many offsets.
const NOISE_SIZE: usize = 4096;
const MAX_REACH: usize = NOISE_SIZE / 4;
/// The number of vertices that are moved between two looks at the clock.
const CLOCK_PERIOD: usize = 4096;

/// Gumbel noise: the least of `cost / temperature + noise` is a Boltzmann draw.
static NOISE: LazyLock<Vec<f32>> = LazyLock::new(|| {
    let mut rng = Rng::with_seed(0);
    (0..NOISE_SIZE).map(|_| (-rng.f64().max(1e-9).ln()).ln() as f32).collect()
});

/// The share of its sweeps that annealing is worth on `level`. It is 1 on a small level. On a large
/// one it falls to 0 as the mean edge length in `order` nears the reach of a move.
pub fn usefulness(level: &Level, order: &[u32], params: &Params) -> f64 {
    if level.n() <= params.large_level {
        return 1.0;
    }
    (1.0 - level.mean_length(order) / params.reach as f64).max(0.0).powi(2)
}

pub fn is_beyond_reach(level: &Level, order: &[u32], params: &Params) -> bool {
    usefulness(level, order, params) < params.min_usefulness
}

/// Cools from `hot` to `cold` in `sweeps` passes, and returns the work spent.
pub fn anneal(
    arrangement: &mut Arrangement,
    [hot, cold]: [f64; 2],
    sweeps: usize,
    params: &Params,
    rng: &mut Rng,
    stop: &Stop,
) -> u64 {
    let graph = &arrangement.level.graph;
    let typical_step = graph.total_weight().max(1) as f64 / graph.m().max(1) as f64
        * arrangement.level.span() as f64
        / graph.n() as f64;
    let (noise, reach) = (&NOISE[..], params.reach.min(MAX_REACH));
    let degree = (2.0 * graph.m() as f64 / graph.n() as f64).max(1.0);
    let mut work = 0;
    for sweep in 0..sweeps {
        let temperature = typical_step * hot * (cold / hot).powf(sweep as f64 / sweeps as f64);
        let cutoff = (params.cutoff * (temperature + typical_step)) as i64;
        let price = params.penalty.firmness * degree.sqrt() * typical_step / temperature;
        let price = (price.min(params.penalty.max_price) * degree * typical_step) as f32;
        for v in 0..graph.n() {
            // Under rules, a single move can take long.
            if (v % CLOCK_PERIOD == 0 || graph.rules().is_some()) && stop.is_due() {
                return work;
            }
            let edges = arrangement.select(v);
            let weight_to = arrangement.weight_to(v);
            let at = arrangement.position[v] as usize;
            let noise = &noise[rng.usize(..noise.len() - 2 * reach)..];
            let mut sampler = Sampler {
                temperature: temperature as f32,
                cutoff,
                min_value: noise[0] * temperature as f32,
                shift: 0,
                steps: 0,
            };
            let (slots, noise) = (&arrangement.slots, &noise[1..=2 * reach]);
            if let Some(rules) = graph.rules() {
                let (position, vertex) = (&arrangement.position, v as u32);
                let moving = Move { rules, position, vertex, work: 0.into() };
                sampler.draw(slots, at, weight_to, noise, |u| price * moving.passing(u) as f32);
                work += 10 * sampler.steps + moving.work.get();
            } else {
                sampler.draw(slots, at, weight_to, noise, |_| -0.0);
            }
            arrangement.insert(v, at.wrapping_add_signed(sampler.shift));
            work += 100 + 3 * edges as u64 + 7 * sampler.steps;
        }
    }
    work
}

/// The choice of a new position for one vertex, by the Gumbel-max trick.
struct Sampler {
    temperature: f32,
    /// A scan ends once the cost has risen by more than this amount.
    cutoff: i64,
    min_value: f32,
    shift: isize,
    steps: u64,
}

impl Sampler {
    /// Scans both ways from the slot `at` for the best shift. Passing a vertex costs that vertex's
    /// `surcharge` on top of the change in cost.
    fn draw(
        &mut self,
        slots: &[Slot],
        at: usize,
        weight_to: &[i64],
        noise: &[f32],
        surcharge: impl Fn(u32) -> f32,
    ) {
        let (right, left) = noise.split_at(noise.len() / 2);
        self.scan::<1>(slots[at], &surcharge, slots[at + 1..].iter(), weight_to, right);
        self.scan::<-1>(slots[at], &surcharge, slots[..at].iter().rev(), weight_to, left);
    }

    fn scan<'a, const STEP: i64>(
        &mut self,
        mut moving: Slot,
        surcharge: &impl Fn(u32) -> f32,
        ahead: impl Iterator<Item = &'a Slot>,
        weight_to: &[i64],
        noise: &[f32],
    ) {
        let (mut change, mut penalty) = (0, -0.0);
        let mut shift = 0;
        for (passed, noise) in ahead.zip(noise) {
            let weight = STEP * weight_to[passed.vertex as usize];
            change += STEP
                * (i64::from(moving.size) * (passed.balance + weight)
                    - i64::from(passed.size) * (moving.balance - weight));
            moving.balance -= 2 * weight;
            shift += STEP as isize;
            penalty += surcharge(passed.vertex);
            let value = change as f32 + penalty + self.temperature * noise;
            self.shift = std::hint::select_unpredictable(value < self.min_value, shift, self.shift);
            self.min_value = if value < self.min_value { value } else { self.min_value };
            if change > self.cutoff.saturating_sub(penalty as i64) {
                break;
            }
        }
        self.steps += shift.unsigned_abs() as u64;
    }
}
