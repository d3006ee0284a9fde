//! What a node of the tree hands down to its children.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::schedule::Schedule;
use super::stall::StallDetector;
use crate::lp::cuts::Cut;
use crate::problem::Region;

/// The state of the iteration, in terms that do not depend on the node's variables.
///
/// Serialising writes shapes out in place. Each computed shape is made for one row, so none is
/// written twice.
#[derive(Serialize, Deserialize)]
pub struct WarmStart {
    /// The centre, for each column.
    pub(super) centre: Vec<f32>,
    /// The rows, with their dual values.
    pub(super) rows: Vec<(Arc<Cut>, f64)>,
    pub(super) progress: Progress,
}

/// What a relaxation has learnt, for one that takes over from it in another run or process.
#[derive(Serialize, Deserialize)]
pub(super) struct Progress {
    pub region: Region,
    pub stage: u8,
    pub schedule: Schedule,
    pub stall: StallDetector,
}

impl WarmStart {
    /// About the bytes that it keeps alive.
    pub fn memory(&self) -> usize {
        let row = |(cut, _): &(Arc<Cut>, f64)| 32 + size_of::<Cut>() + size_of_val(&*cut.paths);
        size_of_val(&self.centre[..]) + self.rows.iter().map(row).sum::<usize>()
    }
}
