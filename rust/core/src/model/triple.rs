//! Statements of betweenness.

/// A vertex of a model. Narrow, because proofs store millions of them.
pub type Vertex = u16;

/// "`middle` lies strictly between the two `ends`", which need not be joined by an edge.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Triple {
    pub middle: Vertex,
    pub ends: [Vertex; 2],
}

impl Triple {
    pub fn new(a: Vertex, middle: Vertex, b: Vertex) -> Self {
        Self { middle, ends: [a, b] }
    }

    pub fn holds(self, position: &[u32]) -> bool {
        let [a, b] = self.ends.map(|end| position[end as usize] < position[self.middle as usize]);
        a != b
    }
}
