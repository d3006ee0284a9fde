//! The facets of the betweenness polytopes of K4 and K5: eleven classes, up to renaming.
//!
//! They are those of section 3.3 of Schwarz's thesis, with two right-hand sides corrected:
//! class 5 has 4 (printed: 3), and class 9 has 3 (printed: 5, which is invalid).

use std::collections::BTreeSet;
use std::sync::LazyLock;

use crate::problem::{Triple, Vertex};

pub struct Class {
    pub rhs: i64,
    /// The digits `ijk` stand for "j is between i and k". Every coefficient is 1.
    terms: &'static [u16],
}

/// Stored iterates name a class by its index, so the classes and their terms keep their order.
#[rustfmt::skip]
pub const CLASSES: [Class; 11] = [
    Class { rhs: 1, terms: &[123, 132, 214, 314] },
    Class { rhs: 1, terms: &[132, 154, 245, 315, 324] },
    Class { rhs: 3, terms: &[125, 132, 134, 135, 142, 154, 213, 214, 215, 243, 325, 354] },
    Class { rhs: 3, terms: &[125, 132, 143, 153, 213, 214, 215, 234, 243, 345, 354, 425] },
    Class { rhs: 3, terms: &[132, 134, 135, 142, 143, 145, 153, 154, 213, 214, 325, 425] },
    Class { rhs: 4, terms: &[125, 132, 134, 135, 143, 154, 213, 214, 215, 243, 254, 325, 345, 354, 425] },
    Class { rhs: 4, terms: &[124, 125, 132, 134, 143, 152, 213, 214, 243, 245, 315, 324, 354, 435] },
    Class { rhs: 4, terms: &[124, 125, 132, 134, 142, 153, 213, 215, 243, 254, 314, 324, 345, 435] },
    Class { rhs: 4, terms: &[125, 132, 134, 135, 142, 215, 253, 143, 145, 153, 213, 214, 325, 354, 425] },
    Class { rhs: 3, terms: &[123, 125, 132, 143, 145, 154, 214, 215, 253, 314, 435] },
    Class { rhs: 6, terms: &[123, 125, 132, 134, 142, 145, 153, 154, 214, 215, 235, 243, 253, 254, 314, 315, 324, 345, 425, 435] },
];

impl Class {
    /// The number of vertices.
    pub fn size(&self) -> usize {
        self.terms(&[0, 1, 2, 3, 4])
            .flat_map(|triple| [triple.middle, triple.ends[0], triple.ends[1]])
            .max()
            .map_or(0, |last| last as usize + 1)
    }

    pub fn terms<'a>(&self, vertices: &'a [Vertex]) -> impl Iterator<Item = Triple> + use<'a> {
        let vertex = |digit: u16| vertices[digit as usize % 10 - 1];
        self.terms.iter().map(move |&digits| {
            Triple::new(vertex(digits / 100), vertex(digits / 10), vertex(digits))
        })
    }
}

/// The number of triples on the vertices `0..5`.
pub const TRIPLES: usize = 30;

/// A facet on the vertices `0..5`: a class with its roles assigned.
pub struct Member {
    pub class: u8,
    pub roles: [Vertex; 5],
    /// The positions of its terms in [`triples`].
    pub terms: Vec<u8>,
}

pub fn triples() -> impl Iterator<Item = Triple> {
    let pairs = || (0..5).flat_map(|b| (0..b).map(move |a| [a, b]));
    (0..5).flat_map(move |middle| {
        pairs().filter(move |ends| !ends.contains(&middle)).map(move |ends| Triple { middle, ends })
    })
}

/// Every facet of the polytope of K5, once.
pub static MEMBERS: LazyLock<Vec<Member>> = LazyLock::new(|| {
    let triples: Vec<_> = triples().collect();
    let position = |term: Triple| {
        triples.iter().position(|&triple| triple == term.sorted()).expect("a triple") as u8
    };
    let castings = (0..5_u16.pow(5)).map(|code| [1, 5, 25, 125, 625].map(|place| code / place % 5));
    let mut seen = BTreeSet::new();
    let mut members = Vec::new();
    for roles in castings.filter(|roles| (0..5).all(|v| roles.contains(&v))) {
        for (class, shape) in (0..).zip(&CLASSES) {
            let mut terms: Vec<_> = shape.terms(&roles).map(position).collect();
            terms.sort_unstable();
            if seen.insert(terms.clone()) {
                members.push(Member { class, roles, terms });
            }
        }
    }
    members
});

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::all_orders;

    #[test]
    fn the_classes_have_672_members() {
        let size = |class| MEMBERS.iter().filter(|member| member.class == class).count();
        assert_eq!(
            (0..11).map(size).collect::<Vec<_>>(),
            [60, 12, 120, 120, 60, 24, 60, 30, 120, 60, 6]
        );
        assert_eq!((MEMBERS.len(), triples().count()), (672, TRIPLES));
    }

    #[test]
    fn every_member_is_valid_and_a_facet() {
        let vector = |position: &Vec<u32>| {
            triples().map(|triple| i64::from(triple.holds(position))).collect()
        };
        let points: Vec<Vec<i64>> = all_orders(5).iter().map(vector).collect();
        // The points miss the origin, so their rank is the dimension plus one.
        assert_eq!(rank(points.clone()), 21);
        for member in MEMBERS.iter() {
            let lhs =
                |point: &[i64]| member.terms.iter().map(|&at| point[at as usize]).sum::<i64>();
            let rhs = CLASSES[member.class as usize].rhs;
            assert!(points.iter().all(|point| lhs(point) >= rhs));
            assert_eq!(
                rank(points.iter().filter(|point| lhs(point) == rhs).cloned().collect()),
                20
            );
        }
    }

    /// The rank modulo a large prime, which is never above the true one.
    fn rank(mut rows: Vec<Vec<i64>>) -> usize {
        const PRIME: i64 = 1_000_003;
        let mut rank = 0;
        while let Some(pivot) = rows.pop() {
            let Some(at) = pivot.iter().position(|&entry| entry != 0) else { continue };
            rank += 1;
            for row in &mut rows {
                let factor = row[at];
                row.iter_mut()
                    .zip(&pivot)
                    .for_each(|(x, p)| *x = (*x * pivot[at] - factor * p) % PRIME);
            }
        }
        rank
    }
}
