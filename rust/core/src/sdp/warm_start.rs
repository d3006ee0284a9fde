//! The iterate, in a form from which any region can start.

use serde::{Deserialize, Serialize};

use super::block::{LANES, Matrix, floats, floats_mut};
use super::costs::triples;
use super::multiplier::Multiplier;
use super::pin::Pin;
use super::rows::Row;
use super::trend::Trend;
use crate::problem::{Link, Pairs, Region};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct WarmStart {
    pub(super) rank: usize,
    /// The vectors of the pairs `(j, i)` with `i < j`, in turn.
    pub(super) vectors: Vec<f32>,
    pub(super) triples: Vec<Multiplier>,
    pub(super) rows: Vec<Vec<Row>>,
    pub(super) pins: Vec<Pin>,
    pub(super) progress: Progress,
}

/// How far the work in one region has come. Another region takes over only age and work.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(super) struct Progress {
    pub region: Region,
    pub trend: Trend,
    /// Rounds so far, with some of those that made another region's warm start.
    pub age: usize,
    /// The round from which the vectors may be pulled towards the target again.
    pub next_pull: usize,
    /// The work of the rounds, those of its ancestors too,
    pub work: u64,
    /// and what it was at the last interim bound.
    pub settled_at: u64,
    /// What it must reach before the cutoff is next attempted.
    pub next_closing: u64,
}

impl WarmStart {
    /// No vectors, and no multipliers but those of the `pins`.
    pub fn cold(n: usize, rank: usize, pins: Vec<Pin>) -> Self {
        Self {
            rank,
            pins,
            progress: Progress::default(),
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
