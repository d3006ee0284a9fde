//! Descent by moves that annealing single vertices cannot make: reversing a block of the
//! order, and sliding one past its neighbours, as it is or reversed.

use fastrand::Rng;

use super::level::Level;
use crate::Stop;
use crate::params::params;
use crate::problem::inverse;

params! {
    /// The extent of the descent by block moves. Its *reach* is the longest block to reverse, and
    /// the farthest to slide one.
    pub struct Params {
        /// The places of reach for each annealing sweep of the V-cycle, which keeps the work of the
        /// descent below that of annealing.
        reach_per_sweep: usize = 6,
        /// The greatest reach, in places. Farther moves seldom pay.
        max_reach: usize = 300,
        /// The most passes over the order. Later ones save next to nothing.
        max_passes: usize = 2,
        /// A block to slide has up to `2 · 2^k` vertices, where `k` is drawn from zero to this
        /// number. Most blocks are therefore short.
        max_doublings: u32 = 5,
    }
}

pub struct Blocks<'a> {
    level: &'a Level,
    /// The longest block to reverse, and the farthest to slide one.
    reach: usize,
    /// The direction in which `order` is held: 1 as it was given, and −1 while it is reversed.
    direction: i64,
    order: Vec<u32>,
    position: Vec<u32>,
    pub work: u64,
}

/// The edges that leave a block, each counted +weight to the right and −weight to the left.
#[derive(Clone, Copy, Default)]
struct Pull {
    /// The sum of the signed weights of the edges that leave the block.
    total: i64,
    /// The sum of the signed weights, each times the offset in the block of the edge's inner end.
    moment: i64,
}

impl Pull {
    fn add(&mut self, weight: i64, offset: usize) {
        self.total += weight;
        self.moment += weight * offset as i64;
    }

    /// The change in cost if the block is reversed.
    fn reversal(self, length: usize) -> i64 {
        2 * self.moment - (length as i64 - 1) * self.total
    }
}

impl<'a> Blocks<'a> {
    pub fn new(level: &'a Level, order: Vec<u32>, reach: usize) -> Self {
        Self { level, reach, direction: 1, position: inverse(&order), order, work: 0 }
    }

    pub fn order(&self) -> Vec<u32> {
        if self.direction > 0 {
            self.order.clone()
        } else {
            self.order.iter().rev().copied().collect()
        }
    }

    /// Tries a reversal and a slide from every position. Returns the cost saved.
    pub fn pass(&mut self, params: &Params, rng: &mut Rng, stop: &Stop) -> i64 {
        let n = self.order.len();
        let mut saved = 0;
        for start in (0..n).take_while(|_| !stop.is_due()) {
            saved += self.reverse_from(start);
            let max_length = 2 << rng.u32(..=params.max_doublings);
            saved += self.slide(start, rng.usize(1..=max_length).min(n - start));
        }
        // Slides go to the right only, so the next pass sees the order from its other end.
        self.order.reverse();
        self.direction = -self.direction;
        self.index(0, n);
        saved
    }

    fn reverse_from(&mut self, start: usize) -> i64 {
        let mut pull = Pull::default();
        let (mut change, mut best_end) = (0, start);
        for at in start..self.order.len().min(start + self.reach) {
            self.extend(&mut pull, start, at);
            if pull.reversal(at + 1 - start) < change {
                (change, best_end) = (pull.reversal(at + 1 - start), at + 1);
            }
        }
        self.order[start..best_end].reverse();
        self.index(start, best_end);
        -change
    }

    fn slide(&mut self, start: usize, length: usize) -> i64 {
        let end = start + length;
        let mut pull = Pull::default();
        for at in start..end {
            self.extend(&mut pull, start, at);
        }
        let (mut change, mut best) = (0, (0, end, false));
        for at in end..self.order.len().min(end + self.reach) {
            // The vertex at `at` jumps left over the block, which moves one to the right.
            change += length as i64 * self.outer_pull(at) - pull.total;
            let half_edges = self.level.graph.half_edges(self.order[at] as usize);
            self.work += 12 + 6 * half_edges.len() as u64;
            for half in half_edges {
                let other = self.position[half.head as usize] as usize;
                if (start..end).contains(&other) {
                    change += half.weight * (2 * (other - start) as i64 + 2 - length as i64);
                    pull.add(-2 * half.weight, other - start);
                } else {
                    change += length as i64 * if other > at { half.weight } else { -half.weight };
                }
            }
            let reversal = pull.reversal(length).min(0);
            if change + reversal < best.0 {
                best = (change + reversal, at + 1, reversal < 0);
            }
        }
        let (change, new_end, reversed) = best;
        if reversed {
            self.order[start..end].reverse();
        }
        self.order[start..new_end].rotate_left(length);
        self.index(start, new_end);
        -change
    }

    /// Adds the vertex at `at` to the block `start..at`.
    fn extend(&mut self, pull: &mut Pull, start: usize, at: usize) {
        let half_edges = self.level.graph.half_edges(self.order[at] as usize);
        self.work += 12 + 6 * half_edges.len() as u64;
        pull.add(self.outer_pull(at), at - start);
        for half in half_edges {
            let other = self.position[half.head as usize] as usize;
            let inner_end = if (start..at).contains(&other) { other } else { at };
            pull.add(if other > at { half.weight } else { -half.weight }, inner_end - start);
        }
    }

    fn outer_pull(&self, at: usize) -> i64 {
        self.direction * self.level.pulls[self.order[at] as usize]
    }

    fn index(&mut self, start: usize, end: usize) {
        for at in start..end {
            self.position[self.order[at] as usize] = at as u32;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{random_graph, random_order};

    #[test]
    fn savings_are_exact() {
        let mut rng = Rng::with_seed(6);
        for _ in 0..200 {
            let graph = random_graph(rng.usize(2..40), &mut rng);
            let pulls = (0..graph.n()).map(|_| rng.i64(-3..4)).collect();
            let level = Level { pulls, ..Level::finest(graph) };
            let mut blocks = Blocks::new(&level, random_order(level.n(), &mut rng), 30);
            let before = level.cost(&blocks.order());
            let saved: i64 =
                (0..3).map(|_| blocks.pass(&Params::default(), &mut rng, &Stop::never())).sum();
            assert_eq!(level.cost(&blocks.order()), before - saved);
        }
    }
}
