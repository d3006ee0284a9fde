//! What placement rules say about the set of vertices at the start of an order.

use crate::problem::{Rule, Rules};

/// Rules on at most as many vertices as a word has bits.
#[derive(Default)]
pub struct Prefixes {
    /// For each size of prefix, the set of pinned vertices that a prefix of that size must contain.
    pinned_by_size: Vec<usize>,
    /// The set of all pinned vertices.
    pinned: usize,
    before: Vec<[usize; 2]>,
    groups: Vec<usize>,
}

impl Prefixes {
    pub fn new(rules: &Rules) -> Self {
        let mut this = Self { pinned_by_size: vec![0; rules.n() + 1], ..Self::default() };
        for rule in rules.all() {
            match *rule {
                Rule::Pin(v, place) => {
                    this.pinned |= 1 << v;
                    this.pinned_by_size[place as usize + 1..]
                        .iter_mut()
                        .for_each(|set| *set |= 1 << v);
                }
                Rule::Before(u, v) => this.before.push([1 << u, 1 << v]),
                Rule::Together(ref group) => this.groups.push(group.iter().map(|v| 1 << v).sum()),
            }
        }
        this
    }

    /// The vertices in which the prefix `set` may end; none if it is no allowed prefix.
    pub fn endings(&self, set: usize) -> usize {
        let has_pins = set & self.pinned == self.pinned_by_size[set.count_ones() as usize];
        if !has_pins || self.before.iter().any(|&[u, v]| set & (u | v) == v) {
            return 0;
        }
        let open = self.groups.iter().filter(|&&group| ![0, group].contains(&(set & group)));
        open.fold(set, |endings, group| endings & group)
    }
}
