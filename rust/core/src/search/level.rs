//! Coarser versions of a graph, whose vertices stand for runs of the finer ones.

use super::order_by;
use crate::Graph;
use crate::problem::inverse;

pub const NONE: u32 = u32::MAX;

/// The sum of the sizes of all vertices stays within about this many bits.
const SPAN_BITS: u32 = 30;

/// The two vertices that a coarser level merges, or a single vertex and `NONE`.
pub type Pair = [u32; 2];

/// A graph whose vertices take up `sizes` positions; edges run between their centres.
pub struct Level {
    pub graph: Graph,
    pub sizes: Vec<i64>,
    /// For each vertex, the weight of its edges beyond the right end, less that beyond the left.
    pub pulls: Vec<i64>,
    /// The weight between each two vertices, row by row; empty unless it was asked for.
    pub matrix: Vec<i64>,
}

/// A level, and which of its vertices holds each vertex of the next finer one.
pub struct Coarsening {
    pub level: Level,
    pub parent: Vec<u32>,
}

impl Coarsening {
    /// One coarsening that does the work of this one and of the `next`, which coarsens its level.
    pub fn then(self, next: Self) -> Self {
        let parent = self.parent.iter().map(|&v| next.parent[v as usize]).collect();
        Self { level: next.level, parent }
    }
}

impl Level {
    /// The level of `graph` itself. Its sizes are the vertex lengths, scaled down if their sum has
    /// more than [`SPAN_BITS`] bits.
    pub fn finest(graph: Graph) -> Self {
        let shift = (graph.total_length() >> SPAN_BITS).checked_ilog2().map_or(0, |bits| bits + 1);
        let sizes = graph.lengths().map(|length| (length >> shift).max(1)).collect();
        Self { sizes, pulls: vec![0; graph.n()], matrix: Vec::new(), graph }
    }

    pub fn with_matrix(mut self) -> Self {
        let n = self.n();
        self.matrix = vec![0; n * n];
        for (v, row) in self.matrix.chunks_mut(n).enumerate() {
            self.graph.half_edges(v).iter().for_each(|half| row[half.head as usize] = half.weight);
        }
        self
    }

    pub fn n(&self) -> usize {
        self.sizes.len()
    }

    /// The number of positions that all vertices take up together.
    pub fn span(&self) -> i64 {
        self.sizes.iter().sum()
    }

    /// The cost of an order of a finest level, up to a constant.
    pub fn cost(&self, order: &[u32]) -> i64 {
        let (mut cost, mut start) = (self.graph.cost(order), 0);
        for &v in order {
            cost -= start * self.pulls[v as usize];
            start += self.sizes[v as usize];
        }
        cost
    }

    /// Where the middle of each vertex lies in `order`.
    pub fn centres(&self, order: &[u32]) -> Vec<f64> {
        let (mut x, mut end) = (vec![0.0; self.n()], 0.0);
        for &v in order {
            let size = self.sizes[v as usize] as f64;
            x[v as usize] = end + size / 2.0;
            end += size;
        }
        x
    }

    /// The weighted length of all edges, if the vertices lie at `x`.
    pub fn length(&self, x: &[f64]) -> f64 {
        let edges = self.graph.edges().iter().zip(self.graph.weights());
        edges.map(|(&[u, v], &weight)| weight as f64 * (x[u as usize] - x[v as usize]).abs()).sum()
    }

    /// The weighted length of all edges, including those that leave the level, if the vertices lie
    /// at `x`. It is exact up to a constant.
    pub fn cost_at(&self, x: &[f64]) -> f64 {
        self.length(x) - x.iter().zip(&self.pulls).map(|(x, &pull)| x * pull as f64).sum::<f64>()
    }

    /// The mean number of places that an edge spans in `order`.
    pub fn mean_length(&self, order: &[u32]) -> f64 {
        let (edges, position) = (self.graph.edges(), inverse(order));
        let length = |&[u, v]: &[u32; 2]| position[u as usize].abs_diff(position[v as usize]);
        edges.iter().map(length).map(f64::from).sum::<f64>() / edges.len().max(1) as f64
    }

    /// The level whose vertex `i` is `pairs[i]`.
    pub fn contract(&self, pairs: Vec<Pair>) -> Coarsening {
        let members = |pair: Pair| pair.into_iter().filter(|&v| v != NONE).map(|v| v as usize);
        let mut parent = vec![NONE; self.n()];
        let (mut sizes, mut pulls) = (vec![0; pairs.len()], vec![0; pairs.len()]);
        for (coarse, &pair) in pairs.iter().enumerate() {
            for v in members(pair) {
                parent[v] = coarse as u32;
                sizes[coarse] += self.sizes[v];
                pulls[coarse] += self.pulls[v];
            }
        }
        let (mut edges, mut weights) = (Vec::<[u32; 2]>::new(), Vec::new());
        let mut last_edge_to = vec![usize::MAX; pairs.len()];
        for (tail, &pair) in (0..).zip(&pairs) {
            for half in members(pair).flat_map(|v| self.graph.half_edges(v)) {
                let head = parent[half.head as usize];
                if tail < head {
                    let edge = &mut last_edge_to[head as usize];
                    if edges.get(*edge) != Some(&[tail, head]) {
                        *edge = edges.len();
                        edges.push([tail, head]);
                        weights.push(0);
                    }
                    weights[*edge] += half.weight;
                }
            }
        }
        let graph = Graph::new(pairs.len(), edges, weights);
        Coarsening { level: Level { graph, sizes, pulls, matrix: Vec::new() }, parent }
    }

    /// The order of the coarsening in which each group stands where its members do on average.
    pub fn restrict(&self, coarsening: &Coarsening, order: &[u32]) -> Vec<u32> {
        let Coarsening { level, parent } = coarsening;
        let mut x = vec![0.0; level.n()];
        for (v, centre) in self.centres(order).into_iter().enumerate() {
            let group = parent[v] as usize;
            x[group] += centre * self.sizes[v] as f64 / level.sizes[group] as f64;
        }
        order_by(&x)
    }

    /// Carries an order of the coarsening to this level. Within a group, each vertex takes the
    /// side that its edges pull it to.
    pub fn interpolate(&self, coarsening: &Coarsening, coarse_order: &[u32]) -> Vec<u32> {
        let coarse_position = inverse(coarse_order);
        let place = |v: u32| i64::from(coarse_position[coarsening.parent[v as usize] as usize]);
        let pull = |v: u32| -> i64 {
            let half_edges = self.graph.half_edges(v as usize).iter();
            self.pulls[v as usize]
                + half_edges
                    .map(|half| half.weight * (place(half.head) - place(v)).signum())
                    .sum::<i64>()
        };
        let mut order: Vec<u32> = (0..self.n() as u32).collect();
        order.sort_by_cached_key(|&v| (place(v), pull(v) / self.sizes[v as usize]));
        order
    }
}
