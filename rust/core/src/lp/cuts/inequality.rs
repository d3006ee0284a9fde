//! Inequalities `Σ a·x ≥ b` that hold for the complete graph.

use std::sync::Arc;

use smallvec::SmallVec;

use super::facet_table::CLASSES;
use super::pattern::{Computed, Pattern};
use crate::lp::paths::Completion;
use crate::problem::{Triple, Vertex};
use crate::stored::linear as record;

/// An inequality up to the choice of its vertices.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Shape {
    /// One of three vertices is between the other two.
    Triangle,
    /// One hub, then its leaves. The terms of an edge are those with a middle vertex in the
    /// subgraph, and they sum to at least what the subgraph's best order has.
    Star,
    /// Two hubs, the first counted twice, then an odd number of leaves.
    DoubleStar,
    /// The hubs, then at least as many leaves.
    Biclique { hubs: u8 },
    /// A class of the facet table.
    Facet(u8),
    /// The classes of a pattern, one after another.
    Computed(Arc<Computed>),
    /// A middle vertex, then a cycle with an odd number of its steps marked. If the middle is
    /// inside all marked steps, it is inside another. Marked steps must be edges: their
    /// coefficient is −1, and a path would not bound that.
    Cycle { marked: Box<[bool]> },
}

impl Shape {
    /// The right-hand side on `size` vertices.
    pub fn rhs(&self, size: usize) -> i64 {
        let p = self.hub_weights().len() as i64;
        let q = size as i64 - p;
        match self {
            Self::Triangle => 1,
            Self::Star => (q - 1).pow(2) / 4,
            Self::DoubleStar => 3 * (q * q - 1) / 4,
            Self::Biclique { .. } => {
                let parity = if (p + q) % 2 == 0 { 4 } else { 1 };
                p * (3 * q * q + 6 * p * q - p * p + parity) / 12 - p * q
            }
            Self::Facet(class) => CLASSES[*class as usize].rhs,
            Self::Computed(computed) => computed.rhs,
            Self::Cycle { marked } => 1 - marked.iter().filter(|&&marked| marked).count() as i64,
        }
    }

    /// How often the edges of each hub count. Only rank inequalities have hubs.
    pub fn hub_weights(&self) -> &'static [i32] {
        match *self {
            Self::Star => &[1],
            Self::DoubleStar => &[2, 1],
            Self::Biclique { hubs } => &[1; 4][..hubs as usize],
            _ => &[],
        }
    }
}

impl From<&Shape> for record::Shape {
    fn from(shape: &Shape) -> Self {
        match shape {
            Shape::Triangle => Self::Triangle,
            Shape::Star => Self::Star,
            Shape::DoubleStar => Self::DoubleStar,
            Shape::Biclique { hubs } => Self::Biclique { hubs: *hubs },
            Shape::Facet(class) => Self::Facet(*class),
            Shape::Computed(computed) => Self::Computed(Box::new(record::Computed {
                sizes: computed.pattern.sizes.clone(),
                kinds: computed.pattern.kinds.iter().map(Into::into).collect(),
                coefficients: computed.coefficients.clone(),
                rhs: computed.rhs,
            })),
            Shape::Cycle { marked } => Self::Cycle { marked: marked.clone() },
        }
    }
}

impl From<record::Shape> for Shape {
    fn from(shape: record::Shape) -> Self {
        match shape {
            record::Shape::Triangle => Self::Triangle,
            record::Shape::Star => Self::Star,
            record::Shape::DoubleStar => Self::DoubleStar,
            record::Shape::Biclique { hubs } => Self::Biclique { hubs },
            record::Shape::Facet(class) => Self::Facet(class),
            record::Shape::Computed(computed) => {
                let record::Computed { sizes, kinds, coefficients, rhs } = *computed;
                let pattern = Pattern { sizes, kinds: kinds.into_iter().map(Into::into).collect() };
                Self::Computed(Arc::new(Computed { pattern, coefficients, rhs }))
            }
            record::Shape::Cycle { marked } => Self::Cycle { marked },
        }
    }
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
        self.shape.rhs(self.vertices.len())
    }

    /// Reports each triple with its coefficient, always in the same order.
    #[inline]
    pub fn for_each_term(&self, mut term: impl FnMut(Triple, i32)) {
        let v = &self.vertices[..];
        match &self.shape {
            Shape::Triangle => {
                for (middle, a, b) in [(0, 1, 2), (1, 0, 2), (2, 0, 1)] {
                    term(Triple::new(v[a], v[middle], v[b]), 1);
                }
            }
            Shape::Star | Shape::DoubleStar | Shape::Biclique { .. } => {
                let weights = self.shape.hub_weights();
                for (&hub, &weight) in v.iter().zip(weights) {
                    for &leaf in &v[weights.len()..] {
                        for &middle in v.iter().filter(|&&middle| middle != hub && middle != leaf) {
                            term(Triple::new(hub, middle, leaf), weight);
                        }
                    }
                }
            }
            Shape::Facet(class) => {
                CLASSES[*class as usize].terms(v).for_each(|triple| term(triple, 1))
            }
            Shape::Computed(computed) => computed
                .pattern
                .for_each_term(v, |triple, kind| term(triple, computed.coefficients[kind])),
            Shape::Cycle { marked } => {
                for (step, &is_marked) in marked.iter().enumerate() {
                    let next = (step + 1) % marked.len();
                    term(
                        Triple::new(v[1 + step], v[0], v[1 + next]),
                        if is_marked { -1 } else { 1 },
                    );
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
