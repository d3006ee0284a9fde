//! Simple undirected graphs with positive integer weights, whose vertices may have lengths.

use std::sync::{Arc, OnceLock};

use super::Rules;
use super::storage::{HalfEdge, Lists, WeightMatrix};

/// A simple undirected graph on the vertices `0..n`, with positive integer weights and perhaps
/// vertex lengths and placement rules. The caller keeps `total length × total weight` below 2⁶¹, so
/// that no cost overflows.
///
/// Clones share their storage. A large dense graph is kept as a [matrix](Self::matrix). Its
/// [`edges`](Self::edges), [`weights`](Self::weights), [`half_edges`](Self::half_edges) and
/// [`neighbours`](Self::neighbours) come from lists that are built on first use, and that take three
/// times the memory. [`for_each_weight`](Self::for_each_weight) and
/// [`for_each_edge`](Self::for_each_edge) need no lists.
#[derive(Clone, Debug)]
pub struct Graph {
    n: usize,
    m: usize,
    total_weight: i64,
    matrix: Option<Arc<WeightMatrix>>,
    lists: Arc<OnceLock<Lists>>,
    /// The length of each vertex; empty if all lengths are 1.
    lengths: Arc<[i64]>,
    /// The placement rules, with an order that obeys them.
    rules: Option<Arc<(Rules, Vec<u32>)>>,
}

/// A connected part of a graph. Its vertex `i` is `vertices[i]` of the whole.
pub struct Component {
    pub vertices: Vec<u32>,
    pub graph: Graph,
}

impl Graph {
    /// The graph on `n` vertices with a weight for each of the `edges`, which must hold no loop and
    /// no edge twice. It is kept as lists.
    pub fn new(n: usize, edges: Vec<[u32; 2]>, weights: Vec<i64>) -> Self {
        let (m, total_weight) = (edges.len(), weights.iter().sum());
        let lists = Arc::new(Lists::new(n, edges, weights).into());
        Self { n, m, total_weight, matrix: None, lists, lengths: Arc::default(), rules: None }
    }

    /// The graph for which `fill(u, above)` writes the weights from `u` to the vertices `u + 1..n`
    /// over zeros, for each vertex in turn. It is kept as a matrix.
    ///
    /// ```
    /// let clique = lapbtw_core::Graph::from_rows(4, |_, above| above.fill(1));
    /// assert_eq!((clique.m(), clique.cost(&[0, 1, 2, 3])), (6, 10));
    /// ```
    pub fn from_rows(n: usize, fill: impl FnMut(usize, &mut [i64])) -> Self {
        let matrix = WeightMatrix::new(n, fill);
        Self {
            n,
            m: (0..n).map(|v| matrix.degree(v)).sum::<usize>() / 2,
            total_weight: (0..n).map(|v| matrix.above(v).iter().sum::<i64>()).sum(),
            matrix: Some(Arc::new(matrix)),
            lists: Arc::default(),
            lengths: Arc::default(),
            rules: None,
        }
    }

    /// The graph of those `edges` whose weights are not 0, in the form that
    /// [suits](Self::suits_matrix) it.
    pub fn compact(n: usize, edges: &[[u32; 2]], weights: &[i64]) -> Self {
        assert_eq!(edges.len(), weights.len());
        let listed = edges.iter().copied().zip(weights.iter().copied());
        let kept = listed.filter(|&(_, weight)| weight != 0);
        if !Self::suits_matrix(n, kept.clone().count()) {
            let (edges, weights) = kept.unzip();
            return Self::new(n, edges, weights);
        }
        if !edges.is_sorted_by(|a, b| a[0] <= b[0]) || edges.iter().any(|[u, v]| u > v) {
            let mut sorted: Vec<_> = kept.map(|([u, v], w)| ([u.min(v), u.max(v)], w)).collect();
            sorted.sort_unstable();
            let (edges, weights): (Vec<_>, Vec<_>) = sorted.into_iter().unzip();
            return Self::compact(n, &edges, &weights);
        }
        let mut start = 0;
        Self::from_rows(n, |u, above| {
            let end = edges.partition_point(|edge| edge[0] as usize <= u);
            for (edge, &weight) in edges[start..end].iter().zip(&weights[start..end]) {
                above[edge[1] as usize - u - 1] = weight;
            }
            start = end;
        })
    }

    /// Whether a graph of `n` vertices and `m` edges is best kept as a matrix: a quarter of its
    /// pairs are edges, and it is too large for the engines that branch, which work on the lists.
    pub fn suits_matrix(n: usize, m: usize) -> bool {
        n > 256 && 8 * m >= n * n
    }

