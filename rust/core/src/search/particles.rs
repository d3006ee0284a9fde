//! The vertices of a level as particles on a line, and one step of their motion.

use fastrand::Rng;
use rayon::prelude::*;

use super::level::Level;
use crate::params::params;
use crate::problem::inverse;

params! {
    /// The integration of one step, and its division among threads.
    pub struct Params {
        /// The share of the way to its equilibrium that a vertex adds to its velocity in a step.
        /// More moves the vertices faster, and makes them overshoot.
        step_size: f32 = 1.1,
        /// The share of the way to its equilibrium that a vertex moves in a step on top of its
        /// velocity, which damps the swings of bipartite graphs.
        lookahead: f32 = 0.3,
        /// The mean number of vertices in each cell of the line. Fewer make the pressures noisy.
        cell_size: usize = 16,
        /// The fewest vertices that are worth a thread of their own.
        min_chunk: usize = 1 << 13,
        /// The most threads that share a step, since each needs a table of all cells.
        max_chunks: usize = 8,
    }
}

#[derive(Clone, Copy, Default)]
struct Particle {
    size: f32,
    /// The net force of the particle's edges that leave the level.
    pull: f32,
    velocity: f32,
    /// The particle's next move: by its edges alone after `apply_forces`, and by all causes after
    /// `accelerate`.
    shift: f32,
    /// The distance that a unit of force moves the particle.
    compliance: f32,
    /// The index in `Particles::half_edges` at which the particle's half-edges end.
    end: u32,
}

#[derive(Clone, Copy)]
struct Cells {
    count: usize,
    per_unit: f32,
}

impl Cells {
    /// The cell nearest to `x`, and the share of it that lies before `x`.
    fn locate(self, x: f32) -> (usize, f32) {
        let at = at_least(x * self.per_unit, 0.0);
        let cell = (at as i32).min(self.count as i32 - 1);
        (cell as usize, -at_least(cell as f32 - at, -1.0))
    }
}

pub struct Particles {
    /// The vertex of each particle. They stand in their first order, which keeps the caches warm.
    vertices: Vec<u32>,
    x: Vec<f32>,
    particles: Vec<Particle>,
    /// The head and weight of each half-edge, packed more tightly than in a graph.
    half_edges: Vec<(u32, f32)>,
    span: f32,
    cells: Cells,
    /// The number of particles that one thread takes.
    chunk_size: usize,
    params: Params,
}

impl Particles {
    /// Particles at rest, at the `centres` that `order` assigns.
    pub fn new(level: &Level, order: &[u32], centres: &[f64], params: Params) -> Self {
        let (n, span) = (level.n(), level.span() as f32);
        let mut half_edges = Vec::with_capacity(2 * level.graph.m());
        let position = inverse(order);
        let particle = |&v: &u32| {
            let v = v as usize;
            half_edges.extend(
                level
                    .graph
                    .half_edges(v)
                    .iter()
                    .map(|half| (position[half.head as usize], half.weight as f32)),
            );
            let (size, pull) = (level.sizes[v] as f32, level.pulls[v] as f32);
            Particle { size, pull, end: half_edges.len() as u32, ..Particle::default() }
        };
        let particles = order.iter().map(particle).collect();
        let count = n.div_ceil(params.cell_size);
        let cells = Cells { count, per_unit: count as f32 / span };
        let chunks =
            (n / params.min_chunk).clamp(1, rayon::current_num_threads().min(params.max_chunks));
        let x = order.iter().map(|&v| centres[v as usize] as f32).collect();
        Self {
            vertices: order.to_vec(),
            x,
            particles,
            half_edges,
            span,
            cells,
            chunk_size: n.div_ceil(chunks),
            params,
        }
    }

    /// Moves all particles by one step. Edges shorter than `smoothing` act as springs, and
    /// `friction` is the share of velocity lost.
    pub fn step(&mut self, smoothing: f32, friction: f32, temperature: f32, rng: &mut Rng) {
        let pressures = self.apply_forces(smoothing);
        let borders = self.accelerate(&pressures, friction, temperature, rng);
        self.advance(&borders);
    }

    pub fn order(&self) -> Vec<u32> {
        // The bits of non-negative floats sort as the floats do.
        let mut keyed: Vec<_> =
            self.x.iter().map(|x| x.to_bits()).zip(self.vertices.iter().copied()).collect();
        keyed.sort_unstable();
        keyed.into_iter().map(|(_, v)| v).collect()
    }

