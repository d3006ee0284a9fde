//! The choice of the pairs of vertices that a coarser level merges.

use fastrand::Rng;

use super::level::{Level, NONE, Pair};
use crate::params::params;

params! {
    /// How pairs are chosen.
    pub struct Params {
        /// In coarsening along an order, one group in this many is a single vertex, so that the
        /// pairs vary from one V-cycle to the next.
        single_one_in: u32 = 5,
        /// The sweeps of smoothing behind the algebraic distance. They are few, so that values even
        /// out only within clusters.
        smoothing_sweeps: usize = 8,
        /// The share of the way to its neighbours' mean that a vertex's value moves in a sweep of
        /// smoothing. Going the whole way may oscillate.
        damping: f32 = 0.6,
        /// A vertex is not paired along an edge that is rated below this share of its best edge,
        /// since such an edge may be a bridge between clusters.
        min_rating: f64 = 0.4,
        /// If pairing under `min_rating` leaves the coarser level more than this share of the
        /// vertices, the pairs are chosen again and any edge will do.
        max_remaining: f64 = 0.8,
    }
}

/// Pairs most vertices with the next in `order`.
pub fn along_order(order: &[u32], params: &Params, rng: &mut Rng) -> Vec<Pair> {
    let mut pairs = Vec::new();
    let mut at = 0;
    while at < order.len() {
        let paired = at + 1 < order.len() && rng.u32(..params.single_one_in) > 0;
        pairs.push([order[at], if paired { order[at + 1] } else { NONE }]);
        at += 1 + usize::from(paired);
    }
    pairs
}

/// Pairs vertices along edges that are heavy, inside a cluster, and short in `order` if given.
pub fn along_edges(
    level: &Level,
    order: Option<&[u32]>,
    params: &Params,
    rng: &mut Rng,
) -> Vec<Pair> {
    let (values, x) = (smooth_values(level, params, rng), order.map(|order| level.centres(order)));
    let distance = |u: usize, v: usize| {
        let algebraic: f32 = values[u].iter().zip(values[v]).map(|(a, b)| (a - b).abs()).sum();
        f64::from(algebraic.max(f32::EPSILON)) * x.as_ref().map_or(1.0, |x| (x[u] - x[v]).abs())
    };
    let pairs = pair_up(level, distance, params.min_rating, rng);
    if pairs.len() as f64 <= params.max_remaining * level.n() as f64 {
        return pairs;
    }
    pair_up(level, distance, 0.0, rng)
}

/// A few values for each vertex that differ little within a cluster, and more across a small cut.
/// Their difference is the algebraic distance of Ron, Safro and Brandt (2011).
fn smooth_values(level: &Level, params: &Params, rng: &mut Rng) -> Vec<[f32; 4]> {
    let mut values: Vec<[f32; 4]> =
        (0..level.n()).map(|_| std::array::from_fn(|_| rng.f32())).collect();
    for v in (0..params.smoothing_sweeps).flat_map(|_| 0..level.n()) {
        let (mut sums, mut total) = ([0.0; 4], f32::MIN_POSITIVE);
        for half in level.graph.half_edges(v) {
            let (weight, theirs) = (half.weight as f32, values[half.head as usize]);
            sums = std::array::from_fn(|k| sums[k] + weight * theirs[k]);
            total += weight;
        }
        for (value, sum) in values[v].iter_mut().zip(sums) {
            *value += params.damping * (sum / total - *value);
        }
    }
    values
}

/// Each vertex takes the best free neighbour, a small one first. A vertex whose neighbours are all
/// taken pairs with another such vertex beside the same neighbour, so stars shrink too.
fn pair_up(
    level: &Level,
    distance: impl Fn(usize, usize) -> f64,
    min_rating: f64,
    rng: &mut Rng,
) -> Vec<Pair> {
    let mut visits: Vec<usize> = (0..level.n()).collect();
    rng.shuffle(&mut visits);
    let mut partner = vec![NONE; level.n()];
    let mut waiting_at = vec![NONE; level.n()];
    for v in visits {
        if partner[v] != NONE {
            continue;
        }
        let (mut best, mut best_free) = ((0.0, NONE), (0.0, NONE));
        for half in level.graph.half_edges(v) {
            let u = half.head as usize;
            let closeness = half.weight as f64 / (level.sizes[u] as f64 * distance(u, v));
            let rated = (closeness * (1.0 + rng.f64()), half.head);
            if rated.0 > best.0 {
                best = rated;
            }
            if rated.0 > best_free.0 && partner[u] == NONE {
                best_free = rated;
            }
        }
        let chosen = if best_free.1 == NONE && best.1 != NONE {
            let waiting = &mut waiting_at[best.1 as usize];
            std::mem::replace(waiting, if *waiting == NONE { v as u32 } else { NONE })
        } else if best_free.0 >= min_rating * best.0 {
            best_free.1
        } else {
            NONE
        };
        if chosen != NONE {
            (partner[v], partner[chosen as usize]) = (chosen, v as u32);
        }
    }
    (0..).zip(partner).filter(|&(v, partner)| v < partner).map(Into::into).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{random_graph, random_order};

    #[test]
    fn every_vertex_is_in_one_pair() {
        let (params, mut rng) = (Params::default(), Rng::with_seed(24));
        for _ in 0..200 {
            let level = Level::finest(random_graph(rng.usize(2..60), &mut rng));
            let order = random_order(level.n(), &mut rng);
            for pairs in [
                along_order(&order, &params, &mut rng),
                along_edges(&level, None, &params, &mut rng),
                along_edges(&level, Some(&order), &params, &mut rng),
            ] {
                let mut members: Vec<_> = pairs.concat();
                members.retain(|&v| v != NONE);
                members.sort_unstable();
                assert!(members.into_iter().eq(0..level.n() as u32));
            }
        }
    }
}
