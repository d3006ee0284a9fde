//! All-pairs distances by Gaussian elimination in the (min, +) semiring.
//!
//! One minimum-degree order serves all layers. A layer then takes `2 × fill` row operations,
//! each a few vector instructions.

use bytemuck::{Pod, Zeroable};
use multiversion::multiversion;

use super::network::Network;
use super::{Length, ONE};
use crate::problem::Vertex;

pub const LANES: usize = 32;

/// One cache line of a row of distances.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C, align(64))]
pub struct Block([Length; LANES]);

pub struct Elimination {
    /// Each vertex in its turn, with the neighbours that it has by then.
    pivots: Vec<(usize, Vec<Vertex>)>,
}

impl Elimination {
    pub fn new(network: &Network) -> Self {
        let n = network.n();
        let words = n.div_ceil(64);
        let mut linked = vec![vec![0_u64; words]; n];
        for (v, row) in linked.iter_mut().enumerate() {
            for &u in &network.heads[network.slots(v)] {
                row[u as usize / 64] |= 1 << (u % 64);
            }
        }
        let degree = |row: &[u64]| row.iter().map(|word| word.count_ones()).sum::<u32>();
        let mut left: Vec<usize> = (0..n).collect();
        let mut pivots = Vec::with_capacity(n);
        while let Some(at) = (0..left.len()).min_by_key(|&at| degree(&linked[left[at]])) {
            let v = left.remove(at);
            let row = std::mem::take(&mut linked[v]);
            let later: Vec<usize> =
                left.iter().copied().filter(|u| row[u / 64] >> (u % 64) & 1 == 1).collect();
            for &u in &later {
                linked[u].iter_mut().zip(&row).for_each(|(word, fill)| *word |= fill);
                linked[u][u / 64] &= !(1 << (u % 64));
                linked[u][v / 64] &= !(1 << (v % 64));
            }
            pivots.push((v, later.into_iter().map(|u| u as Vertex).collect()));
        }
        Self { pivots }
    }

    /// The number of links once elimination has added its own.
    pub fn fill(&self) -> usize {
        self.pivots.iter().map(|(_, later)| later.len()).sum()
    }

    /// Turns a symmetric matrix of link lengths, with a zero diagonal, into distances.
    pub fn close(&self, matrix: &mut [Block]) {
        close(&self.pivots, matrix);
    }
}

#[multiversion(targets("x86_64+avx512f+avx512bw", "x86_64+avx2", "x86_64+sse4.1"))]
fn close(pivots: &[(usize, Vec<Vertex>)], matrix: &mut [Block]) {
    let blocks = matrix.len() / pivots.len();
    // Forwards, a row gathers the paths whose inner vertices all come before its own vertex.
    for (v, later) in pivots {
        for &u in later {
            relax(matrix, blocks, u as usize, *v);
        }
    }
    // Any other path reaches a later neighbour first, and that neighbour's row is final.
    for (v, later) in pivots.iter().rev() {
        for &u in later {
            relax(matrix, blocks, *v, u as usize);
        }
    }
}

/// Shortens the paths from `source` by going through `via`.
#[inline(always)]
fn relax(matrix: &mut [Block], blocks: usize, source: usize, via: usize) {
    let rows = [source * blocks..(source + 1) * blocks, via * blocks..(via + 1) * blocks];
    let [row, onward] = matrix.get_disjoint_mut(rows).expect("distinct rows");
    let first = row[via / LANES].0[via % LANES];
    if first == ONE {
        return;
    }
    for (block, onward) in row.iter_mut().zip(&*onward) {
        let (mut lengths, onward) = (block.0, onward.0);
        for lane in 0..LANES {
            lengths[lane] = lengths[lane].min(first.saturating_add(onward[lane]));
        }
        block.0 = lengths;
    }
}
