//! One V-cycle of the multilevel search, from a start to a local optimum.

use fastrand::Rng;

use super::annealing::{anneal, is_beyond_reach, usefulness};
use super::arrangement::Arrangement;
use super::blocks::Blocks;
use super::coarsening::coarsen;
use super::level::Level;
use super::schedule::Schedule;
use super::{force, log_uniform, ruled, spectral};
use crate::Stop;
use crate::params::params;

params! {
    /// How a V-cycle starts, and divides its effort.
    pub struct Params {
        /// The probability that the V-cycle of a window starts afresh, which escapes a poor shape.
        fresh_probability: f64 = 0.4,
        /// The probability that the V-cycle of a window starts with a kick, which reverses or moves
        /// one block and keeps most of a good shape.
        kick_probability: f64 = 0.3,
        /// The fewest vertices that a kick moves. Annealing would undo a smaller kick.
        min_kick_length: usize = 4,
        /// The least number of vertices that coarsening aims for. Fewer leave nothing to decide.
        min_coarsest: usize = 10,
        /// The most vertices that coarsening aims for before a fresh start: as many as annealing
        /// can sort out from a random order.
        max_fresh_size: usize = 300,
        /// On a graph with more vertices than this, a fresh start takes the best of several coarse
        /// orders.
        multistart_threshold: usize = 120,
        /// The number of coarse orders that a fresh start on a larger graph chooses from, so that
        /// one is likely to have no fold.
        multistarts: usize = 12,
        /// The competing coarse orders of a fresh start are made on a level with at least this many
        /// times fewer vertices than the graph, which keeps them cheap.
        multistart_shrinkage: usize = 6,
        /// A coarse level of a large graph is cheap enough for extra sweeps. Its sweeps are
        /// multiplied by the root of how many times smaller than the graph it is, after that ratio
        /// is divided by this number.
        extra_sweeps_shrinkage: usize = 2,
        /// On a graph with more vertices than this, the first V-cycle is hurried, so that a first
        /// order comes soon.
        hurried_size: usize = 250_000,
        /// The limit on the force-directed steps times the vertices of a level, in a hurried
        /// V-cycle.
        first_moves: usize = 1_000_000,
        /// The fewest force-directed steps on a level of a hurried V-cycle: enough to smooth out
        /// the borders between the vertices of the next coarser level.
        min_first_steps: usize = 4,
        /// The probability that force-directed placement is gentle on a level that is beyond the
        /// reach of annealing, which could not restore the corners that a smooth run rounds.
        gentle_probability: f64 = 0.6,
        /// The annealing sweeps that polish an offered order. They are few, since only small flaws
        /// are to go.
        polish_sweeps: usize = 20,
        /// The sweeps at zero temperature that end a V-cycle. They only go downhill, and so soon
        /// find no move.
        quench_sweeps: usize = 3,
        /// How coordinates are smoothed for a spectral start.
        spectral: spectral::Params = spectral::Params::default(),
    }
}

/// Temperatures that stand for zero, which geometric cooling cannot reach.
pub const QUENCH: [f64; 2] = [1e-3, 1e-9];

pub enum Start {
    /// A random or spectral order of a coarsening along edges.
    Fresh,
    /// The given order, coarsened.
    Refine(Vec<u32>),
    /// The given order, coarsened after a random block of it is reversed or moved.
    Kick(Vec<u32>),
}

impl Start {
    /// Draws the kind of start for a window whose present order is `order`.
    pub fn draw(order: Vec<u32>, params: &Params, rng: &mut Rng) -> Self {
        match rng.f64() {
            u if u < params.fresh_probability => Self::Fresh,
            u if u < params.fresh_probability + params.kick_probability => Self::Kick(order),
            _ => Self::Refine(order),
        }
    }
}

pub struct VCycle {
    pub start: Start,
    /// Annealing sweeps on each level.
    pub sweeps: usize,
    pub rng: Rng,
}

