//! Rank inequalities of stars, double stars and bicliques: a few *hubs*, each joined to every
//! *leaf*. One greedy search finds the leaves for all three.

use fastrand::Rng;

use super::{Candidate, Inequality, Request, Shape};
use crate::lp::model::Model;
use crate::params::params;
use crate::problem::Vertex;

params! {
    /// The tuning values of rank separation.
    pub struct Params {
        /// The greedy searches from each centre among its neighbours. There are several, since a
        /// greedy choice can miss.
        tries: usize = 4,
        /// The most edges between the centre and a leaf, if leaves need not be neighbours of the
        /// hubs. Each term then costs a whole path, so distant leaves make long rows.
        max_radius: u16 = 4,
        /// The most leaves of an inequality whose leaves need not be neighbours of the hubs. Its
        /// terms grow with the square of the leaves.
        max_leaves: usize = 9,
        /// The most leaves of a star in a thorough search, where it replaces `max_leaves` half of
        /// the time. A hub with many pendant paths needs stars this large.
        max_star_leaves: usize = 41,
        /// Until separation is thorough, stars are sought only at vertices with at least this many
        /// times the mean degree. Elsewhere triangles do as well at first, and they can be swept
        /// side by side.
        hub_degree: f32 = 2.0,
        /// The most random noise that is added to what a leaf adds to the left-hand side, so that
        /// repeated searches choose different leaves.
        jitter: f32 = 0.05,
        /// The violation, per edge between a hub and a leaf, that an inequality must exceed. With
        /// less, it is not worth its many terms.
        min_violation: f32 = 1e-3,
    }
}

pub fn stars(request: &Request) -> Vec<Inequality> {
    in_graph(request, &[Shape::Star])
}

pub fn double_stars(request: &Request) -> Vec<Inequality> {
    in_graph(request, &[Shape::DoubleStar, Shape::Biclique { hubs: 2 }])
}

pub fn bicliques(request: &Request) -> Vec<Inequality> {
    in_graph(request, &[Shape::Biclique { hubs: 3 }, Shape::Biclique { hubs: 4 }])
}

pub fn completion_stars(request: &Request) -> Vec<Inequality> {
    in_completion(request, Shape::Star)
}

pub fn completion_double_stars(request: &Request) -> Vec<Inequality> {
    in_completion(request, Shape::DoubleStar)
}

fn is_promising(request: &Request, centre: Vertex) -> bool {
    let graph = request.point.model().graph();
    let mean_degree = 2.0 * graph.m() as f32 / graph.n() as f32;
    !request.hubs_only
        || graph.degree(centre.into()) as f32 >= request.params.rank.hub_degree * mean_degree
}

fn in_graph(request: &Request, shapes: &[Shape]) -> Vec<Inequality> {
    request.select(request.for_each_centre(|centre, rng| {
        if !is_promising(request, centre) {
            return Vec::new();
        }
        let one_try = |shape: &Shape| {
            let (hubs, pool) =
                draw_hubs(request.point.model(), centre, shape.hub_weights().len(), rng)?;
            Some(grow(request, shape, hubs, &pool, pool.len(), rng))
        };
        shapes
            .iter()
            .cycle()
            .take(request.params.rank.tries)
            .filter_map(one_try)
            .flatten()
            .collect()
    }))
}

fn in_completion(request: &Request, shape: Shape) -> Vec<Inequality> {
    let params = &request.params.rank;
    request.select(request.for_each_centre(|centre, rng| {
        if !is_promising(request, centre) {
            return Vec::new();
        }
        let radius = rng.u16(2..=params.max_radius);
        let hops = (0..).zip(request.point.model().hops(centre as usize));
        let mut pool: Vec<Vertex> =
            hops.filter(|(_, hops)| (1..=radius).contains(hops)).map(|(v, _)| v).collect();
        let mut hubs = vec![centre];
        while hubs.len() < shape.hub_weights().len() && !pool.is_empty() {
            hubs.push(pool.swap_remove(rng.usize(..pool.len())));
        }
        let is_large = request.thorough && shape == Shape::Star && rng.bool();
        let max_leaves = if is_large { params.max_star_leaves } else { params.max_leaves };
        grow(request, &shape, hubs, &pool, max_leaves, rng)
    }))
}

