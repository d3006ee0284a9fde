//! The vertices and signs of a row.

pub const MAX_SIZE: usize = 13;

/// The nonzero entries of the vector `b` in a row `bᵀG b ≥ 1`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Support {
    pub size: u8,
    /// The number of vertices whose entry is 1. They come first and are more than half; the others
    /// have the entry −1.
    pub positives: u8,
    pub vertices: [u8; MAX_SIZE],
}

impl Support {
    /// The support with these `entries`: distinct vertices, each after a flag for whether its entry
    /// is negative.
    pub fn new(entries: &mut [(bool, u8)]) -> Self {
        let negatives = entries.iter().filter(|entry| entry.0).count();
        if 2 * negatives > entries.len() {
            entries.iter_mut().for_each(|entry| entry.0 ^= true);
        }
        entries.sort_unstable();
        let mut vertices = [0; MAX_SIZE];
        vertices.iter_mut().zip(&*entries).for_each(|(vertex, entry)| *vertex = entry.1);
        let positives = negatives.max(entries.len() - negatives) as u8;
        Self { size: entries.len() as u8, positives, vertices }
    }

    /// Each vertex with its entry.
    pub fn entries(&self) -> impl Iterator<Item = (usize, f32)> + Clone {
        let sign = |at| if at < self.positives { 1.0 } else { -1.0 };
        (0..self.size).zip(self.vertices).map(move |(at, v)| (v.into(), sign(at)))
    }

    /// Visits each pair of vertices with the product of their entries.
    pub fn for_each_term(&self, mut visit: impl FnMut(usize, usize, f32)) {
        for (at, (a, sign)) in self.entries().enumerate() {
            self.entries().take(at).for_each(|(b, other)| visit(a, b, sign * other));
        }
    }

    /// The slack of the row if all vectors were orthogonal.
    pub fn constant(&self) -> u8 {
        self.size / 2
    }

    /// The row's penalty, relative to that of a triple: the same for each unit of its squared norm.
    pub fn weight(&self) -> f32 {
        6.0 / f32::from(self.size * (self.size - 1))
    }

    pub fn key(&self) -> u128 {
        let mut bytes = [0; 16];
        bytes[..2].copy_from_slice(&[self.size, self.positives]);
        bytes[2..2 + MAX_SIZE].copy_from_slice(&self.vertices);
        u128::from_be_bytes(bytes)
    }
}