impl VCycle {
    /// Runs the V-cycle on `finest`. Returns the order reached, and the work spent.
    pub fn run(self, finest: &Level, params: &super::Params, stop: &Stop) -> (Vec<u32>, u64) {
        let Self { start, sweeps, mut rng } = self;
        if !finest.matrix.is_empty() {
            return ruled::run(finest, start, sweeps, params, &mut rng, stop);
        }
        let mut multilevel = Multilevel { sweeps, params, rng: &mut rng, stop, work: 0 };
        let order = match start {
            Start::Fresh if finest.n() > params.v_cycle.multistart_threshold => {
                multilevel.multistart(finest)
            }
            Start::Fresh => multilevel.start_afresh(finest),
            Start::Refine(order) => multilevel.refine(finest, order),
            Start::Kick(order) => {
                let kicked = kick(order, params.v_cycle.min_kick_length, multilevel.rng);
                multilevel.refine(finest, kicked)
            }
        };
        multilevel.descend(finest, order)
    }
}

/// Mends small flaws of `order`, and keeps its shape. Returns the order reached, and the work
/// spent.
pub fn polish(
    finest: &Level,
    order: &[u32],
    params: &super::Params,
    rng: &mut Rng,
    stop: &Stop,
) -> (Vec<u32>, u64) {
    let cooling = Schedule::draw(&params.schedule, rng).polish_cooling();
    let sweeps = params.v_cycle.polish_sweeps;
    let mut multilevel = Multilevel { sweeps, params, rng, stop, work: 0 };
    let sweeps = multilevel.useful_sweeps(sweeps, finest, order);
    let order = multilevel.anneal(finest, order.to_vec(), cooling, sweeps);
    multilevel.descend(finest, order)
}

/// The state that the phases of a V-cycle share.
struct Multilevel<'a> {
    sweeps: usize,
    params: &'a super::Params,
    rng: &'a mut Rng,
    stop: &'a Stop,
    work: u64,
}

