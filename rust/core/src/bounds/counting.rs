//! Lower bounds that cost no more than sorting the edges.

use crate::Graph;

/// At most two edges of a vertex have the same length, and every edge has two ends.
pub fn degree(graph: &Graph) -> i64 {
    let at_vertex = |v| {
        let weights = graph.half_edges(v).iter().map(|half| half.weight).collect();
        heaviest_shortest(weights, (1..).flat_map(|length| [length, length]))
    };
    ((0..graph.n()).map(at_vertex).sum::<i64>() + 1) / 2
}

/// At most `n − k` edges have length `k`.
pub fn edge_count(graph: &Graph) -> i64 {
    let n = graph.n() as i64;
    let lengths = (1..n).flat_map(|length| (length..n).map(move |_| length));
    heaviest_shortest(graph.weights().to_vec(), lengths)
}

/// The cheapest way to give each weight one of the rising `lengths`.
fn heaviest_shortest(mut weights: Vec<i64>, lengths: impl Iterator<Item = i64>) -> i64 {
    weights.sort_unstable();
    weights.iter().rev().zip(lengths).map(|(weight, length)| weight * length).sum()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{optimum, random_graph};

    #[test]
    fn bounds_are_valid() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..300 {
            let graph = random_graph(rng.usize(2..10), &mut rng);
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