    /// Gives each vertex a positive length in place of 1.
    pub fn with_lengths(self, lengths: Vec<i64>) -> Self {
        assert!(lengths.len() == self.n() && lengths.iter().all(|&length| length > 0));
        let is_unit = lengths.iter().all(|&length| length == 1);
        Self { lengths: if is_unit { Arc::default() } else { lengths.into() }, ..self }
    }

    /// Allows only the orders that obey `rules`, of which `allowed` is one.
    pub fn with_rules(self, rules: Rules, allowed: Vec<u32>) -> Self {
        assert!(rules.n() == self.n() && rules.violation(&allowed) == 0);
        Self { rules: Some(Arc::new((rules, allowed))), ..self }
    }

    pub fn without_rules(self) -> Self {
        Self { rules: None, ..self }
    }

    pub fn rules(&self) -> Option<&Rules> {
        self.rules.as_ref().map(|both| &both.0)
    }

    /// An order that obeys the rules.
    pub fn first_order(&self) -> Vec<u32> {
        self.rules.as_ref().map_or_else(|| (0..self.n() as u32).collect(), |both| both.1.clone())
    }

    pub fn n(&self) -> usize {
        self.n
    }

    pub fn m(&self) -> usize {
        self.m
    }

    /// The weights as a matrix, if the graph is kept as one.
    pub fn matrix(&self) -> Option<&WeightMatrix> {
        self.matrix.as_deref()
    }

    #[inline]
    fn lists(&self) -> &Lists {
        self.lists.get_or_init(|| {
            let (mut edges, mut weights) = (Vec::with_capacity(self.m), Vec::with_capacity(self.m));
            self.for_each_edge(|edge, weight| {
                edges.push(edge);
                weights.push(weight);
            });
            Lists::new(self.n, edges, weights)
        })
    }

    /// Calls `visit` with each neighbour of `v`, and with its weight to `v`.
    #[inline]
    pub fn for_each_weight(&self, v: usize, mut visit: impl FnMut(usize, i64)) {
        match self.matrix() {
            Some(matrix) => (matrix.row(v).iter().enumerate())
                .filter(|&(_, &weight)| weight != 0)
                .for_each(|(u, &weight)| visit(u, weight)),
            None => self.half_edges(v).iter().for_each(|to| visit(to.head as usize, to.weight)),
        }
    }

    /// Calls `visit` with each edge and its weight, in the order of [`Self::edges`].
    #[inline]
    pub fn for_each_edge(&self, mut visit: impl FnMut([u32; 2], i64)) {
        let Some(matrix) = self.matrix() else {
            return self.edges().iter().zip(self.weights()).for_each(|(&e, &w)| visit(e, w));
        };
        for u in 0..self.n as u32 {
            (matrix.above(u as usize).iter().zip(u + 1..self.n as u32))
                .filter(|&(&weight, _)| weight != 0)
                .for_each(|(&weight, v)| visit([u, v], weight));
        }
    }

    pub fn edges(&self) -> &[[u32; 2]] {
        &self.lists().edges
    }

    pub fn weights(&self) -> &[i64] {
        &self.lists().weights
    }

    pub fn total_weight(&self) -> i64 {
        self.total_weight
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
        if !self.has_lengths() {
            return self.total_weight;
        }
        self.weighted_sum(|edge| self.twice_min_distance(edge) / 2)
    }

    /// The half units that [`Self::cost`] leaves out.
    pub fn dropped_halves(&self) -> i64 {
        if !self.has_lengths() {
            return 0;
        }
        self.weighted_sum(|edge| self.twice_min_distance(edge) % 2)
    }

    fn weighted_sum(&self, value: impl Fn([u32; 2]) -> i64) -> i64 {
        let mut sum = 0;
        self.for_each_edge(|edge, weight| sum += weight * value(edge));
        sum
    }

    #[inline]
    pub fn half_edges(&self, v: usize) -> &[HalfEdge] {
        self.lists().half_edges(v)
    }

    pub fn degree(&self, v: usize) -> usize {
        self.matrix().map_or_else(|| self.half_edges(v).len(), |matrix| matrix.degree(v))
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
        self.explore(source, seen, |_, _| ())
    }

