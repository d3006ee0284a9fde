//! The choice of the triples to branch on.

use std::collections::BTreeSet;

use crate::lp::paths::Completion;
use crate::params::params;
use crate::problem::{Triple, Vertex};

params! {
    /// The tuning values of branching.
    pub struct Params {
        /// The number of most important vertices among which triples are always sought, since all
        /// triples are too many.
        min_vertices: usize = 20,
        /// The number of vertices up to which the search widens while no triple reaches
        /// `min_fractionality`.
        max_vertices: usize = 120,
        /// The search stops widening once both branches on some triple must change its value by
        /// more than this, which moves the point enough.
        min_fractionality: f32 = 0.2,
        /// A vertex's importance for branching is its weighted degree times its length, raised to
        /// this power. Even a slight doubt about hubs matters more than an open one about leaves,
        /// which others can stand in for.
        weight_power: f32 = 0.7,
        /// A variable this close to 0 or 1 counts as integral, since the points of a first-order
        /// method are rough.
        integrality_tolerance: f32 = 0.02,
    }
}

/// Up to `count` undecided triples on different orbits, the most promising first; none only if
/// all triples are decided.
///
/// A triple is promising if its value is far from integral and much weight hangs on its
/// vertices, since then the decision reaches many rows. A vertex with many images counts for
/// little: deciding on one of them hardly moves the point, and costs symmetry.
pub fn candidates(point: &Completion, count: usize, params: &Params) -> Vec<Triple> {
    let (graph, orbits) = (point.model().graph(), &point.subproblem.orbits);
    let mut vertices: Vec<_> = (0..graph.n() as Vertex).collect();
    let mut images = vec![0.0; graph.n()];
    vertices.iter().for_each(|&v| images[orbits.layer(v)] += 1.0);
    let importance = |&v: &Vertex| {
        let weight: f32 = graph.half_edges(v as usize).iter().map(|half| half.weight as f32).sum();
        (weight * graph.length(v as usize) as f32).powf(params.weight_power)
            / f32::sqrt(images[orbits.layer(v)])
    };
    let importance: Vec<_> = vertices.iter().map(importance).collect();
    vertices.sort_by(|&u, &v| importance[v as usize].total_cmp(&importance[u as usize]));

    let mut scored = Vec::new();
    let mut found_fractional = false;
    for (at, &c) in vertices.iter().enumerate() {
        let has_enough = found_fractional || at >= params.max_vertices && !scored.is_empty();
        if at >= params.min_vertices && has_enough {
            break;
        }
        for (a, b) in (0..at).flat_map(|b| (0..b).map(move |a| (a, b))) {
            let triple = Triple::new(vertices[a], c, vertices[b]);
            let weight: f32 =
                [vertices[a], vertices[b], c].map(|v| importance[v as usize]).iter().product();
            let rotations = triple.rivals().into_iter().chain([triple]);
            let undecided =
                rotations.filter(|&triple| point.subproblem.region.decides(triple).is_none());
            if let Some((fractionality, triple)) = undecided
                .map(|triple| (fractionality(point, triple), triple))
                .max_by(|a, b| a.0.total_cmp(&b.0))
            {
                found_fractional |= fractionality > params.min_fractionality;
                scored.push(((fractionality + 1e-6) * weight, triple));
            }
        }
    }
    scored.sort_by(|a, b| b.0.total_cmp(&a.0));
    let mut seen = BTreeSet::new();
    let is_new = |triple: &Triple| {
        let mut layers = [triple.middle, triple.ends[0], triple.ends[1]].map(|v| orbits.layer(v));
        layers.sort_unstable();
        seen.insert(layers)
    };
    scored.into_iter().map(|(_, triple)| triple).filter(is_new).take(count).collect()
}

/// How far the point has to move in the easier of the two branches.
fn fractionality(point: &Completion, triple: Triple) -> f32 {
    let value = |Triple { middle, ends: [a, b] }| point.value(a, middle, b);
    let [own, first, second] =
        [value(triple), value(triple.rivals()[0]), value(triple.rivals()[1])];
    (1.0 - first - second).min(1.0 - own).max(0.0)
}
