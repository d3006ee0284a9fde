//! Statements of betweenness.

use crate::stored::region as record;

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

    /// The same statement, with the lesser end first.
    pub fn sorted(self) -> Self {
        let [a, b] = self.ends;
        Self::new(a.min(b), self.middle, a.max(b))
    }

    /// The other two triples on the same vertices. Exactly one of the three holds.
    pub fn rivals(self) -> [Self; 2] {
        let [a, b] = self.ends;
        [Self::new(self.middle, a, b), Self::new(self.middle, b, a)]
    }

    pub fn mapped(self, map: &[Vertex]) -> Self {
        Self { middle: map[self.middle as usize], ends: self.ends.map(|end| map[end as usize]) }
    }

    pub fn holds(self, position: &[u32]) -> bool {
        let [a, b] = self.ends.map(|end| position[end as usize] < position[self.middle as usize]);
        a != b
    }
}

impl From<&Triple> for record::Triple {
    fn from(&Triple { middle, ends: [a, b] }: &Triple) -> Self {
        [middle, a, b]
    }
}

impl From<record::Triple> for Triple {
    fn from([middle, a, b]: record::Triple) -> Self {
        Self::new(a, middle, b)
    }
}