    /// Weiszfeld's step: an edge is taken for the spring that pulls as hard at its length.
    ///
    /// A vertex that moves pushes others back. Returns the pressure in each cell that cancels
    /// its net flow.
    fn apply_forces(&mut self, smoothing: f32) -> Vec<f32> {
        let (x, half_edges, cells, per_span) =
            (&self.x[..], &self.half_edges[..], self.cells, self.span.recip());
        let before = |first: usize| first.checked_sub(1).map_or(0, |v| self.particles[v].end);
        let starts: Vec<_> = (0..x.len()).step_by(self.chunk_size).map(before).collect();
        let chunks = self
            .particles
            .par_chunks_mut(self.chunk_size)
            .zip(x.par_chunks(self.chunk_size))
            .zip(starts);
        let totals = sum_tables(chunks.map(|((particles, own), mut start)| {
            let mut totals = vec![[0.0; 2]; cells.count];
            for (particle, &here) in particles.iter_mut().zip(own) {
                // Edges that leave the level count as long ones, and one more holds a lone vertex.
                let (mut force, mut stiffness) =
                    (particle.pull, (1.0 + particle.pull.abs()) * per_span);
                for &(head, weight) in &half_edges[start as usize..particle.end as usize] {
                    let length = x[head as usize] - here;
                    let spring = weight / at_least(length.abs(), smoothing);
                    force += spring * length;
                    stiffness += spring;
                }
                (start, particle.compliance) = (particle.end, stiffness.recip());
                particle.shift = force * particle.compliance;
                let [flow, compliance] = &mut totals[cells.locate(here).0];
                *flow += particle.size * particle.shift;
                *compliance += particle.size * particle.size * particle.compliance;
            }
            totals
        }));
        totals
            .iter()
            .map(|&[flow, compliance]| flow / at_least(compliance, f32::MIN_POSITIVE))
            .collect()
    }

    /// Changes the velocities. Returns where each cell must begin, to hold what will enter it.
    fn accelerate(
        &mut self,
        pressures: &[f32],
        friction: f32,
        temperature: f32,
        rng: &mut Rng,
    ) -> Vec<f64> {
        let (cells, Params { step_size, lookahead, .. }) = (self.cells, self.params);
        let rngs: Vec<_> = self.x.chunks(self.chunk_size).map(|_| rng.fork()).collect();
        let chunks =
            self.particles.par_chunks_mut(self.chunk_size).zip(self.x.par_chunks(self.chunk_size));
        let masses = sum_tables(chunks.zip(rngs).map(|((particles, own), mut rng)| {
            let mut masses = vec![[0.0]; cells.count];
            for (particle, &x) in particles.iter_mut().zip(own) {
                let shift = particle.shift
                    - pressures[cells.locate(x).0] * particle.size * particle.compliance;
                let noise =
                    f32::from(rng.i16(..)) / 65536.0 * (temperature * particle.compliance).sqrt();
                particle.velocity =
                    (1.0 - friction) * particle.velocity + step_size * shift + noise;
                particle.shift = particle.velocity + lookahead * shift;
                masses[cells.locate(x + particle.shift).0][0] += particle.size;
            }
            masses
        }));
        let mut borders = vec![0.0];
        masses
            .iter()
            .for_each(|&[mass]| borders.push(borders[borders.len() - 1] + f64::from(mass)));
        borders
    }

    /// Moves the vertices, and stretches each cell to its new `borders`. That is a sort, to
    /// within a cell, in linear time.
    fn advance(&mut self, borders: &[f64]) {
        let cells = self.cells;
        let chunks = self
            .particles
            .par_chunks_mut(self.chunk_size)
            .zip(self.x.par_chunks_mut(self.chunk_size));
        chunks.for_each(|(particles, own)| {
            for (particle, x) in particles.iter_mut().zip(own) {
                let (cell, share) = cells.locate(*x + particle.shift);
                let [start, end] = [borders[cell], borders[cell + 1]];
                let moved = (start + f64::from(share) * (end - start)) as f32;
                particle.velocity += moved - *x - particle.shift;
                *x = moved;
            }
        });
    }
}

/// Adds up tables of one length, in a fixed order.
fn sum_tables<const N: usize>(
    tables: impl ParallelIterator<Item = Vec<[f32; N]>>,
) -> Vec<[f32; N]> {
    let add = |mut sums: Vec<[f32; N]>, table: Vec<[f32; N]>| {
        sums.as_flattened_mut().iter_mut().zip(table.as_flattened()).for_each(|(a, b)| *a += b);
        sums
    };
    tables.collect::<Vec<_>>().into_iter().reduce(add).expect("a chunk")
}

/// The greater of `value` and `min`. Unlike `f32::max`, this is one instruction.
fn at_least(value: f32, min: f32) -> f32 {
    if value > min { value } else { min }
}
