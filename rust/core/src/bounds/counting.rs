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

/// A number that the [`degree`] bound does not exceed, up to rounding, and that takes no sorting.
/// Each vertex gives the shorter lengths to the edges above its mean weight, in a random order.
pub fn degree_ceiling(graph: &Graph) -> f64 {
    let Some(matrix) = graph.matrix().filter(|_| !graph.has_lengths()) else {
        return f64::INFINITY;
    };
    // The vertices that the first `count` edges of a vertex pass over, in all.
    let passed = |count: usize| (count / 2 * (count.saturating_sub(1) / 2)) as f64;
    let at_vertex = |v| {
        let (row, degree) = (matrix.row(v), matrix.degree(v));
        let total: i64 = row.iter().sum();
        let mean = total / degree.max(1) as i64;
        let (count, heavy) = row.iter().fold((0, 0), |(count, sum), &weight| {
            (count + usize::from(weight > mean), sum + weight * i64::from(weight > mean))
        });
        let light = (total - heavy) as f64 / (degree - count).max(1) as f64;
        heavy as f64 / count.max(1) as f64 * passed(count)
            + light * (passed(degree) - passed(count))
    };
    graph.base_cost() as f64 + ((0..graph.n()).map(at_vertex).sum::<f64>() + 1.0) / 2.0
}

/// The edge-count bound, from the fact that at most `n − 1 − k` edges pass over exactly `k`
/// vertices. The lightest edges pass over the most, and the vertices passed are the shortest.
pub fn edge_count(graph: &Graph) -> i64 {
    // The least numbers of edges that pass over more than 0, 1, 2, … vertices.
    let longer = (1..graph.n()).rev().scan(graph.m(), |left, fitting| {
        *left = left.saturating_sub(fitting);
        (*left > 0).then_some(*left)
    });
    let weights = lightest_sums(graph, &longer.collect::<Vec<_>>());
    let mut lengths: Vec<_> = graph.lengths().collect();
    lengths.sort_unstable();
    graph.base_cost() + weights.iter().zip(lengths).map(|(sum, length)| sum * length).sum::<i64>()
}

/// For each of the positive `counts`, the sum of that many of the least weights. The weights are
/// tallied in buckets by size, and only the buckets in which a count ends are sorted.
fn lightest_sums(graph: &Graph, counts: &[usize]) -> Vec<i64> {
    let mut all_bits = 1;
    graph.for_each_edge(|_, weight| all_bits |= weight);
    let bucket_bits = (graph.m() / 64).max(2).ilog2();
    let shift = (all_bits.ilog2() + 1).saturating_sub(bucket_bits);
    let mut buckets = vec![Tally::default(); (all_bits >> shift) as usize + 1];
    graph.for_each_edge(|_, weight| buckets[(weight >> shift) as usize] += Tally::of(weight));

    let through = running_totals(buckets.iter().copied());
    let last_bucket = |count: usize| through.partition_point(|tally| tally.count < count) - 1;
    if shift == 0 {
        // All weights in a bucket equal its index.
        let sum = |&count: &usize| {
            let last = last_bucket(count);
            through[last].sum + (last * (count - through[last].count)) as i64
        };
        return counts.iter().map(sum).collect();
    }
    let mut is_cut = vec![false; buckets.len()];
    counts.iter().for_each(|&count| is_cut[last_bucket(count)] = true);
    let mut sorted = Vec::new();
    graph.for_each_edge(|_, weight| {
        if is_cut[(weight >> shift) as usize] {
            sorted.push(weight);
        }
    });
    sorted.sort_unstable();
    (1..sorted.len()).for_each(|at| sorted[at] += sorted[at - 1]);

    let uncut =
        buckets.iter().zip(is_cut).map(|(&all, cut)| if cut { Tally::default() } else { all });
    let uncut = running_totals(uncut);
    let sum = |&count: &usize| {
        let whole = uncut[last_bucket(count)];
        whole.sum + sorted[count - whole.count - 1]
    };
    counts.iter().map(sum).collect()
}

/// The number of some weights, and their sum.
#[derive(Clone, Copy, Default)]
struct Tally {
    count: usize,
    sum: i64,
}

impl Tally {
    fn of(weight: i64) -> Self {
        Self { count: 1, sum: weight }
    }
}

impl std::ops::AddAssign for Tally {
    fn add_assign(&mut self, other: Self) {
        *self = Self { count: self.count + other.count, sum: self.sum + other.sum };
    }
}

/// The totals of the first 0, 1, 2, … of the `tallies`, up to all of them.
fn running_totals(tallies: impl Iterator<Item = Tally>) -> Vec<Tally> {
    let mut total = Tally::default();
    let add = |tally| {
        total += tally;
        total
    };
    std::iter::once(Tally::default()).chain(tallies.map(add)).collect()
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
    fn the_shortcuts_agree_with_sorting() {
        let mut rng = fastrand::Rng::with_seed(2);
        for _ in 0..60 {
            let (n, bits, least) = (rng.usize(1..300), rng.u32(1..36), rng.i64(0..2));
            let graph =
                Graph::from_rows(n, |_, above| above.fill_with(|| rng.i64(least..1 << bits)));
            let passed = (0..n).flat_map(|k| std::iter::repeat_n(k as i64 + 1, n - 1 - k));
            assert_eq!(edge_count(&graph), heaviest_shortest(graph.weights().to_vec(), passed));
            assert!(degree(&graph) as f64 <= degree_ceiling(&graph) * (1.0 + 1e-12));
        }
    }

    #[test]
    fn bounds_on_the_clique_of_four() {
        let edges = vec![[0, 1], [0, 2], [0, 3], [1, 2], [1, 3], [2, 3]];
        let clique = Graph::new(4, edges, vec![1; 6]);
        assert_eq!((degree(&clique), edge_count(&clique)), (8, 10));
    }
}
