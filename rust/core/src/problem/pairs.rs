//! Which vector stands for which pair of vertices.
//!
//! The vector of `(j, i)` says on which side of `j` vertex `i` lies, and is minus that of `(i, j)`.
//! If `j` is never between `i` and `k`, then `(j, i)` and `(j, k)` share a vector.

use rustc_hash::FxHashMap;

use super::{Triple, inverse};

/// A pair's vector is `sign` times the one numbered `vector`. A vertex with itself has the sign 0.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Link {
    pub vector: u32,
    pub sign: f32,
}

pub struct Pairs {
    n: usize,
    links: Vec<Link>,
    /// For each vector, the pairs `[j, i]` whose sign is 1.
    members: Vec<Vec<[u16; 2]>>,
}

impl Pairs {
    /// `None` if the `zeros` contradict each other.
    pub fn new(n: usize, zeros: impl Iterator<Item = Triple>) -> Option<Self> {
        let mut equal = vec![Vec::new(); n * n];
        for Triple { middle, ends: [i, k] } in zeros {
            for (a, b) in [([middle, i], [middle, k]), ([i, middle], [k, middle])] {
                equal[slot(n, a)].push(b);
                equal[slot(n, b)].push(a);
            }
        }
        let mut pairs = Self { n, links: vec![Link::default(); n * n], members: Vec::new() };
        for first in (0..n as u16).flat_map(|j| (0..j).map(move |i| [j, i])) {
            let (vector, mut members) = (pairs.members.len() as u32, Vec::new());
            let mut open =
                Vec::from_iter((pairs.links[slot(n, first)].sign == 0.0).then_some(first));
            while let Some([j, i]) = open.pop() {
                match pairs.links[slot(n, [j, i])].sign {
                    0.0 => {
                        pairs.links[slot(n, [j, i])] = Link { vector, sign: 1.0 };
                        pairs.links[slot(n, [i, j])] = Link { vector, sign: -1.0 };
                        members.push([j, i]);
                        open.extend(&equal[slot(n, [j, i])]);
                    }
                    1.0 => {}
                    _ => return None,
                }
            }
            pairs.members.extend((!members.is_empty()).then_some(members));
        }
        Some(pairs)
    }

    pub fn n(&self) -> usize {
        self.n
    }

    pub fn vectors(&self) -> usize {
        self.members.len()
    }

    /// The links of the pairs `(j, 0)`, `(j, 1)`, …
    pub fn layer(&self, j: usize) -> &[Link] {
        &self.links[j * self.n..][..self.n]
    }

    /// The links of the pairs `(j, i)` with `i < j`, in turn.
    pub fn lower_links(&self) -> impl Iterator<Item = Link> {
        (0..self.n).flat_map(|j| self.layer(j)[..j].iter().copied())
    }

    /// The sign of each vector in `order`, or `None` if `order` breaks one of the zeros.
    pub fn signs(&self, order: &[u32]) -> Option<Vec<f32>> {
        let position = inverse(order);
        let sign = |vector| {
            let mut sides = self.members(vector).map(|[j, i]| position[i] < position[j]);
            let first = sides.next()?;
            sides.all(|side| side == first).then_some(if first { 1.0 } else { -1.0 })
        };
        (0..self.vectors()).map(sign).collect()
    }

    /// Zeros that link, in each layer, all pairs with one sign to the first of them.
    pub fn implied_zeros(&self) -> Vec<Triple> {
        let mut zeros = Vec::new();
        for j in 0..self.n {
            let mut first = FxHashMap::default();
            for (i, link) in (0..).zip(self.layer(j)).filter(|(_, link)| link.sign != 0.0) {
                let hub = *first.entry((link.vector, link.sign > 0.0)).or_insert(i);
                zeros.extend((hub != i).then(|| Triple::new(hub, j as u16, i)));
            }
        }
        zeros
    }

    pub fn members(&self, vector: usize) -> impl Iterator<Item = [usize; 2]> {
        self.members[vector].iter().map(|pair| pair.map(usize::from))
    }
}

fn slot(n: usize, [j, i]: [u16; 2]) -> usize {
    usize::from(j) * n + usize::from(i)
}
