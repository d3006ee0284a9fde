//! Finding violated rows in one layer, by a local search that exchanges one vertex at a time.

use fastrand::Rng;
use multiversion::multiversion;
use rustc_hash::FxHashSet;

use super::{MAX_SIZE, Row, Support};
use crate::linalg::block::{Block, LANES, Matrix, floats, floats_mut, keep_lanes_together};
use crate::linalg::kernels;
use crate::params::params;

params! {
    /// How hard violated rows are sought, and how many are kept.
    pub struct Params {
        /// The local searches in one layer for each size of row, per vertex of the graph. More find
        /// more rows, and take time in proportion.
        tries: f32 = 1.0,
        /// The share of the local searches that start from a row in use. The others start from
        /// random vertices.
        warm_share: f32 = 0.5,
        /// The most rows of each size that are added to one layer in a round, per vertex of the
        /// graph. More save rounds, and make each round dearer.
        max_new: f32 = 0.3,
        /// A row is added only if its squared length is short of 1 by this much. That keeps out rows
        /// that only noise violates.
        min_violation: f32 = 0.006,
        /// A row without a multiplier is dropped once its running mean is below this share of the
        /// penalty. Keeping rows for longer helps the proof, and makes each round dearer.
        min_mean: f32 = 0.01,
        /// No rows are added to a layer that has this many for each vertex, which limits the memory.
        max_rows: usize = 24,
    }
}

/// Drops the layer's `rows` that have no use, and adds some of up to `max_size` vertices that its
/// `vectors` violate.
pub fn renew(
    rows: &mut Vec<Row>,
    vectors: &[Block],
    width: usize,
    max_size: usize,
    penalty: f32,
    params: &Params,
    rng: &mut Rng,
) {
    let n = vectors.len() / width;
    let is_used = |row: &Row| row.multiplier.mean > params.min_mean * penalty * row.softness;
    rows.retain(|row| row.multiplier.centre > 0.0 || is_used(row));
    let gram = gram(vectors, width);
    let mut known: FxHashSet<Support> = rows.iter().map(|row| row.support).collect();
    let mut new = Vec::new();
    for size in (3..=max_size.min(MAX_SIZE).min(n)).step_by(2) {
        let mut found = search(&gram, n, size, rows, params, rng);
        found.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then_with(|| a.1.cmp(&b.1)));
        let room = (params.max_rows * n).saturating_sub(rows.len() + new.len());
        let supports = found.into_iter().map(|found| found.1).filter(|&it| known.insert(it));
        new.extend(supports.take(room.min((params.max_new * n as f32) as usize)));
    }
    rows.extend(new.into_iter().map(Row::new));
    // Loops over rows run far quicker if their sizes change seldom.
    rows.sort_by_key(|row| row.support.entries().len());
}

/// The products of all pairs of `vectors`. Entries beyond the last vector are 0.
fn gram(vectors: &[Block], width: usize) -> Matrix {
    let blocks = (vectors.len() / width).div_ceil(LANES);
    let mut padded = Matrix::zeros(blocks * LANES, width);
    padded.blocks[..vectors.len()].copy_from_slice(vectors);
    let mut columns = Matrix::zeros(width * LANES, blocks);
    let mut gram = Matrix::zeros(blocks * LANES, blocks);
    kernels::transpose(&padded, &mut columns);
    kernels::multiply(&padded, &columns, width * LANES, &mut gram);
    gram
}