impl Multilevel<'_> {
    fn refine(&mut self, level: &Level, order: Vec<u32>) -> Vec<u32> {
        let size = self.draw_size(level.n());
        self.run(level, Some(order), size, Self::draw_order)
    }

    fn start_afresh(&mut self, level: &Level) -> Vec<u32> {
        let size = self.draw_size(level.n().min(self.params.v_cycle.max_fresh_size));
        self.run(level, None, size, Self::draw_order)
    }

    fn multistart(&mut self, level: &Level) -> Vec<u32> {
        let params = &self.params.v_cycle;
        let size = params.max_fresh_size.min(level.n() / params.multistart_shrinkage);
        self.run(level, None, size, Self::best_of_several)
    }

    /// Coarsens to about `size` vertices, takes an order there, and refines each level on the
    /// way back. That order is what `order` has become, or else comes from `start`.
    fn run(
        &mut self,
        finest: &Level,
        order: Option<Vec<u32>>,
        size: usize,
        start: fn(&mut Self, &Level) -> Vec<u32>,
    ) -> Vec<u32> {
        let params = self.params;
        let is_first = order.is_none() && self.sweeps <= params.sweeps.initial as usize;
        let is_hurried = is_first && finest.n() > params.v_cycle.hurried_size;
        let (mut stack, order, work) = coarsen(
            finest,
            order,
            size,
            &params.coarsening,
            &params.annealing,
            self.rng,
            self.stop,
        );
        self.work += work;
        let coarsest = stack.last().map_or(finest, |top| &top.level);
        let mut order = order.unwrap_or_else(|| start(self, coarsest));

        let schedule = Schedule::draw(&params.schedule, self.rng);
        loop {
            let level = stack.last().map_or(finest, |top| &top.level);
            if !self.stop.is_due() && schedule.uses_force(level, &order) {
                let mut steps = params.force.steps_per_sweep * self.sweeps;
                if is_hurried {
                    let Params { first_moves, min_first_steps, .. } = params.v_cycle;
                    steps = steps.min(first_moves / level.n()).max(min_first_steps);
                }
                // Within its reach, annealing restores the corners that a smooth run has rounded.
                let is_gentle = is_beyond_reach(level, &order, &params.annealing)
                    && self.rng.f64() < params.v_cycle.gentle_probability;
                self.work += force::place(
                    level,
                    &mut order,
                    steps,
                    is_gentle,
                    &params.force,
                    self.rng,
                    self.stop,
                );
            }
            // The coarse levels of a large graph decide its shape, and cost next to nothing.
            let effort = (params.v_cycle.extra_sweeps_shrinkage * level.n())
                .max(params.annealing.large_level);
            let extra = if is_hurried { 1 } else { (finest.n() / effort).isqrt().max(1) };
            let sweeps = self.sweeps * extra;
            let sweeps = self.useful_sweeps(sweeps, level, &order);
            let cooling = schedule.cooling(level, &order, sweeps, stack.is_empty());
            order = self.anneal(level, order, cooling, sweeps);
            let Some(top) = stack.pop() else { return order };
            order = stack.last().map_or(finest, |top| &top.level).interpolate(&top, &order);
        }
    }

    /// As many of `sweeps` as are worth making.
    fn useful_sweeps(&self, sweeps: usize, level: &Level, order: &[u32]) -> usize {
        if self.stop.is_due() {
            return 0;
        }
        (sweeps as f64 * usefulness(level, order, &self.params.annealing)) as usize
    }

    fn anneal(
        &mut self,
        level: &Level,
        order: Vec<u32>,
        cooling: [f64; 2],
        sweeps: usize,
    ) -> Vec<u32> {
        if sweeps == 0 {
            return order;
        }
        let mut arrangement = Arrangement::new(level, &order);
        self.work +=
            anneal(&mut arrangement, cooling, sweeps, &self.params.annealing, self.rng, self.stop);
        arrangement.order()
    }

    fn draw_size(&mut self, max: usize) -> usize {
        let min = self.params.v_cycle.min_coarsest;
        (log_uniform(min as f64, max as f64, self.rng) as usize).max(min)
    }

    /// A random or a spectral order.
    fn draw_order(&mut self, level: &Level) -> Vec<u32> {
        let params = &self.params.v_cycle.spectral;
        let is_random = self.rng.bool() || self.stop.is_due();
        let sweeps = if is_random { 0 } else { spectral::draw_sweeps(params, self.rng) };
        self.work += (sweeps * 4 * level.graph.m()) as u64;
        spectral::smoothed_order(&level.graph, sweeps, params, self.rng)
    }

    /// The cheapest of several fresh orders of `level`. A fold in the coarsest order is never
    /// undone, and far dearer to refine than to avoid.
    fn best_of_several(&mut self, level: &Level) -> Vec<u32> {
        if level.n() > self.params.annealing.large_level {
            return self.draw_order(level);
        }
        let orders = (0..self.params.v_cycle.multistarts)
            .map(|_| self.start_afresh(level))
            .map(|order| (level.cost_at(&level.centres(&order)), order));
        orders.min_by(|a, b| a.0.total_cmp(&b.0)).expect("a start").1
    }

    /// Descends from `order` by insertions and block moves, unless edges are too long for those to
    /// help. Returns the order reached, and the work of the whole V-cycle.
    fn descend(mut self, finest: &Level, order: Vec<u32>) -> (Vec<u32>, u64) {
        let sweeps = self.useful_sweeps(self.sweeps, finest, &order);
        if sweeps == 0 {
            return (order, self.work);
        }
        let order = self.anneal(finest, order, QUENCH, self.params.v_cycle.quench_sweeps);
        // Block moves count places, not lengths, and know no rules.
        if finest.graph.has_lengths() || finest.graph.rules().is_some() {
            return (order, self.work);
        }
        let params = &self.params.blocks;
        let reach = (params.reach_per_sweep * sweeps).min(params.max_reach);
        let mut blocks = Blocks::new(finest, order, reach);
        for _ in 0..params.max_passes {
            if blocks.pass(params, self.rng, self.stop) == 0 {
                break;
            }
        }
        (blocks.order(), self.work + blocks.work)
    }
}

pub fn kick(mut order: Vec<u32>, min_length: usize, rng: &mut Rng) -> Vec<u32> {
    let n = order.len();
    let length = (log_uniform(min_length as f64, n as f64, rng) as usize).clamp(1, n);
    // Blocks that overhang are pushed back in, which favours the ends, where folds lie.
    let start = rng.usize(..n).saturating_sub(length / 2).min(n - length);
    let block = &mut order[start..start + length];
    if rng.bool() {
        block.reverse();
    } else {
        block.rotate_left(rng.usize(..length));
    }
    order
}
