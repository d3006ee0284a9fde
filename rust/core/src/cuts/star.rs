//! Odd stars, grown greedily. Even ones are sums of those, and three leaves add nothing to
//! the lifted triangles.

use fastrand::Rng;

use super::{Candidate, Inequality, Request, Shape};
use crate::model::Vertex;
use crate::paths::Completion;

const FEWEST_LEAVES: usize = 5;
/// Stars grown among the neighbours of one centre.
const TRIES: usize = 4;
/// The reach and size of a star in the completion, where each term costs a whole path.
const RADIUS: u16 = 4;
const MOST_LEAVES: usize = 9;
/// Noise on the choice of the next leaf, so that repeated tries find different stars.
const JITTER: f32 = 0.05;
/// Violation per leaf below which a star is not worth its many terms.
const NEGLIGIBLE: f32 = 1e-3;

/// Stars whose leaves are neighbours of the centre.
pub fn in_graph(request: &Request) -> Vec<Inequality> {
    let graph = request.point.model().graph();
    request.select(request.for_each_centre(|centre, rng| {
        let pool: Vec<_> = graph.neighbours(centre as usize).map(|v| v as Vertex).collect();
        let tries = pool.len().min(TRIES);
        (0..tries).filter_map(|_| grow(request.point, centre, &pool, pool.len(), rng)).collect()
    }))
}

/// Stars whose leaves are a few hops from the centre.
pub fn in_completion(request: &Request) -> Vec<Inequality> {
    request.select(request.for_each_centre(|centre, rng| {
        let hops = request.point.model().hops(centre as usize);
        let radius = rng.u16(2..=RADIUS);
        let pool: Vec<_> = (0..)
            .zip(hops)
            .filter(|(_, hops)| (1..=radius).contains(hops))
            .map(|(v, _)| v)
            .collect();
        grow(request.point, centre, &pool, MOST_LEAVES, rng).into_iter().collect()
    }))
}

/// Adds the leaf that shares a side least with those chosen, and keeps the best odd prefix.
fn grow(
    point: &Completion,
    centre: Vertex,
    pool: &[Vertex],
    most: usize,
    rng: &mut Rng,
) -> Option<Candidate> {
    if pool.len() < FEWEST_LEAVES {
        return None;
    }
    let mut open: Vec<(Vertex, f32)> = pool.iter().map(|&v| (v, 0.0)).collect();
    let mut vertices = vec![centre];
    let (mut lhs, mut best) = (0.0, (NEGLIGIBLE, 0));
    for leaves in 1..=most.min(pool.len()) {
        let jittered = open.iter().map(|(_, price)| price + JITTER * rng.f32()).enumerate();
        let (leaf, price) = open.swap_remove(jittered.min_by(|a, b| a.1.total_cmp(&b.1))?.0);
        vertices.push(leaf);
        lhs += price;
        for (other, price) in &mut open {
            *price += point.value(centre, leaf, *other) + point.value(centre, *other, leaf);
        }
        let score = (((leaves - 1).pow(2) / 4) as f32 - lhs) / leaves as f32;
        if leaves >= FEWEST_LEAVES && leaves % 2 == 1 && score > best.0 {
            best = (score, leaves);
        }
    }
    let (score, leaves) = best;
    vertices.truncate(1 + leaves);
    (leaves > 0).then(|| Candidate { score, inequality: Inequality::new(Shape::Star, vertices) })
}
