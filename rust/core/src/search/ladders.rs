//! Pairs that halve a Cartesian mesh along one axis.
//!
//! A cut along an axis of such a mesh is cheaper than a slanting one, and good orders live on that.
//! Pairs drawn one by one blur the axes, so that the coarse levels favour the wrong shape. Here one
//! pair decides all others: beside it lie the rungs of a ladder, and beyond it the next ladder.

use fastrand::Rng;

use super::level::{Level, NONE, Pair};
use crate::Graph;
use crate::params::params;

params! {
    /// What counts as a mesh.
    pub struct Params {
        /// The highest degree in a mesh, which has two neighbours for each axis. The time for
        /// finding squares grows with the cube of the degree.
        max_degree: usize = 8,
        /// The edges within the pairs must weigh at least this share of what they would if each
        /// vertex were paired along its heaviest edge. A lower share takes more irregular graphs
        /// for meshes.
        min_weight: f64 = 0.75,
    }
}

/// The pairs that follow from a heaviest edge; `None` if the level is no such mesh.
pub fn along_ladders(level: &Level, params: &Params, rng: &mut Rng) -> Option<Vec<Pair>> {
    let graph = &level.graph;
    if (0..graph.n()).any(|v| graph.degree(v) > params.max_degree) {
        return None;
    }
    let seed = (0..graph.m()).max_by_key(|&edge| (graph.weights()[edge], rng.u32(..)))?;
    let partner = spread(graph, graph.edges()[seed].map(|v| v as usize))?;

    let (mut held, mut heaviest) = (0, 0);
    for (v, &partner) in partner.iter().enumerate() {
        let halves = || graph.half_edges(v).iter();
        held += halves().find(|half| half.head == partner).map_or(0, |half| half.weight);
        heaviest += halves().map(|half| half.weight).max().unwrap_or(0);
    }
    let pairs = (0..).zip(partner).filter(|&(v, partner)| v < partner).map(Into::into);
    (held as f64 >= params.min_weight * heaviest as f64).then(|| pairs.collect())
}

/// Each vertex's partner, breadth-first from the pair `seed`; `None` on meeting a triangle.
fn spread(graph: &Graph, seed: [usize; 2]) -> Option<Vec<u32>> {
    let are_joined = |u: usize, v: usize| graph.neighbours(u).any(|w| w == v);
    let mut partner = vec![NONE; graph.n()];
    (partner[seed[0]], partner[seed[1]]) = (seed[1] as u32, seed[0] as u32);
    let (mut queue, mut at) = (seed.to_vec(), 0);
    while let Some(&end) = queue.get(at) {
        let other_end = partner[end] as usize;
        for next in graph.neighbours(end) {
            if partner[next] != NONE {
                continue;
            }
            if are_joined(next, other_end) {
                return None;
            }
            let onward = || graph.neighbours(next).filter(|&v| v != end);
            let is_ahead =
                |&v: &usize| !graph.neighbours(v).any(|w| w != next && are_joined(w, end));
            let rung = onward().find(|&v| are_joined(v, other_end));
            let found = rung.or_else(|| only(onward().filter(is_ahead)));
            if let Some(v) = found.filter(|&v| partner[v] == NONE) {
                (partner[next], partner[v]) = (v as u32, next as u32);
                queue.extend([next, v]);
            }
        }
        at += 1;
    }
    Some(partner)
}

fn only(mut items: impl Iterator<Item = usize>) -> Option<usize> {
    items.next().filter(|_| items.next().is_none())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::random_graph;

    #[test]
    fn a_grid_stays_a_grid() {
        let (side, mut rng) = (41, Rng::with_seed(43));
        let across = (0..side * side).filter(|v| v % side > 0).map(|v| [v - 1, v]);
        let edges: Vec<_> = across.chain((side..side * side).map(|v| [v - side, v])).collect();
        let weights = vec![1; edges.len()];
        let mut level = Level::finest(Graph::new((side * side) as usize, edges, weights));
        for _ in 0..4 {
            let pairs = along_ladders(&level, &Params::default(), &mut rng).expect("a mesh");
            level = level.contract(pairs).level;
            let of_degree =
                |degree| (0..level.n()).filter(|&v| level.graph.degree(v) == degree).count();
            assert_eq!((of_degree(2), of_degree(3) + of_degree(4)), (4, level.n() - 4));
        }
        assert!(level.n() <= 12 * 12);
    }

    #[test]
    fn every_vertex_is_in_one_pair_if_there_are_any() {
        let (mut rng, mut meshes) = (Rng::with_seed(44), 0);
        for _ in 0..2000 {
            let level = Level::finest(random_graph(rng.usize(2..12), &mut rng));
            if let Some(pairs) = along_ladders(&level, &Params::default(), &mut rng) {
                let mut members = pairs.concat();
                members.retain(|&v| v != NONE);
                members.sort_unstable();
                assert!(members.into_iter().eq(0..level.n() as u32));
                meshes += 1;
            }
        }
        assert!(meshes > 20);
    }
}
