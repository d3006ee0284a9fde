//! Simple undirected graphs with positive integer weights, whose vertices may have lengths.

use std::sync::Arc;

use super::Rules;

/// One end of an edge, seen from the other.
#[derive(Clone, Copy, Debug, Default)]
pub struct HalfEdge {
    pub head: u32,
    pub edge: u32,
    pub weight: i64,
}

/// A simple undirected graph on the vertices `0..n`, with positive integer weights and perhaps
/// vertex lengths and placement rules. The caller keeps `total length × total weight` below 2⁶¹, so
/// that no cost overflows.
#[derive(Clone, Debug)]
pub struct Graph {
    edges: Vec<[u32; 2]>,
    weights: Vec<i64>,
    /// The length of each vertex; empty if all lengths are 1.
    lengths: Vec<i64>,
    /// The placement rules, with an order that obeys them.
    rules: Option<Arc<(Rules, Vec<u32>)>>,
    offsets: Vec<usize>,
    half_edges: Vec<HalfEdge>,
}

/// A connected part of a graph. Its vertex `i` is `vertices[i]` of the whole.
pub struct Component {
    pub vertices: Vec<u32>,
    pub graph: Graph,
}

impl Graph {
    /// The graph on `n` vertices with a weight for each of the `edges`, which must hold no loop and
    /// no edge twice.
    pub fn new(n: usize, edges: Vec<[u32; 2]>, weights: Vec<i64>) -> Self {
        assert_eq!(edges.len(), weights.len());
        let mut offsets = vec![0; n + 1];
        for &v in edges.as_flattened() {
            offsets[v as usize + 1] += 1;
        }
        for v in 0..n {
            offsets[v + 1] += offsets[v];
        }
        let mut next = offsets.clone();
        let mut half_edges = vec![HalfEdge::default(); 2 * edges.len()];
        for (edge, (&[u, v], &weight)) in (0..).zip(edges.iter().zip(&weights)) {
            for (tail, head) in [(u, v), (v, u)] {
                half_edges[next[tail as usize]] = HalfEdge { head, edge, weight };
                next[tail as usize] += 1;
            }
        }
        Self { edges, weights, lengths: Vec::new(), rules: None, offsets, half_edges }
    }

    /// Gives each vertex a positive length in place of 1.
    pub fn with_lengths(self, lengths: Vec<i64>) -> Self {
        assert!(lengths.len() == self.n() && lengths.iter().all(|&length| length > 0));
        let is_unit = lengths.iter().all(|&length| length == 1);
        Self { lengths: if is_unit { Vec::new() } else { lengths }, ..self }
    }

    /// Allows only the orders that obey `rules`, of which `allowed` is one.
    pub fn with_rules(self, rules: Rules, allowed: Vec<u32>) -> Self {
        assert!(rules.n() == self.n() && rules.violation(&allowed) == 0);
        Self { rules: Some(Arc::new((rules, allowed))), ..self }
    }

    pub fn rules(&self) -> Option<&Rules> {
        self.rules.as_ref().map(|both| &both.0)
    }

    /// An order that obeys the rules.
    pub fn first_order(&self) -> Vec<u32> {
        self.rules.as_ref().map_or_else(|| (0..self.n() as u32).collect(), |both| both.1.clone())
    }

    pub fn n(&self) -> usize {
        self.offsets.len() - 1
    }

    pub fn m(&self) -> usize {
        self.edges.len()
    }

    pub fn edges(&self) -> &[[u32; 2]] {
        &self.edges
    }

    pub fn weights(&self) -> &[i64] {
        &self.weights
    }

    pub fn total_weight(&self) -> i64 {
        self.weights.iter().sum()
    }

    /// Whether some length is not 1.
    pub fn has_lengths(&self) -> bool {
        !self.lengths.is_empty()
    }

    pub fn length(&self, v: usize) -> i64 {
        self.lengths.get(v).copied().unwrap_or(1)
    }

    pub fn lengths(&self) -> impl Iterator<Item = i64> + Clone {
        (0..self.n()).map(|v| self.length(v))
    }

    pub fn total_length(&self) -> i64 {
        self.lengths().sum()
    }

    /// Twice the distance between the ends of `edge` if they touch.
    pub fn twice_min_distance(&self, [u, v]: [u32; 2]) -> i64 {
        self.length(u as usize) + self.length(v as usize)
    }

    /// What the edges would cost if the ends of each touched.
    pub fn base_cost(&self) -> i64 {
        self.weighted_sum(|edge| self.twice_min_distance(edge) / 2)
    }

    /// The half units that [`Self::cost`] leaves out.
    pub fn dropped_halves(&self) -> i64 {
        self.weighted_sum(|edge| self.twice_min_distance(edge) % 2)
    }

    fn weighted_sum(&self, value: impl Fn([u32; 2]) -> i64) -> i64 {
        self.edges.iter().zip(&self.weights).map(|(&edge, weight)| weight * value(edge)).sum()
    }

    pub fn half_edges(&self, v: usize) -> &[HalfEdge] {
        &self.half_edges[self.offsets[v]..self.offsets[v + 1]]
    }

    pub fn degree(&self, v: usize) -> usize {
        self.half_edges(v).len()
    }

    pub fn neighbours(&self, v: usize) -> impl Iterator<Item = usize> + Clone {
        self.half_edges(v).iter().map(|half| half.head as usize)
    }

