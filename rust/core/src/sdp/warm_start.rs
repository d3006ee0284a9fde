//! The iterate, in a form from which any region can start.

use super::costs::{Costs, triples};
use super::multiplier::Multiplier;
use super::pin::Pin;
use super::rows::Row;
use super::support::Support;
use super::trend::Trend;
use crate::linalg::block::{LANES, Matrix, floats, floats_mut};
use crate::problem::{Link, Pairs, Region};
use crate::stored::{Stored, Tuning, semidefinite as record};

#[derive(Clone, Debug)]
pub struct WarmStart {
    pub(super) rank: usize,
    /// The vectors of the pairs `(j, i)` with `i < j`, in turn.
    pub(super) vectors: Vec<f32>,
    pub(super) triples: Vec<Multiplier>,
    pub(super) rows: Vec<Vec<Row>>,
    pub(super) pins: Vec<Pin>,
    pub(super) progress: Progress,
    /// The uniform part of the weights that the multipliers leave out.
    pub(super) uniform: i64,
}

/// How far the work in one region has come. Another region takes over only age and work.
#[derive(Clone, Debug, Default)]
pub(super) struct Progress {
    pub region: Region,
    pub trend: Trend,
    /// Rounds so far, with some of those that made another region's warm start.
    pub age: usize,
    /// The round from which the vectors may be pulled towards the target again.
    pub next_pull: usize,
    /// The work of all rounds so far, including those in the region's ancestors.
    pub work: u64,
    /// The value of `work` at the last attempt to prove an interim bound.
    pub settled_at: u64,
    /// The value that `work` must reach before the next attempt to prove the cutoff.
    pub next_closing: u64,
}

impl Progress {
    /// All fields but the region, under the names by which they are stored.
    fn tuning(&self) -> Tuning {
        let mut tuning = Tuning::default();
        tuning.set_series("trend", self.trend.values());
        tuning.set_count("age", self.age as u64);
        tuning.set_count("next_pull", self.next_pull as u64);
        tuning.set_count("work", self.work);
        tuning.set_count("settled_at", self.settled_at);
        tuning.set_count("next_closing", self.next_closing);
        tuning
    }

    /// Undoes [`Self::tuning`]. A value that is missing starts as it does in a cold start.
    fn from_tuning(region: Region, tuning: &Tuning) -> Self {
        let trend = Trend::of(tuning.series("trend"));
        Self {
            region,
            // The age includes the rounds of the trend, which are subtracted from it.
            age: tuning.count("age").unwrap_or(trend.rounds()),
            trend,
            next_pull: tuning.count("next_pull").unwrap_or(0),
            work: tuning.count("work").unwrap_or(0),
            settled_at: tuning.count("settled_at").unwrap_or(0),
            next_closing: tuning.count("next_closing").unwrap_or(0),
        }
    }
}

impl WarmStart {
    /// A cold start: all vectors are zero, and so are all multipliers but those of the `pins`.
    pub(super) fn cold(&Costs { n, uniform, .. }: &Costs, rank: usize, pins: Vec<Pin>) -> Self {
        Self {
            uniform,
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

    /// The approximate memory of the warm start, in bytes.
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

    /// For each vector of `pairs`, the signed sum of the stored vectors of the pairs of vertices
    /// that share it.
    pub(super) fn merged(&self, pairs: &Pairs) -> Matrix {
        let mut x = Matrix::zeros(pairs.vectors(), self.rank / LANES);
        for (link, vector) in pairs.lower_links().zip(self.vectors.chunks(self.rank)) {
            let sums = floats_mut(x.row_mut(link.vector as usize));
            sums.iter_mut().zip(vector).for_each(|(sum, entry)| *sum += link.sign * entry);
        }
        x
    }
}

impl Stored for WarmStart {
    type Record<'a> = record::Iterate<'a>;

    fn to_record(&self) -> record::Iterate<'_> {
        let row = |row: &Row| {
            let Support { size, positives, vertices } = row.support;
            let support = record::Support { size, positives, vertices };
            record::Row { support, age: row.age, multiplier: (&row.multiplier).into() }
        };
        let pin = |pin: &Pin| record::Pin {
            vertex: pin.vertex,
            b: pin.b.clone(),
            multipliers: pin.multipliers.iter().map(Into::into).collect(),
        };
        let mut tuning = self.progress.tuning();
        if self.uniform > 0 {
            tuning.set_count("uniform", self.uniform as u64);
        }
        record::Iterate {
            rank: self.rank,
            vectors: self.vectors[..].into(),
            triples: self.triples.iter().map(Into::into).collect(),
            rows: self.rows.iter().map(|layer| layer.iter().map(row).collect()).collect(),
            pins: self.pins.iter().map(pin).collect(),
            region: self.progress.region.to_record(),
            tuning,
        }
    }

    fn from_record(record: record::Iterate<'_>) -> Self {
        let row = |row: record::Row| {
            let record::Support { size, positives, vertices } = row.support;
            let support = Support { size, positives, vertices };
            Row { support, age: row.age, multiplier: row.multiplier.into() }
        };
        let layer = |rows: Vec<record::Row>| rows.into_iter().map(row).collect();
        let pin = |pin: record::Pin| Pin {
            vertex: pin.vertex,
            b: pin.b,
            multipliers: pin.multipliers.into_iter().map(Into::into).collect(),
        };
        Self {
            rank: record.rank,
            uniform: record.tuning.count("uniform").unwrap_or(0),
            vectors: record.vectors.into(),
            triples: record.triples.into_iter().map(Into::into).collect(),
            rows: record.rows.into_iter().map(layer).collect(),
            pins: record.pins.into_iter().map(pin).collect(),
            progress: Progress::from_tuning(Region::from_record(record.region), &record.tuning),
        }
    }
}
