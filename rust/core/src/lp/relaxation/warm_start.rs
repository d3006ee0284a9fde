//! What a node of the tree hands down to its children.

use std::sync::Arc;

use crate::lp::cuts::{Cut, Inequality};
use crate::problem::Region;
use crate::stored::{Stored, Tuning, linear as record};

/// The state of the iteration, in terms that do not depend on the node's variables.
pub struct WarmStart {
    /// The centre, for each column.
    pub(super) centre: Vec<f32>,
    /// The rows, with their dual values.
    pub(super) rows: Vec<(Arc<Cut>, f64)>,
    pub(super) progress: Progress,
}

/// What a relaxation has learnt, for one that takes over from it in another run or process.
pub(super) struct Progress {
    pub region: Region,
    /// The stage of separation, and the state of the schedule and of stall detection.
    pub tuning: Tuning,
}

impl WarmStart {
    /// The approximate memory that the warm start keeps alive, in bytes.
    pub fn memory(&self) -> usize {
        let row = |(cut, _): &(Arc<Cut>, f64)| 32 + size_of::<Cut>() + size_of_val(&*cut.paths);
        size_of_val(&self.centre[..]) + self.rows.iter().map(row).sum::<usize>()
    }
}

impl Stored for WarmStart {
    type Record<'a> = record::Iterate<'a>;

    fn to_record(&self) -> record::Iterate<'_> {
        // Each computed shape is made for one row, so writing shapes out in place repeats none.
        let rows = self.rows.iter().map(|(cut, dual)| record::Row {
            shape: (&cut.inequality.shape).into(),
            vertices: cut.inequality.vertices[..].into(),
            paths: cut.paths[..].into(),
            dual: *dual,
        });
        record::Iterate {
            centre: self.centre[..].into(),
            rows: rows.collect(),
            region: self.progress.region.to_record(),
            tuning: self.progress.tuning.clone(),
        }
    }

    fn from_record(record: record::Iterate<'_>) -> Self {
        let rows = record.rows.into_iter().map(|row| {
            let inequality = Inequality::new(row.shape.into(), row.vertices.iter().copied());
            (Arc::new(Cut { inequality, paths: row.paths[..].into() }), row.dual)
        });
        Self {
            centre: record.centre.into(),
            rows: rows.collect(),
            progress: Progress {
                region: Region::from_record(record.region),
                tuning: record.tuning,
            },
        }
    }
}
