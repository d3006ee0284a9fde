//! Shortest-path trees, and flows along them.

use crate::Graph;

/// The number of buckets in the ring of Dial's algorithm: a power of two that fits the first-level
/// cache.
const BUCKETS: usize = 1 << 11;

/// The end of a bucket's list.
const END: u32 = u32::MAX;

/// The other vertices by distance from a source, each after its parent.
pub struct PathTree(pub Vec<Reached>);

#[derive(Clone, Copy)]
pub struct Reached {
    pub vertex: u32,
    pub distance: f32,
    parent: u32,
    edge: u32,
}

/// A way to a vertex, in the list of its bucket.
#[derive(Clone, Copy)]
struct Offer {
    vertex: u32,
    next: u32,
}

impl PathTree {
    /// The shortest-path tree from `source`, by Dial's algorithm. The edge `lengths` must be
    /// positive.
    ///
    /// A bucket is as wide as a vertex is long, or wider if the ring could not span the longest
    /// edge. A path over shorter edges than that may be a little too long, which no proof minds.
    pub fn new(graph: &Graph, lengths: &[f32], source: u32) -> Self {
        // The bits of non-negative floats sort as the floats do.
        let longest = f32::from_bits(lengths.iter().map(|it| it.to_bits()).max().unwrap_or(0));
        let usual = graph.total_length() as f32 / graph.n() as f32;
        let per_unit = usual.max(longest / (BUCKETS - 2) as f32).recip();

        // A vertex that has been reached for good has a negative distance here.
        let mut distances = vec![f32::INFINITY; graph.n()];
        let mut ways = vec![[0; 2]; graph.n()];
        let mut offers = Vec::with_capacity(2 * graph.n());
        let mut heads = [END; BUCKETS];
        let mut reached = Vec::with_capacity(graph.n());
        (distances[source as usize], heads[0]) = (0.0, 0);
        offers.push(Offer { vertex: source, next: END });
        let (mut bucket, mut taken) = (0, 0);
        while taken < offers.len() {
            while heads[bucket] == END {
                bucket = (bucket + 1) % BUCKETS;
            }
            let Offer { vertex, next } = offers[heads[bucket] as usize];
            (heads[bucket], taken) = (next, taken + 1);
            let distance = std::mem::replace(&mut distances[vertex as usize], -1.0);
            if distance < 0.0 {
                continue;
            }
            if vertex != source {
                let [parent, edge] = ways[vertex as usize];
                reached.push(Reached { vertex, distance, parent, edge });
            }
            for half in graph.half_edges(vertex as usize) {
                let (head, further) = (half.head as usize, distance + lengths[half.edge as usize]);
                if further < distances[head] {
                    (distances[head], ways[head]) = (further, [vertex, half.edge]);
                    let first = &mut heads[(further * per_unit) as i32 as usize % BUCKETS];
                    let next = std::mem::replace(first, offers.len() as u32);
                    offers.push(Offer { vertex: half.head, next });
                }
            }
        }
        Self(reached)
    }

    /// The flow on each edge, from its first end to its second, that brings each vertex its
    /// `demand`.
    pub fn route(&self, graph: &Graph, demand: impl Fn(u32) -> f32) -> Vec<f32> {
        let mut beyond = vec![0.0; graph.n()];
        let mut flow = vec![0.0; graph.m()];
        for step in self.0.iter().rev() {
            let amount = beyond[step.vertex as usize] + demand(step.vertex);
            beyond[step.parent as usize] += amount;
            let is_forward = graph.edges()[step.edge as usize][1] == step.vertex;
            flow[step.edge as usize] = amount * (2.0 * f32::from(is_forward) - 1.0);
        }
        flow
    }
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::*;
    use crate::testing::random_graph;

    #[test]
    fn the_paths_are_those_of_bellman_and_ford() {
        let mut rng = Rng::with_seed(41);
        for _ in 0..100 {
            let graph = random_graph(rng.usize(2..60), &mut rng);
            let lengths: Vec<_> = (0..graph.m()).map(|_| rng.u16(1..2000).into()).collect();
            let mut expected = vec![f32::INFINITY; graph.n()];
            expected[0] = 0.0;
            for v in (0..graph.n()).flat_map(|_| 0..graph.n()) {
                for half in graph.half_edges(v) {
                    let through = expected[half.head as usize] + lengths[half.edge as usize];
                    expected[v] = expected[v].min(through);
                }
            }
            let tree = PathTree::new(&graph, &lengths, 0);
            assert_eq!(tree.0.len() + 1, expected.iter().filter(|it| it.is_finite()).count());
            for Reached { vertex, distance, parent, edge } in tree.0 {
                assert_eq!(distance, expected[vertex as usize]);
                assert_eq!(distance, expected[parent as usize] + lengths[edge as usize]);
            }
        }
    }
}
