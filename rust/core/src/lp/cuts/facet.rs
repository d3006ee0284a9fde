//! Facets on four and five vertices, by local search.
//!
//! Trying all subsets takes O(n⁵). A search here starts at a fractional triple, and alternates
//! between the best facet on its five vertices and the best vertex for each role, in O(n).

use fastrand::Rng;

use super::facet_table::{CLASSES, MEMBERS, TRIPLES, triples};
use super::{Candidate, Inequality, Request, Shape};
use crate::lp::paths::Completion;
use crate::problem::{Triple, Vertex};

/// Searches from each centre.
const TRIES: usize = 4;
/// Alternations in a search; more seldom help.
const PASSES: usize = 2;
/// Vertices sampled for a start, and for a role.
const SAMPLE: usize = 24;
/// Noise that breaks the many ties between facets that hold with equality.
const JITTER: f32 = 0.02;
const NEGLIGIBLE: f32 = 5e-3;

pub fn separate(request: &Request) -> Vec<Inequality> {
    if request.point.model().n() < 4 {
        return Vec::new();
    }
    request.select(request.for_each_centre(|centre, rng| {
        (0..TRIES).filter_map(|_| search(request.point, centre, rng)).collect()
    }))
}

fn search(point: &Completion, centre: Vertex, rng: &mut Rng) -> Option<Candidate> {
    let mut vertices = fractional_start(point, centre, rng);
    let mut best: Option<Candidate> = None;
    for _ in 0..PASSES {
        let mut facet = best_facet(point, &vertices, rng);
        for role in 0..facet.vertices.len() {
            recast(point, &mut facet, role, rng);
        }
        if facet.vertices.len() == vertices.len() {
            vertices = facet.vertices.to_vec();
        }
        let violation = facet.violation(point);
        let score = violation / (facet.term_count() as f32).sqrt();
        if violation > NEGLIGIBLE && best.as_ref().is_none_or(|best| score > best.score) {
            best = Some(Candidate { score, inequality: facet });
        }
    }
    best
}

/// Five vertices, or all four of a graph of four, whose triples are far from integral.
fn fractional_start(point: &Completion, centre: Vertex, rng: &mut Rng) -> Vec<Vertex> {
    let mut chosen = vec![centre];
    while chosen.len() < point.model().n().min(5) {
        let doubt = |&v: &Vertex| -> f32 {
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
        let sample = nearby(point, &chosen, rng).into_iter().map(|v| (doubt(&v), v));
        chosen.extend(sample.max_by(|a, b| a.0.total_cmp(&b.0)).map(|best| best.1));
    }
    chosen
}

fn best_facet(point: &Completion, vertices: &[Vertex], rng: &mut Rng) -> Inequality {
    // Triples with a missing fifth vertex are priced out.
    let mut values = [f32::INFINITY; TRIPLES];
    for (value, Triple { middle, ends: [a, b] }) in values.iter_mut().zip(triples()) {
        if let [Some(&a), Some(&middle), Some(&b)] =
            [a, middle, b].map(|v| vertices.get(v as usize))
        {
            *value = point.value(a, middle, b) + JITTER * rng.f32();
        }
    }
    let slacks = MEMBERS.iter().map(|member| {
        let lhs: f32 = member.terms.iter().map(|&at| values[at as usize]).sum();
        (
            lhs - CLASSES[member.class as usize].rhs as f32
                - JITTER / 2.0 * member.terms.len() as f32,
            member,
        )
    });
    let member = slacks.min_by(|a, b| a.0.total_cmp(&b.0)).expect("a facet").1;
    let roles = &member.roles[..CLASSES[member.class as usize].size()];
    Inequality::new(Shape::Facet(member.class), roles.iter().map(|&v| vertices[v as usize]))
}

/// Gives `role` to the sampled vertex that makes the violation largest.
fn recast(point: &Completion, facet: &mut Inequality, role: usize, rng: &mut Rng) {
    let mut best = (facet.violation(point), facet.vertices[role]);
    for v in nearby(point, &facet.vertices, rng) {
        facet.vertices[role] = v;
        let violation = facet.violation(point);
        if violation > best.0 {
            best = (violation, v);
        }
    }
    facet.vertices[role] = best.1;
}

/// Ends of short random walks from the `chosen` vertices, other than those.
fn nearby(point: &Completion, chosen: &[Vertex], rng: &mut Rng) -> Vec<Vertex> {
    let graph = point.model().graph();
    let walk = |_| {
        let start = chosen[rng.usize(..chosen.len())] as usize;
        let steps = 1 << rng.u32(..4);
        (0..steps)
            .fold(start, |at, _| graph.half_edges(at)[rng.usize(..graph.degree(at))].head as usize)
            as Vertex
    };
    (0..SAMPLE).map(walk).filter(|v| !chosen.contains(v)).collect()
}
