//! Inequalities `Σ a·x ≥ b` that hold for the complete graph.

use smallvec::SmallVec;

use crate::model::{Triple, Vertex};
use crate::paths::Completion;

/// An inequality up to the choice of its vertices.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Shape {
    /// One of three vertices is between the other two.
    Triangle,
    /// The first vertex is the centre. Of two leaves on one side, one is inside the other's edge.
    Star,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Inequality {
    pub shape: Shape,
    /// Distinct vertices, in the roles that the shape gives them.
    pub vertices: SmallVec<[Vertex; 8]>,
}

impl Inequality {
    pub fn new(shape: Shape, vertices: impl IntoIterator<Item = Vertex>) -> Self {
        Self { shape, vertices: vertices.into_iter().collect() }
    }

    pub fn rhs(&self) -> i64 {
        let size = self.vertices.len() as i64;
        match self.shape {
            Shape::Triangle => 1,
            Shape::Star => (size - 2).pow(2) / 4,
        }
    }

    /// Reports each triple with its coefficient, always in the same order.
    #[inline]
    pub fn for_each_term(&self, mut term: impl FnMut(Triple, i32)) {
        let v = &self.vertices[..];
        match self.shape {
            Shape::Triangle => {
                for (middle, a, b) in [(0, 1, 2), (1, 0, 2), (2, 0, 1)] {
                    term(Triple::new(v[a], v[middle], v[b]), 1);
                }
            }
            Shape::Star => {
                for &leaf in &v[1..] {
                    for &middle in v[1..].iter().filter(|&&middle| middle != leaf) {
                        term(Triple::new(v[0], middle, leaf), 1);
                    }
                }
            }
        }
    }

    /// By how much the distances of `point` fall short.
    pub fn violation(&self, point: &Completion) -> f32 {
        let mut violation = self.rhs() as f32;
        self.for_each_term(|Triple { middle, ends: [a, b] }, coefficient| {
            violation -= coefficient as f32 * point.value(a, middle, b);
        });
        violation
    }

    pub fn term_count(&self) -> usize {
        let mut count = 0;
        self.for_each_term(|_, _| count += 1);
        count
    }
}
