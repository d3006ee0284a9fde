//! From a fractional point to an order.

use fastrand::Rng;

use crate::model::Vertex;
use crate::paths::Completion;

/// Guesses an end of the line, and sorts the vertices by how many lie between it and them.
pub fn order_from_distances(point: &Completion, rng: &mut Rng) -> Vec<u32> {
    let vertices = || 0..point.model().n() as Vertex;
    let edges = point.model().graph().edges();
    // Few edges pass over a vertex near an end.
    let passing = |v: Vertex| -> f32 {
        let others = edges.iter().filter(|edge| !edge.contains(&v.into()));
        others.map(|&[a, b]| point.value(a as Vertex, v, b as Vertex)).sum()
    };
    let guesses = vertices().map(|v| (v, (1.0 + passing(v)) * (1.0 + rng.f32())));
    let end = guesses.min_by(|a, b| a.1.total_cmp(&b.1)).expect("a vertex").0;
    let depth = |v: Vertex| -> f32 {
        if v == end {
            return -1.0;
        }
        vertices().filter(|&u| u != end && u != v).map(|u| point.value(end, u, v)).sum()
    };
    let mut depths: Vec<_> = vertices().map(|v| (depth(v), u32::from(v))).collect();
    depths.sort_by(|a, b| a.0.total_cmp(&b.0));
    depths.into_iter().map(|(_, v)| v).collect()
}
