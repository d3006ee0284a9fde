//! From a fractional point to an order.

use fastrand::Rng;

use crate::lp::paths::Completion;
use crate::problem::Vertex;

/// Guesses an end of the line, and sorts the vertices by how many lie between it and them.
pub fn order_from_distances(point: &Completion, rng: &mut Rng) -> Vec<u32> {
    let (n, edges) = (point.model().n() as Vertex, point.model().graph().edges());
    // Few edges pass over a vertex near an end.
    let passing = |v: Vertex| -> f32 {
        let others = edges.iter().filter(|edge| !edge.contains(&v.into()));
        others.map(|&[a, b]| point.value(a as Vertex, v, b as Vertex)).sum()
    };
    let orbits = &point.subproblem.orbits;
    let passing: Vec<_> = orbits.representatives().iter().map(|&v| passing(v)).collect();
    let guesses = (0..n).map(|v| (v, (1.0 + passing[orbits.layer(v)]) * (1.0 + rng.f32())));
    let end = guesses.min_by(|a, b| a.1.total_cmp(&b.1)).expect("a vertex").0;

    let mut depths: Vec<_> = (0..n).map(|v| (if v == end { -1.0 } else { 0.0 }, v)).collect();
    for middle in (0..n).filter(|&middle| middle != end) {
        for (depth, v) in depths.iter_mut().filter(|(_, v)| *v != end && *v != middle) {
            *depth += point.value(end, middle, *v);
        }
    }
    depths.sort_by(|a, b| a.0.total_cmp(&b.0));
    depths.into_iter().map(|(_, v)| v.into()).collect()
}
