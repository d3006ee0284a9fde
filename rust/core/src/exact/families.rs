//! Families whose optimal orders are known, recognised from their structure.

use super::trees::best_tree_order;
use crate::problem::inverse;
use crate::{Graph, Stop};

/// The name of a connected graph's family, and an optimal order. Weights must all be equal, and
/// so must lengths.
pub fn known_order(graph: &Graph, stop: &Stop) -> Option<(&'static str, Vec<u32>)> {
    let (n, m) = (graph.n(), graph.m());
    if !has_equal_weights(graph) || graph.lengths().any(|length| length != graph.length(0)) {
        return None;
    }
    if m == n * (n - 1) / 2 {
        return Some(("clique", (0..n as u32).collect()));
    }
    if (0..n).all(|v| graph.degree(v) == 2) {
        // Every gap is crossed by two edges, and by no more if both ways round advance in turn.
        return Some(("cycle", graph.breadth_first(0, &mut vec![false; n])));
    }
    (biclique(graph).map(|order| ("biclique", order)))
        .or_else(|| hypercube(graph).map(|order| ("hypercube", order)))
        .or_else(|| {
            (m == n - 1).then(|| best_tree_order(graph, stop))?.map(|order| ("tree", order))
        })
}

fn has_equal_weights(graph: &Graph) -> bool {
    let mean = graph.total_weight() / graph.m().max(1) as i64;
    (0..graph.n()).all(|v| {
        let mut are_equal = true;
        graph.for_each_weight(v, |_, weight| are_equal &= weight == mean);
        are_equal
    })
}

/// An optimal order if `graph` is complete bipartite. The smaller side takes every other position
/// around the middle (Juvan and Mohar, 1992).
fn biclique(graph: &Graph) -> Option<Vec<u32>> {
    let mut is_far = vec![false; graph.n()];
    graph.for_each_weight(0, |v, _| is_far[v] = true);
    let (far, near): (Vec<u32>, Vec<u32>) =
        (0..graph.n() as u32).partition(|&v| is_far[v as usize]);
    let mut is_biclique = graph.m() == far.len() * near.len();
    if is_biclique {
        graph.for_each_edge(|[u, v], _| is_biclique &= is_far[u as usize] != is_far[v as usize]);
    }
    if !is_biclique {
        return None;
    }
    let (small, large) = if far.len() < near.len() { (far, near) } else { (near, far) };
    let (before, rest) = large.split_at((large.len() - small.len()).div_ceil(2));
    let middle = small.iter().zip(rest).flat_map(|(a, b)| [a, b]);
    Some(before.iter().chain(middle).chain(&rest[small.len()..]).copied().collect())
}

/// An optimal order if `graph` is a hypercube: its corners counted in binary (Harper, 1964).
fn hypercube(graph: &Graph) -> Option<Vec<u32>> {
    let (n, dimension) = (graph.n(), graph.degree(0));
    if !n.is_power_of_two() || n.ilog2() as usize != dimension || 2 * graph.m() != n * dimension {
        return None;
    }
    // A corner's bits are those of its neighbours nearer to corner 0, which have them by then.
    let mut bits = vec![0_u32; n];
    graph.neighbours(0).zip(0..).for_each(|(v, bit)| bits[v] = 1 << bit);
    for v in graph.breadth_first(0, &mut vec![false; n]).into_iter().skip(1 + dimension) {
        bits[v as usize] = graph.neighbours(v as usize).fold(0, |union, u| union | bits[u]);
    }
    let order = inverse(&bits);
    let is_bijective = (0..).zip(&order).all(|(code, &v)| bits[v as usize] == code);
    let flips_one = |&[u, v]: &[u32; 2]| (bits[u as usize] ^ bits[v as usize]).is_power_of_two();
    (is_bijective && graph.edges().iter().all(flips_one)).then_some(order)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{optimum, random_graph, random_order};

    fn assert_known(name: &str, n: u32, joined: impl Fn(u32, u32) -> bool) {
        let rename = random_order(n as usize, &mut fastrand::Rng::with_seed(n.into()));
        let pairs = (0..n).flat_map(|v| (0..v).map(move |u| [u, v])).filter(|&[u, v]| joined(u, v));
        let edges: Vec<_> = pairs.map(|edge| edge.map(|v| rename[v as usize])).collect();
        let graph = Graph::new(n as usize, edges.clone(), vec![3; edges.len()]);
        let (found, order) = known_order(&graph, &Stop::never()).unwrap();
        assert_eq!((found, graph.cost(&order)), (name, optimum(&graph)));
    }

    #[test]
    fn each_family_is_recognised_and_optimal() {
        for n in 5..14 {
            assert_known("clique", n, |_, _| true);
            assert_known("cycle", n, |u, v| v - u == 1 || v - u == n - 1);
            (1..n).for_each(|p| assert_known("biclique", n, |u, v| u < p && p <= v));
        }
        for n in [8, 16] {
            assert_known("hypercube", n, |u, v| (u ^ v).is_power_of_two());
        }
    }

    #[test]
    fn whatever_is_recognised_is_optimal() {
        let mut rng = fastrand::Rng::with_seed(16);
        let mut recognised = 0;
        for _ in 0..3000 {
            let graph = random_graph(rng.usize(2..9), &mut rng);
            if let Some((_, order)) = known_order(&graph, &Stop::never()) {
                assert_eq!(graph.cost(&order), optimum(&graph));
                recognised += 1;
            }
        }
        assert!(recognised > 300);
    }

    #[test]
    fn a_cubic_graph_on_eight_vertices_need_not_be_a_cube() {
        let edges: Vec<_> =
            (0..8).map(|v| [v, (v + 1) % 8]).chain((0..4).map(|v| [v, v + 4])).collect();
        assert!(known_order(&Graph::new(8, edges, vec![1; 12]), &Stop::never()).is_none());
    }
}
