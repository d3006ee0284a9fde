//! Star rows of a sample of centres, for graphs too large to keep a flow for each.
//!
//! A centre sends the same amount to every other vertex, spread evenly over all paths with the
//! fewest edges. Its own edges would limit that, so there must be many centres. Those in one small
//! ball share their flows beyond it. Only the sum of the loads is kept, so there is no certificate.

use std::ops::Range;

use fastrand::Rng;
use rayon::prelude::*;

use super::proof::unit_and_bound;
use crate::Graph;

/// The flow that a centre sends to each vertex. Flows are integers, and this many units divide
/// finely enough among paths.
const DEMAND: u64 = 1 << 12;

/// The least relative count of paths, which keeps a count from vanishing beside the greatest of its
/// level.
const MIN_COUNT: f64 = 1e-280;

/// The number of centres that share a ball.
const CENTRES: u64 = 32;

/// A ball holds about the vertices of the graph divided by this number, so that its centres take a
/// quarter of the work.
const BALL_DIVISOR: usize = 128;

/// A ball lies around the least loaded of this many random vertices.
const CANDIDATES: usize = 4;

pub struct Routing {
    graph: Graph,
    network: Network,
    routers: Vec<Router>,
    balls: u64,
    rng: Rng,
}

/// Where each vertex's half-edges begin, and their heads: packed for the cache.
struct Network {
    starts: Vec<u32>,
    heads: Vec<u32>,
}

/// The buffers of one thread, and the load that it has put on each half-edge.
struct Router {
    loads: Vec<u64>,
    whole: Paths,
    ball: Paths,
}

/// The shortest paths from one vertex, and the vertices by their distance from it.
struct Paths {
    visits: Vec<Visit>,
    queue: Vec<u32>,
}

#[derive(Clone, Copy)]
struct Visit {
    hops: u32,
    /// The flow that the vertex receives, for itself and for the vertices beyond it.
    flow: u64,
    /// The number of shortest paths, relative to the others of its level.
    count: f64,
}

const UNSEEN: Visit = Visit { hops: u32::MAX, flow: DEMAND, count: 0.0 };

impl Routing {
    /// `graph` must be connected, with lengths of 1.
    pub fn new(graph: Graph, seed: u64) -> Self {
        assert!(!graph.has_lengths());
        let heads = (0..graph.n()).flat_map(|v| graph.neighbours(v)).map(|u| u as u32).collect();
        let mut starts = vec![0];
        (0..graph.n()).for_each(|v| starts.push(starts[v] + graph.degree(v) as u32));
        let network = Network { starts, heads };
        Self { graph, network, routers: Vec::new(), balls: 0, rng: Rng::with_seed(seed) }
    }

    pub fn balls(&self) -> u64 {
        self.balls
    }

    /// Adds a ball for each of up to `max_threads` threads, and returns the work spent.
    pub fn step(&mut self, max_threads: usize) -> u64 {
        let (n, m) = (self.graph.n(), self.graph.m());
        let paths = || Paths { visits: vec![UNSEEN; n], queue: Vec::new() };
        while self.routers.len() < rayon::current_num_threads().min(max_threads) {
            self.routers.push(Router { loads: vec![0; 2 * m], whole: paths(), ball: paths() });
        }
        let middles: Vec<_> =
            (0..self.routers.len()).map(|_| (self.draw_middle(), self.rng.fork())).collect();
        let routers = self.routers.par_iter_mut().zip(middles);
        routers.for_each(|(router, (middle, rng))| router.route(&self.network, middle, rng));
        self.balls += self.routers.len() as u64;
        (self.routers.len() * (200 * n + 100 * m)) as u64
    }

    /// The lower bound that the loads so far prove. Computing it takes as long as routing a few
    /// balls.
    pub fn bound(&self) -> i64 {
        let mut loads = vec![0; self.graph.m()];
        for router in &self.routers {
            let halves = (0..self.graph.n()).flat_map(|v| self.graph.half_edges(v));
            halves
                .zip(&router.loads)
                .for_each(|(half, &load)| loads[half.edge as usize] += load as i64);
        }
        // In quarters, the distances 1, 1, 2, 2, … of all other vertices.
        let quarters = 4 * ((self.graph.n() as i128).pow(2) / 4);
        unit_and_bound(&self.graph, &loads, i128::from(self.balls * CENTRES * DEMAND) * quarters).1
    }

