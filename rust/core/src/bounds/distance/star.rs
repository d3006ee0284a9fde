//! All star rows of one centre, as a single flow.
//!
//! Any `p` other vertices have distances from the centre that sum to `⌊(p+1)²/4⌋` at least. A
//! sum of such rows gives each vertex a *demand*, and its right-hand side is at best the sum of
//! the demands, largest first, times 1, 1, 2, 2, 3, …

use super::prices::Prices;
use super::tree::{PathTree, Reached};
use crate::Graph;

/// By about this much a target changes the logarithms of the demands.
const BOLDNESS: f32 = 0.6;
/// The most by which one step scales a star; its paths are stale by then.
const SCALING: f32 = 0.2;
/// No demand changes by more than this in its logarithm, nor vanishes.
const LARGEST_CHANGE: f32 = 2.0;
const HIGHEST_RATE: f32 = 100.0;
const LEAST_DEMAND: f32 = 1e-15;

pub struct Star {
    pub flow: Vec<f32>,
    demands: Vec<f32>,
    /// The change in a demand's logarithm per relative amount by which its vertex is too near.
    rate: f32,
    first_gain: f32,
}

/// Better demands, and their flow along shortest paths.
pub struct Target {
    flow: Vec<f32>,
    /// The right-hand side so far, and that of the target.
    gains: [f32; 2],
    demands: Vec<f32>,
    rate: f32,
}

impl Star {
    /// A star without flow, which will aim for about this right-hand side at first.
    pub fn new(graph: &Graph, first_gain: f32) -> Self {
        Self { flow: vec![0.0; graph.m()], demands: vec![0.0; graph.n()], rate: 1.0, first_gain }
    }

    pub fn target(&self, graph: &Graph, tree: &PathTree) -> Target {
        let before = right_hand_side(&self.demands);
        let (mut demands, mut rate) = (vec![0.0; graph.n()], self.rate);
        if before == 0.0 {
            // Each doubling of the rank adds the same to the right-hand side.
            let scale = self.first_gain / (2.0 * (graph.n() as f32).ln());
            for (rank, step) in tree.0.iter().enumerate() {
                demands[step.vertex as usize] = scale / distance_at(rank).powi(2);
            }
        } else {
            let change = self.adjust(tree, &mut demands);
            rate = (rate * (BOLDNESS / change).clamp(0.5, 2.0).sqrt()).min(HIGHEST_RATE);
        }
        let gains = [before as f32, right_hand_side(&demands) as f32];
        Target { flow: tree.route(graph, |v| demands[v as usize]), gains, demands, rate }
    }

    /// Moves towards `target` as far as pays, and then scales the whole star likewise.
    pub fn follow(&mut self, target: &Target, prices: &mut Prices) {
        let [before, after] = target.gains;
        let share = prices.approach(&mut self.flow, &target.flow, 1.0, after - before);
        let loads: Vec<_> = self.flow.iter().map(|flow| flow.abs()).collect();
        let factor = prices.rescale(1.0, &loads, before + share * (after - before), SCALING);
        self.flow.iter_mut().for_each(|flow| *flow *= factor);
        for (demand, goal) in self.demands.iter_mut().zip(&target.demands) {
            *demand = factor * (*demand + share * (goal - *demand));
        }
        self.rate = target.rate;
    }

    /// Raises the demands of vertices that are nearer than their rank allows, and lowers the
    /// others. Returns the typical change of a logarithm.
    fn adjust(&self, tree: &PathTree, demands: &mut [f32]) -> f32 {
        let entry = |step: &Reached| {
            let old = self.demands[step.vertex as usize].max(LEAST_DEMAND).ln();
            (old - self.rate * step.distance.ln(), old, *step)
        };
        let mut ranked: Vec<_> = tree.0.iter().map(entry).collect();
        ranked.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));

        // Demands must fall with the rank, so neighbours that would not are pooled.
        let mut pools: Vec<Pool> = Vec::new();
        for (rank, &(_, old, step)) in ranked.iter().enumerate() {
            let mut pool = Pool::new(1.0, [old, distance_at(rank), step.distance], self.rate);
            while let Some(earlier) = pools.pop_if(|earlier| earlier.level < pool.level) {
                pool = Pool::new(
                    pool.size + earlier.size,
                    [0, 1, 2].map(|at| pool.sums[at] + earlier.sums[at]),
                    self.rate,
                );
            }
            pools.push(pool);
        }

        let levels =
            pools.iter().flat_map(|pool| std::iter::repeat_n(pool.level, pool.size as usize));
        let (mut total, mut squares) = (f32::MIN_POSITIVE, f32::MIN_POSITIVE);
        for (level, &(_, old, step)) in levels.zip(&ranked) {
            let change = (level - old).clamp(-LARGEST_CHANGE, LARGEST_CHANGE);
            demands[step.vertex as usize] = (old + change).exp();
            let weight = self.demands[step.vertex as usize] * step.distance;
            total += weight;
            squares += weight * change * change;
        }
        (squares / total).sqrt()
    }
}

/// Vertices of consecutive ranks that get one demand.
struct Pool {
    size: f32,
    /// Of the logarithms of the old demands, the distances allowed, and the actual distances.
    sums: [f32; 3],
    /// The logarithm of the new demand.
    level: f32,
}

impl Pool {
    fn new(size: f32, sums: [f32; 3], rate: f32) -> Self {
        let [old, allowed, actual] = sums;
        Self {
            size,
            sums,
            level: old / size + 2.0 * rate * (allowed - actual) / (allowed + actual),
        }
    }
}

/// The least distance from the centre that the vertex of this rank can have.
fn distance_at(rank: usize) -> f32 {
    (rank / 2 + 1) as f32
}

fn right_hand_side(demands: &[f32]) -> f64 {
    let mut bits: Vec<u32> = demands.iter().map(|demand| demand.max(0.0).to_bits()).collect();
    bits.sort_unstable();
    bits.iter()
        .rev()
        .enumerate()
        .map(|(rank, &bits)| f64::from(f32::from_bits(bits) * distance_at(rank)))
        .sum()
}
