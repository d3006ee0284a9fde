//! What to branch on.

use crate::model::{Triple, Vertex};
use crate::paths::Completion;

/// Triples are sought among this many vertices first.
const SHORTLIST: usize = 14;
/// A value this close to 0 or 1 counts as integral.
pub const INTEGRALITY: f32 = 0.02;

/// Up to `count` undecided triples, the most promising first; none only if all are decided.
///
/// A triple is promising if its value is far from integral and much weight hangs on its
/// vertices, since then the decision reaches many rows.
pub fn candidates(point: &Completion, count: usize) -> Vec<Triple> {
    let (graph, subproblem) = (point.model().graph(), &point.subproblem);
    let weight = |v: usize| graph.arcs(v).iter().map(|arc| arc.weight as f32).sum::<f32>();
    let weights: Vec<_> = (0..graph.n()).map(weight).collect();
    let mut heaviest: Vec<_> = (0..graph.n() as Vertex).collect();
    heaviest.sort_by(|&u, &v| weights[v as usize].total_cmp(&weights[u as usize]));

    let mut size = SHORTLIST;
    loop {
        let vertices = &heaviest[..size.min(graph.n())];
        let mut scored = Vec::new();
        for &middle in vertices
            .iter()
            .filter(|&&v| subproblem.orbits.is_representative(v) || size >= graph.n())
        {
            for (at, &b) in vertices.iter().enumerate().filter(|(_, b)| **b != middle) {
                for &a in vertices[..at].iter().filter(|&&a| a != middle) {
                    let triple = Triple::new(a, middle, b);
                    if subproblem.region.decides(triple).is_none() {
                        let hanging = [a, middle, b]
                            .map(|v| weights[v as usize].cbrt())
                            .iter()
                            .product::<f32>();
                        let doubt = doubt(point, triple);
                        scored.push(((doubt + 1e-6) * hanging, doubt, triple));
                    }
                }
            }
        }
        scored.sort_by(|a, b| b.0.total_cmp(&a.0));
        if scored.first().is_some_and(|best| best.1 > 10.0 * INTEGRALITY) || size >= graph.n() {
            return scored.into_iter().take(count).map(|(_, _, triple)| triple).collect();
        }
        size *= 2;
    }
}

/// How far the point has to move in the easier of the two branches.
fn doubt(point: &Completion, triple: Triple) -> f32 {
    let value = |Triple { middle, ends: [a, b] }| point.value(a, middle, b);
    let [own, first, second] =
        [value(triple), value(triple.rivals()[0]), value(triple.rivals()[1])];
    (1.0 - first - second).min(1.0 - own).max(0.0)
}