    fn draw_middle(&mut self) -> u32 {
        let candidates = [(); CANDIDATES].map(|()| self.rng.u32(..self.graph.n() as u32));
        let strain = |&v: &u32| {
            let loads =
                self.routers.iter().flat_map(|router| &router.loads[self.network.halves(v)]);
            let weight: i64 =
                self.graph.half_edges(v as usize).iter().map(|half| half.weight).sum();
            (loads.sum::<u64>() + DEMAND * self.graph.n() as u64) as f64 / weight as f64
        };
        candidates.into_iter().min_by(|a, b| strain(a).total_cmp(&strain(b))).expect("a vertex")
    }
}

impl Network {
    fn halves(&self, v: u32) -> Range<usize> {
        self.starts[v as usize] as usize..self.starts[v as usize + 1] as usize
    }
}

impl Router {
    fn route(&mut self, network: &Network, middle: u32, mut rng: Rng) {
        let Self { loads, whole, ball } = self;
        whole.visits.fill(UNSEEN);
        whole.search(network, middle, |_| true);
        let hops = |v: u32| whole.visits[v as usize].hops;
        let radius = hops(whole.queue[whole.queue.len().div_ceil(BALL_DIVISOR)]);
        let size = whole.queue.partition_point(|&v| hops(v) <= radius);
        whole.gather(network, size, CENTRES, loads);
        // Each centre brings the ball's vertices what they keep and what they pass on.
        let Paths { visits, queue } = whole;
        for _ in 0..CENTRES {
            for &v in &queue[..size] {
                ball.visits[v as usize] = Visit { flow: visits[v as usize].flow, ..UNSEEN };
            }
            ball.search(network, queue[rng.usize(..size)], |v| visits[v as usize].hops <= radius);
            ball.gather(network, 1, 1, loads);
        }
        queue[..size].iter().for_each(|&v| ball.visits[v as usize] = UNSEEN);
    }
}

impl Paths {
    /// Counts the shortest paths from `source` to the vertices that are `inside`, all unseen.
    fn search(&mut self, network: &Network, source: u32, inside: impl Fn(u32) -> bool) {
        let Self { visits, queue } = self;
        (visits[source as usize].hops, visits[source as usize].count) = (0, 1.0);
        queue.clear();
        queue.push(source);
        let mut level = 0..1;
        while !level.is_empty() {
            // Only ratios within a level matter, and the counts themselves would overflow.
            let counts = queue[level.clone()].iter().map(|&v| visits[v as usize].count);
            let scale = counts.fold(0.0, f64::max).recip();
            for at in level.clone() {
                let here = &mut visits[queue[at] as usize];
                here.count = (here.count * scale).max(MIN_COUNT);
                let Visit { hops, count, .. } = *here;
                for &u in network.heads[network.halves(queue[at])].iter().filter(|&&u| inside(u)) {
                    let next = &mut visits[u as usize];
                    if next.hops == UNSEEN.hops {
                        next.hops = hops + 1;
                        queue.push(u);
                    }
                    next.count += if next.hops > hops { count } else { 0.0 };
                }
            }
            level = level.end..queue.len();
        }
    }

    /// Hands each flow back along the shortest paths, as far as the nearest `kept` vertices, and
    /// adds it this many `times` to the `loads`. The vertices outside must be unseen.
    fn gather(&mut self, network: &Network, kept: usize, times: u64, loads: &mut [u64]) {
        let Self { visits, queue } = self;
        for &v in queue[kept..].iter().rev() {
            let Visit { hops, mut flow, .. } = visits[v as usize];
            let count = |visit: &Visit| if visit.hops < hops { visit.count } else { 0.0 };
            let heads = network.heads[network.halves(v)].iter();
            let per_path = flow as f64 / heads.map(|&u| count(&visits[u as usize])).sum::<f64>();
            let mut last = 0;
            for half in network.halves(v) {
                let before = &mut visits[network.heads[half] as usize];
                if before.hops < hops {
                    let part = ((per_path * before.count) as i64 as u64).min(flow);
                    (before.flow, loads[half]) = (before.flow + part, loads[half] + times * part);
                    (flow, last) = (flow - part, half);
                }
            }
            // What rounding has left goes the last way, so that the flow is conserved exactly.
            visits[network.heads[last] as usize].flow += flow;
            loads[last] += times * flow;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{optimum, random_graph};

    #[test]
    fn the_bound_is_valid_and_beats_the_sum_of_the_weights() {
        let (mut rng, mut better) = (Rng::with_seed(32), 0);
        for seed in 0..200 {
            let graph = random_graph(rng.usize(2..13), &mut rng);
            let mut routing = Routing::new(graph.clone(), seed);
            (0..=seed % 9).for_each(|_| _ = routing.step(2));
            assert!(routing.bound() <= optimum(&graph));
            better += usize::from(routing.bound() > graph.base_cost());
        }
        assert!(better > 50, "{better} better");
    }
}
