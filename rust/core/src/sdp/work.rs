//! Estimates of the work of each part of the method. A unit of work is roughly a nanosecond of one
//! core, as in [`crate::search::Search::run`].

/// The work of a gradient with the multipliers frozen, for `n` vertices and vectors of this `rank`.
pub fn frozen_gradient(n: usize, rank: usize) -> u64 {
    (20_000 + n * n * rank * (n + 80) / 20) as u64
}

/// The work of a gradient of the augmented Lagrangian, whose rows read this many `terms` of the
/// Gram matrices.
pub fn gradient(n: usize, rank: usize, terms: usize) -> u64 {
    frozen_gradient(n, rank) + (n.pow(3) * (rank + 70) / 20 + 5 * terms) as u64
}

/// The work of separation and of the update of the multipliers, which end a round.
pub fn end_of_round(n: usize, terms: usize) -> u64 {
    (n * n * (5000 + 80 * n) + 25 * terms) as u64
}

/// The work of one Lanczos step on the matrix of a proof for `n` vertices.
pub fn lanczos_step(n: usize) -> u64 {
    (10_000 + n.pow(3)) as u64
}

/// The work of building and factoring the matrix of a proof, which has a row for each of the
/// `vectors`.
pub fn factorisation(vectors: usize) -> u64 {
    (vectors as u64).pow(2) * (vectors as u64 + 3000) / 130
}
