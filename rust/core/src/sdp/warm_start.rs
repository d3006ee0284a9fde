//! The iterate, in a form that does not depend on the region.

use serde::{Deserialize, Serialize};

use super::block::{LANES, Matrix, floats, floats_mut};
use super::costs::triples;
use super::multiplier::Multiplier;
use super::pin::Pin;
use super::rows::Row;
use crate::problem::{Link, Pairs};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct WarmStart {
    pub(super) rank: usize,
    /// The vectors of the pairs `(j, i)` with `i < j`, in turn.
    pub(super) vectors: Vec<f32>,
    pub(super) triples: Vec<Multiplier>,
    pub(super) rows: Vec<Vec<Row>>,
    pub(super) pins: Vec<Pin>,
}

impl WarmStart {
    /// No vectors, and no multipliers but those of the `pins`.
    pub fn cold(n: usize, rank: usize, pins: Vec<Pin>) -> Self {
        Self {
            rank,
            pins,
            vectors: vec![0.0; rank * n * (n - 1) / 2],
            triples: vec![Multiplier::default(); triples(n)],
            rows: vec![Vec::new(); n],
        }
    }

    pub(super) fn is_cold(&self) -> bool {
        self.vectors.iter().all(|&entry| entry == 0.0)
    }

    /// About the bytes that it takes.
    pub fn memory(&self) -> usize {
        let rows: usize = self.rows.iter().map(|rows| size_of_val(&rows[..])).sum();
        size_of_val(&self.vectors[..]) + size_of_val(&self.triples[..]) + rows
    }

    pub(super) fn flatten(x: &Matrix, pairs: &Pairs) -> Vec<f32> {
        let signed = |link: Link| {
            floats(x.row(link.vector as usize)).iter().map(move |entry| link.sign * entry)
        };
        pairs.lower_links().flat_map(signed).collect()
    }

    /// For each vector of `pairs`, the sum of those that it stands for.
    pub(super) fn merged(&self, pairs: &Pairs) -> Matrix {
        let mut x = Matrix::zeros(pairs.vectors(), self.rank / LANES);
        for (link, vector) in pairs.lower_links().zip(self.vectors.chunks(self.rank)) {
            let sums = floats_mut(x.row_mut(link.vector as usize));
            sums.iter_mut().zip(vector).for_each(|(sum, entry)| *sum += link.sign * entry);
        }
        x
    }
}
