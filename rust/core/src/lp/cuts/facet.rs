//! Facets on four and five vertices, by local search.
//!
//! Trying all subsets takes O(n⁵). A search here starts at a fractional triple, and alternates
//! between the best facet on its five vertices and the best vertex for each role, in O(n).

use fastrand::Rng;

use super::facet_table::{CLASSES, MEMBERS, TRIPLES, triples};
use super::{Candidate, Inequality, Request, Shape};
use crate::lp::paths::Completion;
use crate::params::params;
use crate::problem::{Triple, Vertex};

params! {
    /// The tuning values of facet separation.
    pub struct Params {
        /// The local searches from each centre. There are several, since each ends in a local
        /// optimum and a facet that is missed can cost a tree many nodes.
        tries: usize = 8,
        /// The times that a search alternates between choosing the facet and choosing its vertices.
        /// More seldom help.
        passes: usize = 2,
        /// The vertices that are sampled for each place in a start and for each role in a facet, in
        /// place of a scan of all vertices.
        sample_size: usize = 24,
        /// The number of lengths, 1, 2, 4, … steps, among which a random walk that samples a vertex
        /// chooses. Fewer keep the sample nearer.
        walk_scales: u32 = 4,
        /// The most random noise that is added to a triple's value, to break the many ties between
        /// facets that hold with equality.
        jitter: f32 = 0.02,
        /// The violation that a facet must exceed. With less, it is not worth a path for each of
        /// its terms.
        min_violation: f32 = 1e-3,
    }
}

pub fn separate(request: &Request) -> Vec<Inequality> {
    if request.point.model().n() < 4 {
        return Vec::new();
    }
    let params = &request.params.facet;
    request.select(request.for_each_centre(|centre, rng| {
        // Walks from the centre must be able to reach the vertices of a facet.
        let (n, hops) = (request.point.model().n(), request.point.model().hops(centre as usize));
        let reached = hops.iter().filter(|&&hops| usize::from(hops) < n).count();
        let tries = if reached < n.min(5) { 0 } else { params.tries };
        (0..tries).filter_map(|_| search(request.point, centre, params, rng)).collect()
    }))
}

fn search(point: &Completion, centre: Vertex, params: &Params, rng: &mut Rng) -> Option<Candidate> {
    let mut vertices = fractional_start(point, centre, params, rng);
    let mut best: Option<Candidate> = None;
    for _ in 0..params.passes {
        let mut facet = best_facet(point, &vertices, params, rng);
        for role in 0..facet.vertices.len() {
            reassign(point, &mut facet, role, params, rng);
        }
        if facet.vertices.len() == vertices.len() {
            vertices = facet.vertices.to_vec();
        }
        let violation = facet.violation(point);
        let score = violation / (facet.term_count() as f32).sqrt();
        if violation > params.min_violation && best.as_ref().is_none_or(|best| score > best.score) {
            best = Some(Candidate { score, inequality: facet });
        }
    }
    best
}

/// Five vertices, or all four of a graph of four, whose triples are far from integral.
fn fractional_start(
    point: &Completion,
    centre: Vertex,
    params: &Params,
    rng: &mut Rng,
) -> Vec<Vertex> {
    let mut chosen = vec![centre];
    while chosen.len() < point.model().n().min(5) {
        let fractionality = |&v: &Vertex| -> f32 {
            let pairs = chosen
                .iter()
                .enumerate()
                .flat_map(|(at, &b)| chosen[..at].iter().map(move |&a| (a, b)));
            pairs
                .map(|(a, b)| {
                    1.0 - point.value(a, v, b).max(point.value(v, a, b)).max(point.value(a, b, v))
                })
                .sum()
        };
        let sample =
            nearby(point, &chosen, params, rng).into_iter().map(|v| (fractionality(&v), v));
        chosen.extend(sample.max_by(|a, b| a.0.total_cmp(&b.0)).map(|best| best.1));
    }
    chosen
}

fn best_facet(
    point: &Completion,
    vertices: &[Vertex],
    params: &Params,
    rng: &mut Rng,
) -> Inequality {
    // Triples with a missing fifth vertex are priced out.
    let mut values = [f32::INFINITY; TRIPLES];
    for (value, Triple { middle, ends: [a, b] }) in values.iter_mut().zip(triples()) {
        if let [Some(&a), Some(&middle), Some(&b)] =
            [a, middle, b].map(|v| vertices.get(v as usize))
        {
            *value = point.value(a, middle, b) + params.jitter * rng.f32();
        }
    }
    let slacks = MEMBERS.iter().map(|member| {
        let lhs: f32 = member.terms.iter().map(|&at| values[at as usize]).sum();
        (
            lhs - CLASSES[member.class as usize].rhs as f32
                - params.jitter / 2.0 * member.terms.len() as f32,
            member,
        )
    });
    let member = slacks.min_by(|a, b| a.0.total_cmp(&b.0)).expect("a facet").1;
    let roles = &member.roles[..CLASSES[member.class as usize].size()];
    Inequality::new(Shape::Facet(member.class), roles.iter().map(|&v| vertices[v as usize]))
}

/// Gives `role` to the sampled vertex that makes the violation largest.
fn reassign(
    point: &Completion,
    facet: &mut Inequality,
    role: usize,
    params: &Params,
    rng: &mut Rng,
) {
    let mut best = (facet.violation(point), facet.vertices[role]);
    for v in nearby(point, &facet.vertices, params, rng) {
        facet.vertices[role] = v;
        let violation = facet.violation(point);
        if violation > best.0 {
            best = (violation, v);
        }
    }
    facet.vertices[role] = best.1;
}

/// Ends of short random walks from the `chosen` vertices, other than those.
fn nearby(point: &Completion, chosen: &[Vertex], params: &Params, rng: &mut Rng) -> Vec<Vertex> {
    let graph = point.model().graph();
    let walk = |_| {
        let start = chosen[rng.usize(..chosen.len())] as usize;
        let steps = 1 << rng.u32(..params.walk_scales);
        (0..steps)
            .fold(start, |at, _| graph.half_edges(at)[rng.usize(..graph.degree(at))].head as usize)
            as Vertex
    };
    (0..params.sample_size).map(walk).filter(|v| !chosen.contains(v)).collect()
}
