//! The evidence for a bound, in the form that certificates store.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::lp::cuts::{Cut, Shape};
use crate::problem::Vertex;

/// Rows, each with its dual value times `2^places`.
pub struct Proof {
    pub places: u32,
    pub(super) rows: Vec<(Arc<Cut>, i64)>,
}

/// The rows of one shape and size, end to end.
pub struct RowGroup {
    pub shape: Shape,
    pub size: usize,
    pub vertices: Vec<Vertex>,
    pub multipliers: Vec<i64>,
    /// For each term, the number of steps of its path, or 0 if the term is bounded by 1.
    pub steps: Vec<Vertex>,
    /// The inner vertices of the paths.
    pub inner: Vec<Vertex>,
}

impl Proof {
    pub fn groups(&self) -> Vec<RowGroup> {
        let mut groups = Vec::new();
        let mut index = FxHashMap::default();
        for (cut, multiplier) in &self.rows {
            let (shape, size) = (&cut.inequality.shape, cut.inequality.vertices.len());
            let at = *index.entry((shape, size)).or_insert_with(|| {
                let [vertices, steps, inner] = Default::default();
                groups.push(RowGroup {
                    shape: shape.clone(),
                    size,
                    vertices,
                    multipliers: Vec::new(),
                    steps,
                    inner,
                });
                groups.len() - 1
            });
            let group = &mut groups[at];
            group.vertices.extend_from_slice(&cut.inequality.vertices);
            group.multipliers.push(*multiplier);
            for (steps, inner) in cut.paths() {
                group.steps.push(steps);
                group.inner.extend_from_slice(inner);
            }
        }
        groups
    }
}