    /// The total weighted edge length when the vertices stand in `order`.
    ///
    /// Edges run from centre to centre, and each is rounded down. Whether one ends in a half does
    /// not depend on the order, so all costs are whole and fall short by the same amount.
    ///
    /// ```
    /// use lapbtw_core::Graph;
    ///
    /// let path = Graph::new(3, vec![[0, 1], [1, 2]], vec![5, 1]);
    /// assert_eq!(path.cost(&[0, 2, 1]), 5 * 2 + 1);
    /// // The centre of a vertex of length 3 is two units away from those of its neighbours.
    /// assert_eq!(path.with_lengths(vec![1, 3, 1]).cost(&[0, 1, 2]), 5 * 2 + 2);
    /// ```
    pub fn cost(&self, order: &[u32]) -> i64 {
        let (mut twice_centre, mut end) = (vec![0; self.n()], 0);
        for &v in order {
            twice_centre[v as usize] = 2 * end + self.length(v as usize);
            end += self.length(v as usize);
        }
        self.weighted_sum(|[u, v]| (twice_centre[u as usize] - twice_centre[v as usize]).abs() / 2)
    }

    /// The vertices that `source` reaches and `seen` does not mark, nearest first. Marks them.
    pub fn breadth_first(&self, source: usize, seen: &mut [bool]) -> Vec<u32> {
        let mut reached = vec![source as u32];
        seen[source] = true;
        let mut done = 0;
        while let Some(&v) = reached.get(done) {
            for u in self.neighbours(v as usize) {
                if !std::mem::replace(&mut seen[u], true) {
                    reached.push(u as u32);
                }
            }
            done += 1;
        }
        reached
    }

    /// The mean number of edges between two vertices of a connected graph, from a sample.
    pub fn mean_hops(&self) -> f64 {
        const SOURCES: usize = 16;
        let from = |source: usize| {
            let mut hops = vec![usize::MAX; self.n()];
            hops[source] = 0;
            for v in self.breadth_first(source, &mut vec![false; self.n()]) {
                let next = hops[v as usize] + 1;
                self.neighbours(v as usize).for_each(|u| hops[u] = hops[u].min(next));
            }
            hops.iter().map(|&hops| hops as f64).sum::<f64>() / self.n() as f64
        };
        let sources = (0..self.n()).step_by(self.n().div_ceil(SOURCES));
        sources.clone().map(from).sum::<f64>() / sources.len() as f64
    }

    /// The number of connected components, among which isolated vertices count.
    pub fn component_count(&self) -> usize {
        let mut seen = vec![false; self.n()];
        (0..self.n()).filter(|&v| !seen[v] && !self.breadth_first(v, &mut seen).is_empty()).count()
    }

    /// The number of triangles. Each edge is followed only towards its end of higher degree, which
    /// keeps the time within O(m√m).
    pub fn triangle_count(&self) -> u64 {
        let upward = |v: usize| {
            self.neighbours(v).filter(move |&u| (self.degree(u), u) > (self.degree(v), v)).collect()
        };
        let upward: Vec<Vec<usize>> = (0..self.n()).map(upward).collect();
        let mut marked_by = vec![usize::MAX; self.n()];
        let at_lowest = |v: usize| {
            upward[v].iter().for_each(|&u| marked_by[u] = v);
            upward[v].iter().flat_map(|&u| &upward[u]).filter(|&&w| marked_by[w] == v).count()
                as u64
        };
        (0..self.n()).map(at_lowest).sum()
    }

    /// The components that have an edge. Each is numbered breadth-first, which keeps
    /// neighbours close in memory and makes `0..n` a passable first order.
    pub fn components(&self) -> Vec<Component> {
        let mut seen = vec![false; self.n()];
        let mut local = vec![0; self.n()];
        let mut components = Vec::new();
        for source in 0..self.n() {
            if seen[source] || self.degree(source) == 0 {
                continue;
            }
            let vertices = self.breadth_first(source, &mut seen);
            for (i, &v) in (0..).zip(&vertices) {
                local[v as usize] = i;
            }
            let (mut edges, mut weights) = (Vec::new(), Vec::new());
            for (i, &v) in (0..).zip(&vertices) {
                for half in self.half_edges(v as usize) {
                    if i < local[half.head as usize] {
                        edges.push([i, local[half.head as usize]]);
                        weights.push(half.weight);
                    }
                }
            }
            let lengths = vertices.iter().map(|&v| self.length(v as usize)).collect();
            let graph = Self::new(vertices.len(), edges, weights).with_lengths(lengths);
            components.push(Component { vertices, graph });
        }
        components
    }
}

/// The inverse permutation: positions from an order, or an order from positions.
pub fn inverse(permutation: &[u32]) -> Vec<u32> {
    let mut inverse = vec![0; permutation.len()];
    for (i, &v) in (0..).zip(permutation) {
        inverse[v as usize] = i;
    }
    inverse
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_cycle_has_a_quarter_of_its_length_between_two_vertices() {
        let cycle = Graph::new(40, (0..40).map(|v| [v, (v + 1) % 40]).collect(), vec![1; 40]);
        assert_eq!(cycle.mean_hops(), 10.0);
    }

    #[test]
    fn components_skip_isolated_vertices_and_keep_weights() {
        let graph = Graph::new(6, vec![[0, 4], [2, 5], [3, 5]], vec![7, 2, 3]);
        let parts = graph.components();
        assert_eq!(parts.len(), 2);
        assert_eq!(parts[0].vertices, [0, 4]);
        assert_eq!(parts[1].vertices, [2, 5, 3]);
        assert_eq!(parts[1].graph.cost(&[1, 0, 2]), 2 + 3 * 2);
    }
}
