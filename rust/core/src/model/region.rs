//! The part of all orders that one node of the tree stands for.

use std::collections::BTreeSet;

use super::{Permutation, Triple};

/// The orders in which none of some triples holds.
///
/// This one kind of restriction serves both branches on a triple: "j is between i and k" says
/// that neither i nor k is between the other two.
#[derive(Clone, Debug, Default)]
pub struct Region {
    /// With their ends sorted.
    zeros: BTreeSet<Triple>,
    /// Automorphisms of the weighted graph that map the region to itself.
    generators: Vec<Permutation>,
}

impl Region {
    /// All orders.
    pub fn whole(generators: Vec<Permutation>) -> Self {
        Self { zeros: BTreeSet::new(), generators }
    }

    pub fn zeros(&self) -> impl Iterator<Item = Triple> {
        self.zeros.iter().copied()
    }

    pub fn generators(&self) -> &[Permutation] {
        &self.generators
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
        Self { generators: self.generators.iter().filter(keeps).cloned().collect(), zeros }
    }

    /// The part where `triple` does not hold, and the part where it does. Every order of this
    /// region is in one of them, or has an image of the same cost that is: if it makes any
    /// triple of the orbit hold, an automorphism moves that one to `triple`.
    pub fn split(&self, triple: Triple) -> [Self; 2] {
        let mut orbit = BTreeSet::from([triple.sorted()]);
        let mut open = vec![triple];
        while let Some(triple) = open.pop() {
            let images = self.generators.iter().map(|map| triple.mapped(map).sorted());
            open.extend(images.filter(|&image| orbit.insert(image)));
        }
        [self.without(orbit), self.without(triple.rivals())]
    }
}
