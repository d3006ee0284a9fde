//! One pass of the multilevel search, from a start to a local optimum.

use fastrand::Rng;

use super::anneal::anneal;
use super::blocks::Blocks;
use super::level::{Coarsening, Level};
use super::line::Line;
use super::relax::relax;
use super::spectral::smoothed_order;
use crate::Stop;

/// How often an attempt starts afresh, and how often with a kick.
const FRESH_SHARE: f64 = 0.4;
const KICK_SHARE: f64 = 0.3;
/// Coarsening ends at about this many vertices, or sooner.
const COARSEST: usize = 10;
/// A fresh start is made on at most this many vertices, where annealing can sort it out.
const LARGEST_FRESH: usize = 300;
/// Temperatures, in units of a mean edge weight times a mean vertex size. Each attempt draws
/// its first one from a range, since the best differs from graph to graph.
const LEAST_HEAT: f64 = 1.0;
const MOST_HEAT: f64 = 10.0;
/// Long edges need more heat: a share of their mean length beyond that of a short one, if there
/// are sweeps enough to cool.
const SHORT_EDGE: f64 = 8.0;
const LEAST_HEAT_SHARE: f64 = 0.1;
const MOST_HEAT_SHARE: f64 = 0.5;
const HEAT_PER_SWEEP: f64 = 0.7;
/// So does a graph with more edges a vertex than this, by the root of the excess.
const SPARSE: f64 = 2.5;
/// Where cooling ends, as a share of where it began, and at the least.
const COARSE_COOLING: f64 = 0.15;
const FINE_COOLING: f64 = 0.02;
const FINE_COLD: f64 = 0.15;
/// Levels with more vertices than this are relaxed before they are annealed, except in windows.
const LARGE: usize = 2000;
/// A level gets more sweeps if it has under one in this many of the vertices.
const COARSE_SHARE: usize = 2;
/// Orders that are tried on the coarsest level of a large graph.
const COARSE_STARTS: usize = 12;
const POLISH_SWEEPS: usize = 20;
/// Block moves reach about as far as keeps their work below that of annealing.
const REACH_PER_SWEEP: usize = 6;
const LONGEST_REACH: usize = 300;
/// Passes of block moves at most; later ones save next to nothing.
const BLOCK_PASSES: usize = 2;

pub enum Start {
    /// A random or spectral order of a coarsening along edges.
    Fresh,
    /// The given order, coarsened along itself.
    Refine(Vec<u32>),
    /// The same, after a random stretch is reversed or moved.
    Kick(Vec<u32>),
}

impl Start {
    /// Any of the three.
    pub fn draw(order: Vec<u32>, rng: &mut Rng) -> Self {
        match rng.f64() {
            luck if luck < FRESH_SHARE => Self::Fresh,
            luck if luck < FRESH_SHARE + KICK_SHARE => Self::Kick(order),
            _ => Self::Refine(order),
        }
    }
}

pub struct Attempt {
    pub start: Start,
    /// Annealing sweeps on each level.
    pub sweeps: usize,
    pub rng: Rng,
}

impl Attempt {
    /// The order reached, and the work spent.
    pub fn run(self, finest: &Level, stop: &Stop) -> (Vec<u32>, u64) {
        let Self { start, sweeps, mut rng } = self;
        let order = match start {
            Start::Fresh => None,
            Start::Refine(order) => Some(order),
            Start::Kick(order) => Some(kick(order, &mut rng)),
        };
        let mut cycle = Cycle { sweeps, rng: &mut rng, stop, work: 0 };
        let order = cycle.run(finest, order);
        cycle.descend(finest, &order)
    }
}

/// Mends small flaws of `order`, and keeps its shape. Returns the work too.
pub fn polish(finest: &Level, order: &[u32], rng: &mut Rng, stop: &Stop) -> (Vec<u32>, u64) {
    let mut line = Line::new(finest, order);
    let work = anneal(
        &mut line,
        log_uniform(LEAST_HEAT, MOST_HEAT, rng) / 2.0,
        FINE_COLD,
        POLISH_SWEEPS,
        rng,
        stop,
    );
    Cycle { sweeps: POLISH_SWEEPS, rng, stop, work }.descend(finest, &line.order())
}

struct Cycle<'a> {
    sweeps: usize,
    rng: &'a mut Rng,
    stop: &'a Stop,
    work: u64,
}

