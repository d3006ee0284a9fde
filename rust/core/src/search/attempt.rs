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
/// Long edges need more heat: a share of their mean length, if there are sweeps enough to cool.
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
        let rng = &mut rng;
        let mut order = match start {
            Start::Fresh => None,
            Start::Refine(order) => Some(order),
            Start::Kick(order) => Some(kick(order, rng)),
        };

        let most = if order.is_some() { finest.n() } else { finest.n().min(LARGEST_FRESH) };
        let coarsest_size = log_uniform(COARSEST as f64, most as f64, rng) as usize;
        let mut stack: Vec<Coarsening> = Vec::new();
        let mut work = 0;
        loop {
            let level = stack.last().map_or(finest, |top| &top.level);
            if level.n() <= coarsest_size.max(COARSEST) || stop.is_due() {
                break;
            }
            work += 100 * (level.n() + level.graph.m()) as u64;
            let coarsening = match &order {
                None => level.merge_neighbours(rng),
                Some(order) => level.merge_along(order, rng),
            };
            // A window may have hardly any edges to merge along.
            if 10 * coarsening.level.n() > 9 * level.n() {
                break;
            }
            order = order.map(|_| (0..coarsening.level.n() as u32).collect());
            stack.push(coarsening);
        }

        let mut order = order.unwrap_or_else(|| {
            let graph = &stack.last().map_or(finest, |top| &top.level).graph;
            let smoothing = if rng.bool() || stop.is_due() { 0 } else { 8 << rng.u32(..5) };
            work += (smoothing * 4 * graph.m()) as u64;
            smoothed_order(graph, smoothing, rng)
        });
        let (least_heat, heat_share) = (
            log_uniform(LEAST_HEAT, MOST_HEAT, rng),
            log_uniform(LEAST_HEAT_SHARE, MOST_HEAT_SHARE, rng),
        );
        let heat = |line: &Line, sweeps: usize| {
            let crowding =
                (line.level.graph.m() as f64 / (SPARSE * line.level.n() as f64)).sqrt().max(1.0);
            (crowding * (heat_share * line.mean_length()).min(HEAT_PER_SWEEP * sweeps as f64))
                .max(least_heat)
        };
        loop {
            let level = stack.last().map_or(finest, |top| &top.level);
            if level.n() > LARGE && level.pulls.iter().all(|&pull| pull == 0) {
                work += relax(level, &mut order, stop);
            }
            if stack.is_empty() {
                break;
            }
            let mut line = Line::new(level, &order);
            // The coarse levels of a large graph decide its shape, and cost next to nothing.
            let sweeps =
                sweeps * (finest.n() / (COARSE_SHARE * level.n()).max(LARGE)).isqrt().max(1);
            let hot = heat(&line, sweeps);
            work += anneal(&mut line, hot, COARSE_COOLING * hot, sweeps, rng, stop);
            let coarse_order = line.order();
            let top = stack.pop().expect("a level");
            order = stack.last().map_or(finest, |top| &top.level).expand(&top, &coarse_order);
        }
        let mut line = Line::new(finest, &order);
        let hot = heat(&line, sweeps);
        work += anneal(&mut line, hot, FINE_COLD.max(FINE_COOLING * hot), sweeps, rng, stop);
        work += anneal(&mut line, 1e-3, 1e-9, 3, rng, stop);

        let mut blocks =
            Blocks::new(finest, line.order(), (REACH_PER_SWEEP * sweeps).min(LONGEST_REACH));
        for _ in 0..BLOCK_PASSES {
            if blocks.pass(rng, stop) == 0 {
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
