//! The vertices of a level as bodies on a line, and one step of their motion.

use fastrand::Rng;
use rayon::prelude::*;

use super::level::Level;
use crate::problem::inverse;

/// The share of the way to its point of rest that a vertex adds to its speed,
const STRIDE: f32 = 1.1;
/// and the share that it goes on top of that, which damps the swings of bipartite graphs.
const AHEAD: f32 = 0.3;
/// The line is cut into cells for this many vertices each.
const CELL: usize = 16;
/// Vertices that are worth a thread, and threads that are worth a table of all cells each.
const GRAIN: usize = 1 << 13;
const MOST_PARTS: usize = 8;

#[derive(Clone, Copy, Default)]
struct Body {
    size: f32,
    /// The force of its edges that leave the level.
    pull: f32,
    speed: f32,
    /// How far it is about to move: by its edges alone after `pull`, and in all after `accelerate`.
    shift: f32,
    /// How far a unit of force moves it.
    give: f32,
    /// Where its half_edges end.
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

pub struct Flock {
    /// The vertex of each body. They stand in their first order, which keeps the caches warm.
    vertices: Vec<u32>,
    x: Vec<f32>,
    bodies: Vec<Body>,
    /// Heads and weights, packed more tightly than in a graph.
    half_edges: Vec<(u32, f32)>,
    span: f32,
    cells: Cells,
    /// The vertices that a thread takes.
    part: usize,
}

impl Flock {
    /// Bodies at rest, at the `centres` that `order` gives them.
    pub fn new(level: &Level, order: &[u32], centres: &[f64]) -> Self {
        let (n, span) = (level.n(), level.span() as f32);
        let mut half_edges = Vec::with_capacity(2 * level.graph.m());
        let position = inverse(order);
        let body = |&v: &u32| {
            let v = v as usize;
            half_edges.extend(
                level
                    .graph
                    .half_edges(v)
                    .iter()
                    .map(|half| (position[half.head as usize], half.weight as f32)),
            );
            let (size, pull) = (level.sizes[v] as f32, level.pulls[v] as f32);
            Body { size, pull, end: half_edges.len() as u32, ..Body::default() }
        };
        let bodies = order.iter().map(body).collect();
        let cells = Cells { count: n.div_ceil(CELL), per_unit: n.div_ceil(CELL) as f32 / span };
        let parts = (n / GRAIN).clamp(1, rayon::current_num_threads().min(MOST_PARTS));
        let x = order.iter().map(|&v| centres[v as usize] as f32).collect();
        Self {
            vertices: order.to_vec(),
            x,
            bodies,
            half_edges,
            span,
            cells,
            part: n.div_ceil(parts),
        }
    }

    /// Edges shorter than `slack` act as springs, and `friction` is the share of speed lost.
    pub fn step(&mut self, slack: f32, friction: f32, heat: f32, rng: &mut Rng) {
        let pressures = self.pull(slack);
        let borders = self.accelerate(&pressures, friction, heat, rng);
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
    fn pull(&mut self, slack: f32) -> Vec<f32> {
        let (x, half_edges, cells, looseness) =
            (&self.x[..], &self.half_edges[..], self.cells, self.span.recip());
        let before = |first: usize| first.checked_sub(1).map_or(0, |v| self.bodies[v].end);
        let starts: Vec<_> = (0..x.len()).step_by(self.part).map(before).collect();
        let parts = self.bodies.par_chunks_mut(self.part).zip(x.par_chunks(self.part)).zip(starts);
        let totals = sum_tables(parts.map(|((bodies, own), mut start)| {
            let mut totals = vec![[0.0; 2]; cells.count];
            for (body, &here) in bodies.iter_mut().zip(own) {
                // Edges that leave the level count as long ones, and one more holds a lone vertex.
                let (mut force, mut stiffness) = (body.pull, (1.0 + body.pull.abs()) * looseness);
                for &(head, weight) in &half_edges[start as usize..body.end as usize] {
                    let length = x[head as usize] - here;
                    let spring = weight / at_least(length.abs(), slack);
                    force += spring * length;
                    stiffness += spring;
                }
                (start, body.give) = (body.end, stiffness.recip());
                body.shift = force * body.give;
                let [flow, give] = &mut totals[cells.locate(here).0];
                *flow += body.size * body.shift;
                *give += body.size * body.size * body.give;
            }
            totals
        }));
        totals.iter().map(|&[flow, give]| flow / at_least(give, f32::MIN_POSITIVE)).collect()
    }

    /// Changes the speeds. Returns where each cell must begin, to hold what is about to enter it.
    fn accelerate(
        &mut self,
        pressures: &[f32],
        friction: f32,
        heat: f32,
        rng: &mut Rng,
    ) -> Vec<f64> {
        let cells = self.cells;
        let rngs: Vec<_> = self.x.chunks(self.part).map(|_| rng.fork()).collect();
        let parts = self.bodies.par_chunks_mut(self.part).zip(self.x.par_chunks(self.part));
        let masses = sum_tables(parts.zip(rngs).map(|((bodies, own), mut rng)| {
            let mut masses = vec![[0.0]; cells.count];
            for (body, &x) in bodies.iter_mut().zip(own) {
                let shift = body.shift - pressures[cells.locate(x).0] * body.size * body.give;
                let jitter = f32::from(rng.i16(..)) / 65536.0 * (heat * body.give).sqrt();
                body.speed = (1.0 - friction) * body.speed + STRIDE * shift + jitter;
                body.shift = body.speed + AHEAD * shift;
                masses[cells.locate(x + body.shift).0][0] += body.size;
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
        let parts = self.bodies.par_chunks_mut(self.part).zip(self.x.par_chunks_mut(self.part));
        parts.for_each(|(bodies, own)| {
            for (body, x) in bodies.iter_mut().zip(own) {
                let (cell, share) = cells.locate(*x + body.shift);
                let [start, end] = [borders[cell], borders[cell + 1]];
                let moved = (start + f64::from(share) * (end - start)) as f32;
                body.speed += moved - *x - body.shift;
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
    tables.collect::<Vec<_>>().into_iter().reduce(add).expect("a part")
}

/// One instruction, which `f32::max` is not.
fn at_least(value: f32, least: f32) -> f32 {
    if value > least { value } else { least }
}
