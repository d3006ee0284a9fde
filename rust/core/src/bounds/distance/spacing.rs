//! How near to a centre the other vertices can be.
//!
//! With lengths of 1 their distances are 1, 1, 2, 2, 3, … at best. With other lengths, take the
//! vertices by falling demand for each unit of length, and let each fill both sides of the centre
//! at once. No order brings the demands nearer.

use crate::Graph;

/// Gives each vertex in turn its least distance from the centre, in quarters of a unit of length.
pub struct Spacing<'a> {
    graph: &'a Graph,
    /// The sum of the lengths of the centre and of the vertices placed so far.
    taken: i64,
}

impl<'a> Spacing<'a> {
    pub fn around(graph: &'a Graph, centre: u32) -> Self {
        Self { graph, taken: graph.length(centre as usize) }
    }

    pub fn place(&mut self, v: u32) -> i64 {
        let (before, length) = (self.taken, self.graph.length(v as usize));
        self.taken += length;
        if self.graph.has_lengths() { 2 * before + length } else { 4 * ((before + 1) / 2) }
    }
}
