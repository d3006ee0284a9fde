//! The record of a region of the tree.

use serde::{Deserialize, Serialize};

use super::{Record, Tag};

/// A statement of betweenness: the middle vertex, and then the two ends.
pub type Triple = [u16; 3];

/// The orders in which none of the `zeros` holds.
#[derive(Serialize, Deserialize)]
pub struct Region {
    /// The triples that hold in no order of the region, each with its lesser end first.
    pub zeros: Vec<Triple>,
    /// The triples that branching has made hold.
    pub held: Vec<Triple>,
    /// Symmetries of the region, each as the images of all vertices.
    pub generators: Vec<Vec<u16>>,
}

impl Record for Region {
    const TAG: Tag = *b"LBR1";
}
