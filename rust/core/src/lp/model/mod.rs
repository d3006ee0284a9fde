//! The betweenness model of a graph.
//!
//! The variable `x[j][e]` is 1 when vertex `j` lies strictly between the ends of edge `e`, so
//! an order costs a constant plus `Σ length(j)·weight(e)·x[j][e]`. The variables with one
//! middle vertex form a *layer*, and `x[j][e]` is column `j·m + e`. Columns whose middle vertex is
//! an end of the edge are void.

mod feasibility;
mod orbits;
mod subproblem;

pub use orbits::Orbits;
pub use subproblem::Subproblem;

use crate::Graph;
use crate::problem::{Triple, Vertex};

/// The most vertices that a model takes. Memory runs out well before.
pub const MAX_VERTICES: usize = 4096;

const NO_EDGE: u32 = u32::MAX;

pub struct Model {
    graph: Graph,
    edge_between: Vec<u32>,
    hops: Vec<u16>,
}

impl Model {
    pub fn new(graph: Graph) -> Self {
        let n = graph.n();
        assert!(n <= MAX_VERTICES);
        let mut edge_between = vec![NO_EDGE; n * n];
        let mut hops = vec![n as u16; n * n];
        for (source, row) in hops.chunks_mut(n).enumerate() {
            for half in graph.half_edges(source) {
                edge_between[source * n + half.head as usize] = half.edge;
            }
            row[source] = 0;
            let mut queue = vec![source];
            // On a dense graph, all vertices are reached long before all edges are seen.
            for at in 0..n {
                let Some(&v) = queue.get(at).filter(|_| queue.len() < n) else { break };
                for u in graph.neighbours(v) {
                    if row[u] == n as u16 {
                        row[u] = row[v] + 1;
                        queue.push(u);
                    }
                }
            }
        }
        Self { graph, edge_between, hops }
    }

    pub fn graph(&self) -> &Graph {
        &self.graph
    }

    pub fn n(&self) -> usize {
        self.graph.n()
    }

    pub fn columns(&self) -> usize {
        self.graph.n() * self.graph.m()
    }

    pub fn edge(&self, a: Vertex, b: Vertex) -> Option<u32> {
        Some(self.edge_between[a as usize * self.n() + b as usize]).filter(|&edge| edge != NO_EDGE)
    }

    /// The column of `triple`, if its ends are joined by an edge.
    pub fn column(&self, triple: Triple) -> Option<u32> {
        let edge = self.edge(triple.ends[0], triple.ends[1])?;
        Some(u32::from(triple.middle) * self.graph.m() as u32 + edge)
    }

    /// What `column` stands for, unless it is void.
    pub fn triple(&self, column: usize) -> Option<Triple> {
        let middle = (column / self.graph.m()) as Vertex;
        let [a, b] = self.graph.edges()[column % self.graph.m()].map(|v| v as Vertex);
        (middle != a && middle != b).then(|| Triple::new(a, middle, b))
    }

    /// The objective coefficient of every column; 0 for the void ones.
    pub fn costs(&self) -> Vec<i64> {
        let weights = self.graph.weights();
        let cost = |column| {
            let length = self.triple(column).map_or(0, |it| self.graph.length(it.middle.into()));
            length * weights[column % weights.len()]
        };
        (0..self.columns()).map(cost).collect()
    }

    /// For each triangle of the graph, its three columns. They sum to 1.
    pub fn triangles(&self) -> Vec<[u32; 3]> {
        let mut triangles = Vec::new();
        for &[a, b] in self.graph.edges() {
            for c in self.graph.neighbours(a as usize).filter(|&c| c > a.max(b) as usize) {
                let triple = Triple::new(a as Vertex, c as Vertex, b as Vertex);
                let [first, second] = triple.rivals();
                if let [Some(x), Some(y), Some(z)] =
                    [triple, first, second].map(|triple| self.column(triple))
                {
                    triangles.push([x, y, z]);
                }
            }
        }
        triangles
    }

    /// The least number of edges from `source` to each vertex; `n` if there is no path.
    pub fn hops(&self, source: usize) -> &[u16] {
        &self.hops[source * self.n()..][..self.n()]
    }
}
