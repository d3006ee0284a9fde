//! The links along which paths run: the edges, and the end pairs of triples fixed to zero.

use std::collections::BTreeSet;
use std::ops::Range;

use crate::lp::model::Subproblem;
use crate::problem::Vertex;

/// Marks a link that is no edge. It exists only in the layers where it is fixed to zero.
pub const NO_EDGE: u32 = u32::MAX;

/// Each link appears twice, in a *slot* of either end.
pub struct Network {
    offsets: Vec<u32>,
    pub heads: Vec<Vertex>,
    pub edges: Vec<u32>,
}

impl Network {
    pub fn new(subproblem: &Subproblem) -> Self {
        let model = &subproblem.model;
        let mut linked: Vec<BTreeSet<Vertex>> = (0..model.n())
            .map(|v| model.graph().neighbours(v).map(|u| u as Vertex).collect())
            .collect();
        for triple in subproblem
            .region
            .zeros()
            .filter(|triple| subproblem.orbits.is_representative(triple.middle))
        {
            let [a, b] = triple.ends;
            linked[a as usize].insert(b);
            linked[b as usize].insert(a);
        }
        let mut network = Self { offsets: vec![0], heads: Vec::new(), edges: Vec::new() };
        for (tail, heads) in (0..).zip(linked) {
            network
                .edges
                .extend(heads.iter().map(|&head| model.edge(tail, head).unwrap_or(NO_EDGE)));
            network.heads.extend(heads);
            network.offsets.push(network.heads.len() as u32);
        }
        network
    }

    pub fn n(&self) -> usize {
        self.offsets.len() - 1
    }

    #[inline]
    pub fn slots(&self, v: usize) -> Range<usize> {
        self.offsets[v] as usize..self.offsets[v + 1] as usize
    }

    pub fn slot(&self, tail: Vertex, head: Vertex) -> usize {
        let slots = self.slots(tail as usize);
        slots.start + self.heads[slots].binary_search(&head).expect("the ends are linked")
    }
}
