//! Lower bounds that cost no more than sorting the edges.

use crate::Graph;

/// The degree bound. A vertex has two sides, so beyond its first two edges, each further pair of
/// edges passes over one more of its neighbours. The sum over all vertices counts each edge twice.
pub fn degree(graph: &Graph) -> i64 {
    let at_vertex = |v| {
        let mut weights = Vec::with_capacity(graph.degree(v));
        let mut lengths = Vec::with_capacity(graph.degree(v));
        graph.for_each_weight(v, |u, weight| {
            weights.push(weight);
            lengths.push(graph.length(u));
        });
        let passed = shortest_sums(lengths);
        heaviest_shortest(weights, passed.flat_map(|length| [length, length]))
    };
    graph.base_cost() + ((0..graph.n()).map(at_vertex).sum::<i64>() + 1) / 2
}

/// The edge-count bound, from the fact that at most `n − 1 − k` edges pass over exactly `k`
/// vertices.
pub fn edge_count(graph: &Graph) -> i64 {
    let passed = shortest_sums(graph.lengths().collect()).zip((0..graph.n()).rev());
    let lengths = passed.flat_map(|(length, count)| std::iter::repeat_n(length, count));
    let mut weights = Vec::with_capacity(graph.m());
    graph.for_each_edge(|_, weight| weights.push(weight));
    graph.base_cost() + heaviest_shortest(weights, lengths)
}

/// The least sum of 0, 1, 2, … of the `lengths`.
fn shortest_sums(mut lengths: Vec<i64>) -> impl Iterator<Item = i64> {
    lengths.sort_unstable();
    lengths.into_iter().scan(0, |sum, length| Some(std::mem::replace(sum, *sum + length)))
}

/// The cheapest way to give each weight one of the rising `lengths`.
fn heaviest_shortest(mut weights: Vec<i64>, lengths: impl Iterator<Item = i64>) -> i64 {
    weights.sort_unstable();
    weights.iter().rev().zip(lengths).map(|(weight, length)| weight * length).sum()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{optimum, random_layout};

    #[test]
    fn bounds_are_valid() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..300 {
            let graph = random_layout(rng.usize(2..10), &mut rng);
            assert!(degree(&graph).max(edge_count(&graph)) <= optimum(&graph));
        }
    }

    #[test]
    fn bounds_on_the_clique_of_four() {
        let edges = vec![[0, 1], [0, 2], [0, 3], [1, 2], [1, 3], [2, 3]];
        let clique = Graph::new(4, edges, vec![1; 6]);
        assert_eq!((degree(&clique), edge_count(&clique)), (8, 10));
    }
}
