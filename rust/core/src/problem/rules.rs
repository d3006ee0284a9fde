//! Placement rules, and by how much an order breaks them.

use std::sync::OnceLock;

use smallvec::SmallVec;

use super::{Nesting, Triple, Vertex, inverse};

#[derive(Clone, Debug, PartialEq)]
pub enum Rule {
    /// The vertex has this place, counted from 0.
    Pin(u32, u32),
    /// The first vertex is somewhere left of the second.
    Before(u32, u32),
    /// These distinct vertices are consecutive, in any order.
    Together(Vec<u32>),
}

impl Rule {
    pub fn vertices(&self) -> SmallVec<[u32; 4]> {
        match self {
            Self::Pin(v, _) => [*v][..].into(),
            Self::Before(u, v) => [*u, *v][..].into(),
            Self::Together(group) => group[..].into(),
        }
    }

    /// The number of places by which the rule is broken, if each vertex stands at its `position`.
    pub fn violation(&self, position: impl Fn(u32) -> u32) -> u32 {
        match self {
            Self::Pin(v, place) => position(*v).abs_diff(*place),
            Self::Before(u, v) => (position(*u) + 1).saturating_sub(position(*v)),
            Self::Together(group) => {
                let places = group.iter().map(|&v| position(v));
                let (first, last) = places.fold((u32::MAX, 0), |(a, b), at| (a.min(at), b.max(at)));
                (last + 1).saturating_sub(first).saturating_sub(group.len() as u32)
            }
        }
    }
}

/// Rules on the vertices `0..n`. They may clash.
#[derive(Clone, Debug)]
pub struct Rules {
    rules: Vec<Rule>,
    /// For each vertex, the numbers of its rules.
    touching: Vec<SmallVec<[u32; 2]>>,
    nesting: OnceLock<Option<Nesting>>,
}

impl Rules {
    pub fn new(n: usize, rules: Vec<Rule>) -> Self {
        let mut touching = vec![SmallVec::new(); n];
        for (at, rule) in (0..).zip(&rules) {
            rule.vertices().iter().for_each(|&v| touching[v as usize].push(at));
        }
        Self { rules, touching, nesting: OnceLock::new() }
    }

    pub fn n(&self) -> usize {
        self.touching.len()
    }

    pub fn all(&self) -> &[Rule] {
        &self.rules
    }

    pub fn groups(&self) -> impl Iterator<Item = &[u32]> {
        self.rules.iter().filter_map(|rule| match rule {
            Rule::Together(group) => Some(&group[..]),
            _ => None,
        })
    }

    /// The tree of the orders that keep the groups, unless those clash. It is built on first use.
    pub fn nesting(&self) -> Option<&Nesting> {
        self.nesting.get_or_init(|| Nesting::of(self.n(), &self.rules)).as_ref()
    }

    /// The number of times that the rules name a vertex.
    pub fn size(&self) -> usize {
        self.touching.iter().map(SmallVec::len).sum()
    }

    /// The numbers of the rules that name `v`, in ascending order.
    pub fn touching(&self, v: u32) -> &[u32] {
        &self.touching[v as usize]
    }

    /// The sum of the places by which `order` breaks each rule, which is 0 if it obeys all.
    pub fn violation(&self, order: &[u32]) -> u64 {
        let position = inverse(order);
        self.rules.iter().map(|rule| u64::from(rule.violation(|v| position[v as usize]))).sum()
    }

    /// `order` or its mirror image, which costs the same: whichever is nearer to being allowed.
    pub fn oriented(&self, order: &[u32]) -> Vec<u32> {
        let mirrored: Vec<_> = order.iter().rev().copied().collect();
        if self.violation(&mirrored) < self.violation(order) { mirrored } else { order.to_vec() }
    }

    /// Triples that hold in no allowed order, if a vertex `n`, the *anchor*, stands at its left end.
    /// They say all that the rules do, except for pins away from the ends.
    pub fn zeros(&self) -> Vec<Triple> {
        let n = self.n() as u32;
        let triple =
            |a: u32, middle: u32, b: u32| Triple::new(a as Vertex, middle as Vertex, b as Vertex);
        let before = |u, v| triple(n, v, u);
        let others = |v: u32| (0..n).filter(move |&u| u != v);
        let mut zeros: Vec<_> = (1..n).map(|v| triple(0, n, v)).collect();
        for (at, rule) in (0..).zip(&self.rules) {
            match *rule {
                Rule::Pin(v, 0) => zeros.extend(others(v).map(|u| before(v, u))),
                Rule::Pin(v, place) if place == n - 1 => {
                    zeros.extend(others(v).map(|u| before(u, v)))
                }
                Rule::Pin(..) => {}
                Rule::Before(u, v) => zeros.push(before(u, v)),
                Rule::Together(ref group) => {
                    for outsider in (0..n).filter(|&v| self.touching(v).binary_search(&at).is_err())
                    {
                        zeros.extend(group.iter().skip(1).map(|&v| triple(group[0], outsider, v)));
                    }
                }
            }
        }
        zeros
    }
}
