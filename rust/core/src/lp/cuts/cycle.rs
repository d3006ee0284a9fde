//! Parity within a layer: a vertex lies inside an even number of the edges of a cycle.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::{Candidate, Inequality, Request, Shape};
use crate::Graph;
use crate::lp::paths::{Completion, Length, ONE};
use crate::params::params;
use crate::problem::{Triple, Vertex};

params! {
    /// The tuning values of cycle separation.
    pub struct Params {
        /// The violation that a cycle inequality must exceed, in the fixed point of [`Length`],
        /// where 65535 stands for 1. Smaller violations are rounding errors along the cycle.
        min_violation: Length = 64,
        /// The searches for an odd cycle in each layer, each from a random vertex, since one from
        /// every vertex is too slow.
        sources: usize = 6,
    }
}

/// Cycle inequalities with one marked edge: each says that the edge is no longer than another path
/// between its ends.
pub fn simple(request: &Request) -> Vec<Inequality> {
    let (point, params) = (request.point, &request.params.cycle);
    request.select(request.for_each_centre(|middle, _| {
        let edges = point.model().graph().edges().iter().zip(edge_lengths(point, middle));
        let undercut = |(&[a, b], length): (&[u32; 2], Option<Length>)| {
            let (a, b) = (a as Vertex, b as Vertex);
            let violation = length? - point.distance(Triple::new(a, middle, b));
            let shape = || Shape::Cycle { marked: [true, false].into() };
            (violation > params.min_violation).then(|| Candidate {
                score: violation.into(),
                inequality: Inequality::new(shape(), [middle, a, b]),
            })
        };
        edges.filter_map(undercut).collect()
    }))
}

/// Cycle inequalities with three or more marked edges.
pub fn odd_sets(request: &Request) -> Vec<Inequality> {
    let (graph, params) = (request.point.model().graph(), &request.params.cycle);
    request.select(request.for_each_centre(|middle, rng| {
        let lengths = edge_lengths(request.point, middle);
        // A violated cycle has a marked edge with a value above a half.
        let long =
            graph.edges().iter().zip(&lengths).filter(|(_, length)| **length > Some(ONE / 2));
        let sources = rng.choose_multiple(long.map(|(edge, _)| edge[0] as usize), params.sources);
        let walks = sources.into_iter().filter_map(|source| {
            shortest_odd_walk(graph, &lengths, source, ONE - params.min_violation)
        });
        walks.filter_map(|(length, steps)| candidate(middle, length, &steps)).collect()
    }))
}

/// The value of each edge in a layer, except for the edges at its middle vertex.
fn edge_lengths(point: &Completion, middle: Vertex) -> Vec<Option<Length>> {
    let length = |&[a, b]: &[u32; 2]| {
        (![a, b].contains(&middle.into()))
            .then(|| point.edge_length(Triple::new(a as Vertex, middle, b as Vertex)))
    };
    point.model().graph().edges().iter().map(length).collect()
}

/// Dijkstra's algorithm from `source` to its copy in the doubled graph, where a marked edge
/// changes sides and has length `1 − x`. A step is a vertex and the mark on the edge after it.
/// Only walks shorter than `limit` count.
fn shortest_odd_walk(
    graph: &Graph,
    lengths: &[Option<Length>],
    source: usize,
    limit: Length,
) -> Option<(Length, Vec<(Vertex, bool)>)> {
    let (start, goal) = (2 * source, 2 * source + 1);
    let mut distance = vec![limit; 2 * graph.n()];
    let mut previous = vec![start; 2 * graph.n()];
    let mut heap = BinaryHeap::from([(Reverse(0), start)]);
    distance[start] = 0;
    loop {
        let (Reverse(reached), node) = heap.pop()?;
        if node == goal {
            break;
        }
        if reached > distance[node] {
            continue;
        }
        for half in graph.half_edges(node / 2) {
            let Some(x) = lengths[half.edge as usize] else { continue };
            let same_side = 2 * half.head as usize + node % 2;
            for (next, length) in [(same_side, x), (same_side ^ 1, (ONE - x).max(1))] {
                if reached.saturating_add(length) < distance[next] {
                    (distance[next], previous[next]) = (reached + length, node);
                    heap.push((Reverse(distance[next]), next));
                }
            }
        }
    }
    let nodes = std::iter::successors(Some(goal), |&node| Some(previous[node]))
        .take_while(|&node| node != start);
    Some((
        distance[goal],
        nodes.map(|node| ((node / 2) as Vertex, node % 2 != previous[node] % 2)).collect(),
    ))
}

/// Joins runs of unmarked edges into one term each, which lifting turns into a path again.
fn candidate(middle: Vertex, length: Length, steps: &[(Vertex, bool)]) -> Option<Candidate> {
    let before = |at: usize| steps[(at + steps.len() - 1) % steps.len()];
    let corners = (0..steps.len()).filter(|&at| steps[at].1 || before(at).1).map(|at| steps[at]);
    let (vertices, marked): (Vec<_>, Vec<_>) = corners.unzip();
    let is_simple = (1..vertices.len()).all(|at| !vertices[..at].contains(&vertices[at]));
    (is_simple && vertices.len() >= 3).then(|| Candidate {
        score: f32::from(ONE - length) / (steps.len() as f32).sqrt(),
        inequality: Inequality::new(
            Shape::Cycle { marked: marked.into() },
            [middle].into_iter().chain(vertices),
        ),
    })
}