/// Hubs from `centre` on, with their common neighbours. A further hub is drawn two steps
/// away, so the more neighbours it shares, the likelier it is.
pub(super) fn draw_hubs(
    model: &Model,
    centre: Vertex,
    count: usize,
    rng: &mut Rng,
) -> Option<(Vec<Vertex>, Vec<Vertex>)> {
    let neighbours = |v: Vertex| model.graph().neighbours(v as usize).map(|u| u as Vertex);
    let mut hubs = vec![centre];
    let mut common: Vec<_> = neighbours(centre).collect();
    while hubs.len() < count {
        let via = *rng.choice(&common)?;
        let hub = rng.choice(neighbours(via).filter(|v| !hubs.contains(v)).collect::<Vec<_>>())?;
        hubs.push(hub);
        common.retain(|&leaf| model.edge(hub, leaf).is_some());
    }
    Some((hubs, common))
}

/// Whether the inequality with this many leaves is defined, and adds to the smaller ones.
fn is_useful(shape: &Shape, leaves: usize) -> bool {
    match *shape {
        Shape::Star => leaves >= 5 && leaves % 2 == 1,
        Shape::DoubleStar => leaves >= 3 && leaves % 2 == 1,
        // With an odd number of leaves, this biclique is the sum of two double stars.
        Shape::Biclique { hubs: 2 } => leaves >= 4 && leaves.is_multiple_of(2),
        _ => leaves >= shape.hub_weights().len(),
    }
}

/// Keeps adding the leaf that raises the left-hand side least, and returns violated prefixes.
fn grow(
    request: &Request,
    shape: &Shape,
    hubs: Vec<Vertex>,
    pool: &[Vertex],
    max_leaves: usize,
    rng: &mut Rng,
) -> Vec<Candidate> {
    let (point, Params { jitter, min_violation, .. }) = (request.point, request.params.rank);
    let max_leaves =
        (0..=max_leaves.min(pool.len())).rfind(|&leaves| is_useful(shape, leaves)).unwrap_or(0);
    let weighted =
        || hubs.iter().zip(shape.hub_weights()).map(|(&hub, &weight)| (hub, weight as f32));
    let alone = |leaf| -> f32 {
        let inside = |hub| {
            hubs.iter()
                .filter(|&&other| other != hub)
                .map(|&other| point.value(hub, other, leaf))
                .sum::<f32>()
        };
        weighted().map(|(hub, weight)| weight * inside(hub)).sum()
    };
    let together = |u, v| -> f32 {
        weighted()
            .map(|(hub, weight)| weight * (point.value(hub, u, v) + point.value(hub, v, u)))
            .sum()
    };

    let mut open: Vec<(Vertex, f32)> = pool.iter().map(|&leaf| (leaf, alone(leaf))).collect();
    let mut chosen = Vec::new();
    let mut lhs = 0.0;
    let mut violated = Vec::new();
    for leaves in 1..=max_leaves {
        let jittered = open.iter().map(|(_, price)| price + jitter * rng.f32()).enumerate();
        let (cheapest, _) = jittered.min_by(|a, b| a.1.total_cmp(&b.1)).expect("a leaf");
        let (leaf, price) = open.swap_remove(cheapest);
        chosen.push(leaf);
        lhs += price;
        open.iter_mut().for_each(|(other, price)| *price += together(leaf, *other));
        let score = (shape.rhs(hubs.len() + leaves) as f32 - lhs) / (hubs.len() * leaves) as f32;
        if is_useful(shape, leaves) && score > min_violation {
            violated.push((score, leaves));
        }
    }
    // The longest violated prefix matters too: its many parts would otherwise be found one by one.
    let best = violated.iter().max_by(|a, b| a.0.total_cmp(&b.0));
    let longest = violated.last().filter(|&longest| Some(longest) != best);
    let candidate = |&(score, leaves): &(f32, usize)| {
        let mut inequality =
            Inequality::new(shape.clone(), hubs.iter().chain(&chosen[..leaves]).copied());
        inequality.vertices[hubs.len()..].sort_unstable();
        Candidate { score, inequality }
    };
    best.into_iter().chain(longest).map(candidate).collect()
}
