//! Sets of vertices as bits, and their standard form where twins can change places.

use crate::problem::Permutation;

pub type Set = u128;

/// The most vertices of a [`Set`].
pub const MAX_VERTICES: usize = Set::BITS as usize;

/// The vertices of `set`, lowest first.
#[inline(always)]
pub fn members(mut set: Set) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lowest = (set != 0).then(|| set.trailing_zeros() as usize);
        set &= set.wrapping_sub(1);
        lowest
    })
}

/// Classes of vertices, any two of which a symmetry exchanges without moving another vertex. Only
/// their number matters in a prefix, so a *standard* set has the lowest of each class.
pub struct Twins {
    classes: Vec<Set>,
}

impl Twins {
    /// The classes that the transpositions among `generators` make.
    pub fn new(generators: &[Permutation]) -> Self {
        let moved = |map: &Permutation| -> Set {
            (0..).zip(map).filter(|&(v, &image)| v != image).map(|(v, _)| 1 << v).sum()
        };
        let mut classes: Vec<Set> = Vec::new();
        for pair in generators.iter().map(moved).filter(|set| set.count_ones() == 2) {
            let met = classes.extract_if(.., |class| *class & pair != 0);
            let class = met.fold(pair, |union, class| union | class);
            classes.push(class);
        }
        Self { classes }
    }

    /// Those of the vertices `open` that a standard set without them can take next.
    #[inline(always)]
    pub fn next(&self, open: Set) -> Set {
        let later = |class: &Set| (open & class) & (open & class).wrapping_sub(1);
        self.classes.iter().fold(open, |next, class| next ^ later(class))
    }

    /// The standard set with as many of each class as `set` has.
    #[inline(always)]
    pub fn standard(&self, set: Set) -> Set {
        self.classes.iter().fold(set, |set, &class| {
            let lowest = members(class).take((set & class).count_ones() as usize);
            lowest.fold(set & !class, |set, v| set | 1 << v)
        })
    }

    /// Names the twins in `order` afresh, each class from its lowest vertex on.
    pub fn rename(&self, order: &mut [u32]) {
        for &class in &self.classes {
            let places = order.iter_mut().filter(|v| class >> **v & 1 == 1);
            places.zip(members(class)).for_each(|(place, v)| *place = v as u32);
        }
    }
}
