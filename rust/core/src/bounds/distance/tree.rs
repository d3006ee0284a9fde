//! Shortest-path trees, and flows along them.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::Graph;

/// The other vertices by distance from a source, nearest first.
pub struct PathTree(pub Vec<Reached>);

#[derive(Clone, Copy)]
pub struct Reached {
    pub vertex: u32,
    pub distance: f32,
    parent: u32,
    edge: u32,
}

impl PathTree {
    /// Dijkstra's algorithm. `lengths` are positive.
    pub fn new(graph: &Graph, lengths: &[f32], source: u32) -> Self {
        let unreached = |vertex| Reached { vertex, distance: f32::INFINITY, parent: 0, edge: 0 };
        let mut best: Vec<_> = (0..graph.n() as u32).map(unreached).collect();
        best[source as usize].distance = 0.0;
        // The bits of non-negative floats sort as the floats do.
        let key =
            |distance: f32, v: u32| Reverse(u64::from(distance.to_bits()) << 32 | u64::from(v));
        let mut heap = BinaryHeap::from([key(0.0, source)]);
        let mut reached = Vec::with_capacity(graph.n());
        while let Some(top) = heap.pop() {
            let here = best[top.0 as u32 as usize];
            if top != key(here.distance, here.vertex) {
                continue;
            }
            if here.vertex != source {
                reached.push(here);
            }
            for half in graph.half_edges(here.vertex as usize) {
                let distance = here.distance + lengths[half.edge as usize];
                if distance < best[half.head as usize].distance {
                    best[half.head as usize] = Reached {
                        vertex: half.head,
                        distance,
                        parent: here.vertex,
                        edge: half.edge,
                    };
                    heap.push(key(distance, half.head));
                }
            }
        }
        Self(reached)
    }

    /// The flow on each edge, from its first end to its second, that brings each vertex its
    /// `demand`.
    pub fn route(&self, graph: &Graph, demand: impl Fn(u32) -> f32) -> Vec<f32> {
        let mut beyond = vec![0.0; graph.n()];
        let mut flow = vec![0.0; graph.m()];
        for step in self.0.iter().rev() {
            let amount = beyond[step.vertex as usize] + demand(step.vertex);
            beyond[step.parent as usize] += amount;
            flow[step.edge as usize] =
                if graph.edges()[step.edge as usize][1] == step.vertex { amount } else { -amount };
        }
        flow
    }
}
