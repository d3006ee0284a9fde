//! Whether a 0/1 point of the model is the betweenness vector of an order.

use super::Model;
use crate::pqtree;
use crate::problem::{Triple, Vertex};

impl Model {
    /// The value of each column when the vertices stand at `position`.
    pub fn betweenness(&self, position: &[u32]) -> Vec<bool> {
        (0..self.columns())
            .map(|column| self.triple(column).is_some_and(|triple| triple.holds(position)))
            .collect()
    }

    /// An order with the betweenness vector `point`.
    pub fn arrange(&self, point: &[bool]) -> Option<Vec<u32>> {
        pqtree::arrange(self.n(), self.graph().edges(), &self.inside(point))
    }

    /// A few columns whose values in `point` no order has; none if `point` is an order's.
    pub fn conflict(&self, point: &[bool]) -> Vec<u32> {
        let edges = self.graph().edges();
        let Some(conflict) = pqtree::conflict(self.n(), edges, &self.inside(point)) else {
            return Vec::new();
        };
        let columns = |&edge: &u32| {
            let [a, b] = edges[edge as usize];
            let middles = conflict.vertices.iter().filter(move |&&v| v != a && v != b);
            middles.filter_map(move |&v| {
                self.column(Triple::new(a as Vertex, v as Vertex, b as Vertex))
            })
        };
        conflict.edges.iter().flat_map(columns).collect()
    }

    /// For each edge, the vertices that `point` puts between its ends.
    fn inside(&self, point: &[bool]) -> Vec<Vec<u32>> {
        let mut inside = vec![Vec::new(); self.graph().m()];
        for column in (0..self.columns()).filter(|&column| point[column]) {
            inside[column % self.graph().m()]
                .extend(self.triple(column).map(|triple| u32::from(triple.middle)));
        }
        inside
    }
}