impl Cycle<'_> {
    /// Coarsens along `order` if there is one, and anneals each level on the way back.
    fn run(&mut self, finest: &Level, order: Option<Vec<u32>>) -> Vec<u32> {
        let is_large_start = order.is_none() && finest.n() > LARGE;
        let most = if order.is_some() { finest.n() } else { finest.n().min(LARGEST_FRESH) };
        let size = if is_large_start {
            most
        } else {
            log_uniform(COARSEST as f64, most as f64, self.rng) as usize
        };
        let (mut stack, order) = self.coarsen(finest, order, size.max(COARSEST));
        let coarsest = stack.last().map_or(finest, |top| &top.level);
        let mut order = match order {
            Some(order) => order,
            None if is_large_start && coarsest.n() <= LARGE => self.best_of_several(coarsest),
            None => self.start(coarsest),
        };

        let least_heat = log_uniform(LEAST_HEAT, MOST_HEAT, self.rng);
        let heat_share = log_uniform(LEAST_HEAT_SHARE, MOST_HEAT_SHARE, self.rng);
        loop {
            let level = stack.last().map_or(finest, |top| &top.level);
            if level.n() > LARGE && level.pulls.iter().all(|&pull| pull == 0) {
                self.work += relax(level, &mut order, self.stop);
            }
            // The coarse levels of a large graph decide its shape, and cost next to nothing.
            let sweeps =
                self.sweeps * (finest.n() / (COARSE_SHARE * level.n()).max(LARGE)).isqrt().max(1);
            let mut line = Line::new(level, &order);
            let crowding = (level.graph.m() as f64 / (SPARSE * level.n() as f64)).sqrt().max(1.0);
            let long_heat = (heat_share * (line.mean_length() - SHORT_EDGE))
                .min(HEAT_PER_SWEEP * sweeps as f64);
            let hot = (crowding * long_heat).max(least_heat);
            let cold = if stack.is_empty() {
                FINE_COLD.max(FINE_COOLING * hot)
            } else {
                COARSE_COOLING * hot
            };
            self.work += anneal(&mut line, hot, cold, sweeps, self.rng, self.stop);
            order = line.order();
            let Some(top) = stack.pop() else { return order };
            order = stack.last().map_or(finest, |top| &top.level).expand(&top, &order);
        }
    }

    /// The levels down to about `size` vertices, and what `order` has become on the last.
    fn coarsen(
        &mut self,
        finest: &Level,
        mut order: Option<Vec<u32>>,
        size: usize,
    ) -> (Vec<Coarsening>, Option<Vec<u32>>) {
        let mut stack: Vec<Coarsening> = Vec::new();
        loop {
            let level = stack.last().map_or(finest, |top| &top.level);
            if level.n() <= size || self.stop.is_due() {
                return (stack, order);
            }
            self.work += 100 * (level.n() + level.graph.m()) as u64;
            let coarsening = match &order {
                None => level.merge_neighbours(self.rng),
                Some(order) => level.merge_along(order, self.rng),
            };
            // A window may have hardly any edges to merge along.
            if 10 * coarsening.level.n() > 9 * level.n() {
                return (stack, order);
            }
            order = order.map(|_| (0..coarsening.level.n() as u32).collect());
            stack.push(coarsening);
        }
    }

    /// A random or a spectral order.
    fn start(&mut self, level: &Level) -> Vec<u32> {
        let smoothing =
            if self.rng.bool() || self.stop.is_due() { 0 } else { 8 << self.rng.u32(..5) };
        self.work += (smoothing * 4 * level.graph.m()) as u64;
        smoothed_order(&level.graph, smoothing, self.rng)
    }

    /// A fold in the coarsest order of a large graph is never undone, and far dearer to refine
    /// than to avoid.
    fn best_of_several(&mut self, level: &Level) -> Vec<u32> {
        let orders = (0..COARSE_STARTS)
            .map(|_| self.run(level, None))
            .map(|order| (level.length(&level.centres(&order)), order));
        orders.min_by(|a, b| a.0.total_cmp(&b.0)).expect("a start").1
    }

    /// Ends in a local optimum of insertions and block moves.
    fn descend(self, finest: &Level, order: &[u32]) -> (Vec<u32>, u64) {
        let mut line = Line::new(finest, order);
        let work = self.work + anneal(&mut line, 1e-3, 1e-9, 3, self.rng, self.stop);
        let mut blocks =
            Blocks::new(finest, line.order(), (REACH_PER_SWEEP * self.sweeps).min(LONGEST_REACH));
        for _ in 0..BLOCK_PASSES {
            if blocks.pass(self.rng, self.stop) == 0 {
                break;
            }
        }
        (blocks.order(), work + blocks.work)
    }
}

fn kick(mut order: Vec<u32>, rng: &mut Rng) -> Vec<u32> {
    let n = order.len();
    let length = (log_uniform(4.0, n as f64, rng) as usize).clamp(1, n);
    // Stretches that overhang are pushed back in, which favours the ends, where folds lie.
    let start = rng.usize(..n).saturating_sub(length / 2).min(n - length);
    let stretch = &mut order[start..start + length];
    if rng.bool() {
        stretch.reverse();
    } else {
        stretch.rotate_left(rng.usize(..length));
    }
    order
}

pub fn log_uniform(low: f64, high: f64, rng: &mut Rng) -> f64 {
    low * (high / low).powf(rng.f64())
}
