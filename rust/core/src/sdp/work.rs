//! What the parts of the method cost, in the unit of [`crate::search::Search::run`].

/// With the multipliers frozen, for `n` vertices and vectors of this `rank`.
pub fn frozen_gradient(n: usize, rank: usize) -> u64 {
    (20_000 + n * n * rank * (n + 80) / 20) as u64
}

/// With rows that read this many `terms`.
pub fn gradient(n: usize, rank: usize, terms: usize) -> u64 {
    frozen_gradient(n, rank) + (n.pow(3) * (rank + 70) / 20 + 5 * terms) as u64
}

/// Separation, and the update of the multipliers.
pub fn end_of_round(n: usize, terms: usize) -> u64 {
    (n * n * (5000 + 80 * n) + 25 * terms) as u64
}

pub fn lanczos_step(n: usize) -> u64 {
    (10_000 + n.pow(3)) as u64
}

/// Of the matrix on this many `vectors`, with building it.
pub fn factorisation(vectors: usize) -> u64 {
    (vectors as u64).pow(2) * (vectors as u64 + 3000) / 130
}
