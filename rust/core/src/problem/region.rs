//! The part of all orders that one node of the tree stands for.

use std::collections::BTreeSet;

use super::{Pairs, Permutation, Triple};
use crate::Graph;
use crate::problem::symmetry::{automorphisms, mix};
use crate::stored::{Stored, region as record};

/// The most triples that a split sets to zero at once. For a larger orbit, it gives up symmetry
/// instead.
const MAX_ORBIT_SIZE: usize = 1 << 15;

/// The orders in which none of some triples holds.
///
/// This one kind of restriction serves both branches on a triple: "j is between i and k" says
/// that neither i nor k is between the other two.
#[derive(Clone, Debug, Default)]
pub struct Region {
    /// The triples that hold in no order of the region, each with its lesser end first.
    zeros: BTreeSet<Triple>,
    /// The triples that branching has made hold.
    held: Vec<Triple>,
    /// Automorphisms of the weighted graph that map the region to itself.
    generators: Vec<Permutation>,
}

impl Region {
    /// All orders, with the symmetries of `graph`. The default region has none.
    pub fn whole(graph: &Graph) -> Self {
        Self { generators: automorphisms(graph, vec![0; graph.n()]), ..Self::default() }
    }

    /// The same orders, with the zeros spelt out that follow from equal signs. `None` if those
    /// contradict each other.
    pub fn closure(&self, n: usize) -> Option<Self> {
        Some(self.without(Pairs::new(n, self.zeros())?.implied_zeros()))
    }

    pub fn zeros(&self) -> impl Iterator<Item = Triple> {
        self.zeros.iter().copied()
    }

    pub fn generators(&self) -> &[Permutation] {
        &self.generators
    }

    /// The number of orbits of the vertices `0..n` under the generators.
    pub fn orbit_count(&self, n: usize) -> usize {
        let moves = self.generators.iter().flat_map(|map| (0..).zip(map));
        let edges: Vec<_> =
            moves.map(|(v, &image)| [v, image.into()]).filter(|[v, image]| v != image).collect();
        let weights = vec![1; edges.len()];
        Graph::new(n, edges, weights).component_count()
    }

    /// Whether `triple` holds throughout, or nowhere, as far as the zeros say outright.
    pub fn decides(&self, triple: Triple) -> Option<bool> {
        let is_zero = |triple: Triple| self.zeros.contains(&triple.sorted());
        if is_zero(triple) {
            Some(false)
        } else {
            triple.rivals().into_iter().all(is_zero).then_some(true)
        }
    }

    /// The orders of this region in which none of `triples` holds.
    pub fn without(&self, triples: impl IntoIterator<Item = Triple>) -> Self {
        let mut zeros = self.zeros.clone();
        zeros.extend(triples.into_iter().map(Triple::sorted));
        let keeps = |map: &&Permutation| {
            zeros.iter().all(|triple| zeros.contains(&triple.mapped(map).sorted()))
        };
        Self {
            generators: self.generators.iter().filter(keeps).cloned().collect(),
            zeros,
            held: self.held.clone(),
        }
    }

    /// The part where `triple` does not hold, and the part where it does. Every order of this
    /// region is in one of them, or has an image of the same cost that is: if it makes any
    /// triple of the orbit hold, an automorphism moves that one to `triple`.
    pub fn split(&self, triple: Triple, graph: &Graph) -> [Self; 2] {
        let mut orbit = BTreeSet::from([triple.sorted()]);
        let mut open = vec![triple];
        while let Some(member) = open.pop() {
            let images = self.generators.iter().map(|map| member.mapped(map).sorted());
            open.extend(images.filter(|&image| orbit.insert(image)));
            if orbit.len() > MAX_ORBIT_SIZE {
                return Self { generators: Vec::new(), ..self.clone() }.split(triple, graph);
            }
        }
        [self.without(orbit), self.holding(triple, graph)]
    }

    fn holding(&self, triple: Triple, graph: &Graph) -> Self {
        let mut region = self.clone();
        region.held.push(triple);
        if !self.generators.is_empty() {
            // Colours pin each held triple, though its ends may still swap.
            let mut colours = vec![0; graph.n()];
            for Triple { middle, ends: [a, b] } in &region.held {
                let mut roles = vec![0; graph.n()];
                (roles[*middle as usize], roles[*a as usize], roles[*b as usize]) = (1, 2, 2);
                colours
                    .iter_mut()
                    .zip(roles)
                    .for_each(|(colour, role)| *colour = mix(*colour ^ role));
            }
            region.generators = automorphisms(graph, colours);
        }
        region.without(triple.rivals())
    }
}

impl Stored for Region {
    type Record<'a> = record::Region;

    fn to_record(&self) -> record::Region {
        record::Region {
            zeros: self.zeros.iter().map(Into::into).collect(),
            held: self.held.iter().map(Into::into).collect(),
            generators: self.generators.clone(),
        }
    }

    fn from_record(record: record::Region) -> Self {
        Self {
            zeros: record.zeros.into_iter().map(Into::into).collect(),
            held: record.held.into_iter().map(Into::into).collect(),
            generators: record.generators,
        }
    }
}