/// Violated rows of `size` vertices, with the squared lengths of their sums.
#[multiversion(targets("x86_64+avx512f+avx512vl+avx2+fma", "x86_64+avx2+fma"))]
fn search(
    gram: &Matrix,
    n: usize,
    size: usize,
    rows: &[Row],
    params: &Params,
    rng: &mut Rng,
) -> Vec<(f32, Support)> {
    let mut found = Vec::new();
    let mut walk = Walk::new(gram, n);
    for _ in 0..(params.tries * n as f32) as usize {
        walk.clear();
        if !rows.is_empty() && rng.f32() < params.warm_share {
            let mut kept = [(0, 0.0); MAX_SIZE];
            let entries = rows[rng.usize(..rows.len())].support.entries();
            let kept = &mut kept[..entries.len()];
            kept.iter_mut().zip(entries).for_each(|(to, entry)| *to = entry);
            rng.shuffle(kept);
            for &entry in kept.iter().take(size - 2) {
                walk.add(entry);
            }
        }
        while walk.entries.len() + 1 < size {
            let v = rng.usize(..n);
            if walk.entries.iter().all(|entry| entry.0 != v) {
                walk.add(walk.against(v));
            }
        }
        walk.add(walk.against(walk.best()));
        let mut unchanged = 1;
        for _ in 0..3 * size {
            let old = walk.remove_oldest();
            let new = walk.against(walk.best());
            walk.add(new);
            unchanged = if new == old { unchanged + 1 } else { 1 };
            if unchanged == size {
                break;
            }
        }
        let squared = walk.entries.iter().map(|&(v, sign)| sign * walk.pull(v)).sum::<f32>();
        if squared < 1.0 - params.min_violation {
            found.push((squared, Support::new(&walk.entries)));
        }
    }
    found
}

/// The state of a local search over the vector `b` of a row.
struct Walk<'a> {
    gram: &'a Matrix,
    entries: Vec<(usize, f32)>,
    /// The product `G b` of the Gram matrix and the row's vector.
    pulls: Vec<Block>,
    /// For each vertex, 1 if it may enter the row and 0 otherwise.
    free: Vec<Block>,
}

impl<'a> Walk<'a> {
    #[inline(always)]
    fn new(gram: &'a Matrix, n: usize) -> Self {
        let mut free = vec![Block::default(); gram.width];
        floats_mut(&mut free)[..n].fill(1.0);
        Self { gram, entries: Vec::new(), pulls: free.clone(), free }
    }

    #[inline(always)]
    fn clear(&mut self) {
        self.pulls.fill(Block::default());
        self.entries.drain(..).for_each(|(v, _)| floats_mut(&mut self.free)[v] = 1.0);
    }

    #[inline(always)]
    fn add(&mut self, (v, sign): (usize, f32)) {
        self.entries.push((v, sign));
        self.shift(v, sign, 0.0);
    }

    #[inline(always)]
    fn remove_oldest(&mut self) -> (usize, f32) {
        let (v, sign) = self.entries.remove(0);
        self.shift(v, -sign, 1.0);
        (v, sign)
    }

    #[inline(always)]
    fn shift(&mut self, v: usize, amount: f32, free: f32) {
        floats_mut(&mut self.free)[v] = free;
        for (pull, &entry) in self.pulls.iter_mut().zip(self.gram.row(v)) {
            *pull += entry * amount;
        }
    }

    #[inline(always)]
    fn pull(&self, v: usize) -> f32 {
        floats(&self.pulls)[v]
    }

    /// The free vertex that can shorten the sum of the vectors most. The number of its block replaces
    /// the lowest bits of each float, so that an integer maximum finds both.
    #[inline(always)]
    fn best(&self) -> usize {
        let mask = self.pulls.len().next_power_of_two() as i32 - 1;
        let mut keys = [0; LANES];
        for (at, (&pull, &free)) in (0..).zip(self.pulls.iter().zip(&self.free)) {
            let depth = pull.zip(free, |pull, free| (pull.abs() + 0.01) * free);
            for (key, depth) in keys.iter_mut().zip(depth.0) {
                *key = (depth.to_bits() as i32 & !mask | at).max(*key);
            }
            keep_lanes_together();
        }
        let best = keys.into_iter().fold(0, i32::max);
        let lane = keys.iter().position(|&key| key == best).unwrap_or(0);
        (best & mask) as usize * LANES + lane
    }

    /// The vertex `v`, with the sign that makes the sum of the vectors shorter.
    #[inline(always)]
    fn against(&self, v: usize) -> (usize, f32) {
        (v, -1.0_f32.copysign(self.pull(v)))
    }
}