    /// Does what [`Self::breadth_first`] does, and tells `step` from which vertex it reaches which.
    fn explore(
        &self,
        source: usize,
        seen: &mut [bool],
        mut step: impl FnMut(usize, usize),
    ) -> Vec<u32> {
        let mut reached = vec![source as u32];
        seen[source] = true;
        let mut done = 0;
        while done < reached.len() && reached.len() < self.n {
            let v = reached[done] as usize;
            self.for_each_weight(v, |u, _| {
                if !std::mem::replace(&mut seen[u], true) {
                    reached.push(u as u32);
                    step(v, u);
                }
            });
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
            self.explore(source, &mut vec![false; self.n()], |from, to| hops[to] = hops[from] + 1);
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
    /// neighbours close in memory and makes `0..n` a passable first order. A connected matrix is
    /// its own component, as it stands.
    pub fn components(&self) -> Vec<Component> {
        let mut seen = vec![false; self.n()];
        let mut local = vec![0; self.n()];
        let mut components = Vec::new();
        for source in 0..self.n() {
            if seen[source] || self.degree(source) == 0 {
                continue;
            }
            let vertices = self.breadth_first(source, &mut seen);
            if self.matrix.is_some() && vertices.len() == self.n {
                let graph = Self { rules: None, ..self.clone() };
                return vec![Component { vertices: (0..self.n as u32).collect(), graph }];
            }
            let lengths = vertices.iter().map(|&v| self.length(v as usize)).collect();
            let graph = self.part(&vertices, &mut local).with_lengths(lengths);
            components.push(Component { vertices, graph });
        }
        components
    }

    /// The edges among `vertices`, which no edge leaves. `local` is room for a number a vertex.
    fn part(&self, vertices: &[u32], local: &mut [u32]) -> Self {
        let (n, ends) = (vertices.len(), vertices.iter().map(|&v| self.degree(v as usize)));
        if let Some(matrix) =
            self.matrix().filter(|_| Self::suits_matrix(n, ends.sum::<usize>() / 2))
        {
            return Self::from_rows(n, |i, above| {
                let row = matrix.row(vertices[i] as usize);
                above.iter_mut().zip(&vertices[i + 1..]).for_each(|(to, &v)| *to = row[v as usize]);
            });
        }
        for (i, &v) in (0..).zip(vertices) {
            local[v as usize] = i;
        }
        let (mut edges, mut weights) = (Vec::new(), Vec::new());
        for (i, &v) in (0..).zip(vertices) {
            self.for_each_weight(v as usize, |u, weight| {
                if i < local[u] {
                    edges.push([i, local[u]]);
                    weights.push(weight);
                }
            });
        }
        match Self::suits_matrix(n, edges.len()) {
            true => Self::compact(n, &edges, &weights),
            false => Self::new(n, edges, weights),
        }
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
    use crate::bounds::{degree, edge_count};
    use crate::testing::{random_layout, random_order};

    fn as_matrix(graph: &Graph) -> Graph {
        let fill = |u: usize, above: &mut [i64]| {
            for half in graph.half_edges(u).iter().filter(|half| half.head as usize > u) {
                above[half.head as usize - u - 1] = half.weight;
            }
        };
        Graph::from_rows(graph.n(), fill).with_lengths(graph.lengths().collect())
    }

    #[test]
    fn a_matrix_answers_as_lists_do_without_building_them() {
        let mut rng = fastrand::Rng::with_seed(27);
        for _ in 0..100 {
            let lists = random_layout(rng.usize(2..50), &mut rng);
            let (matrix, order) = (as_matrix(&lists), random_order(lists.n(), &mut rng));
            let answers = |it: &Graph| {
                let costs =
                    [it.total_weight(), it.base_cost(), it.dropped_halves(), it.cost(&order)];
                let parts = it.components().iter().map(|part| part.graph.m()).collect::<Vec<_>>();
                (costs, degree(it), edge_count(it), it.mean_hops(), it.component_count(), parts)
            };
            assert_eq!(answers(&matrix), answers(&lists));
            assert!(matrix.lists.get().is_none());
            assert_eq!(matrix.triangle_count(), lists.triangle_count());
        }
    }

    #[test]
    fn dense_components_stay_matrices_and_a_connected_one_is_shared() {
        let pairs = (0..300).flat_map(|v| (0..v).map(move |u| [v, u]));
        let (edges, weights): (Vec<_>, Vec<_>) =
            pairs.map(|e| (e, i64::from(e[0] % 7 + e[1] % 5))).unzip();
        let connected = Graph::compact(300, &edges, &weights);
        let parts = connected.components();
        assert!(std::ptr::eq(parts[0].graph.matrix().unwrap(), connected.matrix().unwrap()));
        for n in [301, 3000] {
            let whole = Graph::compact(n, &edges, &weights);
            let Component { mut vertices, graph } = whole.components().remove(0);
            assert!(graph.matrix().is_some() && whole.matrix().is_some() == (n == 301));
            vertices.extend(300..n as u32);
            assert_eq!(graph.cost(&graph.first_order()), whole.cost(&vertices));
        }
    }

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
