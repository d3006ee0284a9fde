//! All star rows of one centre, as a single flow.
//!
//! Any `p` other vertices have distances from the centre that sum to `⌊(p+1)²/4⌋` at least. A
//! sum of such rows gives each vertex a *demand*, and its right-hand side is at best the sum of
//! the demands, largest first, times 1, 1, 2, 2, 3, … Where vertices have lengths, demands are kept
//! for each unit of length, and [`Spacing`] gives the distances.

use super::prices::Prices;
use super::radix::descending;
use super::spacing::Spacing;
use super::tree::{PathTree, Reached};
use crate::Graph;
use crate::params::params;

params! {
    /// The step from the demands of a star to those of its target.
    pub struct Params {
        /// The typical change in the logarithm of a demand in one step, for which a star's step
        /// size is adapted. A larger change moves faster and overshoots more.
        target_change: f32 = 0.6,
        /// The greatest change in the logarithm of a demand in one step, since the distances are
        /// only a local guide.
        max_change: f32 = 2.0,
        /// A star's first step size: the change in a demand's logarithm per relative error of its
        /// vertex's distance. At 1, a demand changes in proportion to that error.
        initial_step_size: f32 = 1.0,
        /// The greatest step size of a star, which would otherwise grow without end once the
        /// demands have settled.
        max_step_size: f32 = 100.0,
        /// In one step, a star's step size changes by at most the square root of this factor, since
        /// single steps are noisy.
        max_adaptation: f32 = 2.0,
        /// The greatest share by which one step scales a whole star up or down. Beyond that, its
        /// paths are stale.
        max_scaling: f32 = 0.2,
    }
}

/// The least demand that a step starts from, which keeps its logarithm finite.
const MIN_DEMAND: f32 = 1e-15;

pub struct Star {
    pub flow: Vec<f32>,
    demands: Vec<f32>,
    /// The change in a demand's logarithm per relative amount by which its vertex is too near.
    step_size: f32,
    initial_gain: f32,
}

/// Better demands, and their flow along shortest paths.
#[derive(Default)]
pub struct Target {
    flow: Vec<f32>,
    /// The right-hand side so far, and that of the target.
    gains: [f32; 2],
    demands: Vec<f32>,
    step_size: f32,
}

impl Star {
    /// A star without flow, which will aim for about this right-hand side at first.
    pub fn new(graph: &Graph, initial_gain: f32, params: &Params) -> Self {
        Self {
            flow: vec![0.0; graph.m()],
            demands: vec![0.0; graph.n()],
            step_size: params.initial_step_size,
            initial_gain,
        }
    }

    pub fn target(&self, graph: &Graph, centre: u32, tree: &PathTree, params: &Params) -> Target {
        let before = right_hand_side(graph, centre, &self.demands);
        let (mut demands, mut step_size) = (vec![0.0; graph.n()], self.step_size);
        if before == 0.0 {
            // Each doubling of the rank adds the same to the right-hand side.
            let scale = self.initial_gain / (2.0 * (graph.n() as f32).ln());
            let mut spacing = Spacing::around(graph, centre);
            for step in &tree.0 {
                demands[step.vertex as usize] = scale / distance(&mut spacing, step.vertex).powi(2);
            }
        } else {
            let change =
                self.adjust(Spacing::around(graph, centre), tree, params.max_change, &mut demands);
            let factor = (params.target_change / change)
                .clamp(params.max_adaptation.recip(), params.max_adaptation);
            step_size = (step_size * factor.sqrt()).min(params.max_step_size);
        }
        let gains = [before as f32, right_hand_side(graph, centre, &demands) as f32];
        let flow = tree.route(graph, |v| demands[v as usize] * graph.length(v as usize) as f32);
        Target { flow, gains, demands, step_size }
    }

    /// Moves towards `target` as far as pays, and then scales the whole star likewise.
    pub fn update(&mut self, target: &Target, prices: &mut Prices, params: &Params) {
        let [before, after] = target.gains;
        let share = prices.line_search(&mut self.flow, &target.flow, 1.0, after - before);
        let loads: Vec<_> = self.flow.iter().map(|flow| flow.abs()).collect();
        let factor =
            prices.rescale(1.0, &loads, before + share * (after - before), params.max_scaling);
        self.flow.iter_mut().for_each(|flow| *flow *= factor);
        for (demand, goal) in self.demands.iter_mut().zip(&target.demands) {
            *demand = factor * (*demand + share * (goal - *demand));
        }
        self.step_size = target.step_size;
    }

    /// Raises the demands of vertices that are nearer than their rank allows, and lowers the
    /// others. Returns the typical change of a logarithm.
    fn adjust(
        &self,
        mut spacing: Spacing,
        tree: &PathTree,
        max_change: f32,
        demands: &mut [f32],
    ) -> f32 {
        let old = |step: &Reached| self.demands[step.vertex as usize].max(MIN_DEMAND).ln();
        let old: Vec<_> = tree.0.iter().map(old).collect();
        let keys =
            tree.0.iter().zip(&old).map(|(step, old)| old - self.step_size * step.distance.ln());
        let ranked: Vec<_> = descending(keys).map(|at| (old[at], tree.0[at])).collect();

        // Demands must fall with the rank, so adjacent violators are pooled.
        let mut pools: Vec<Pool> = Vec::new();
        for &(old, step) in &ranked {
            let allowed = distance(&mut spacing, step.vertex);
            let mut pool = Pool::new(1.0, [old, allowed, step.distance], self.step_size);
            while let Some(earlier) = pools.pop_if(|earlier| earlier.level < pool.level) {
                pool = Pool::new(
                    pool.size + earlier.size,
                    [0, 1, 2].map(|at| pool.sums[at] + earlier.sums[at]),
                    self.step_size,
                );
            }
            pools.push(pool);
        }

        let levels =
            pools.iter().flat_map(|pool| std::iter::repeat_n(pool.level, pool.size as usize));
        let (mut total, mut squares) = (f32::MIN_POSITIVE, f32::MIN_POSITIVE);
        for (level, &(old, step)) in levels.zip(&ranked) {
            let change = (level - old).clamp(-max_change, max_change);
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
    /// The sums, over the pool, of the logarithms of the old demands, of the distances allowed, and
    /// of the actual distances.
    sums: [f32; 3],
    /// The logarithm of the new demand.
    level: f32,
}

impl Pool {
    fn new(size: f32, sums: [f32; 3], step_size: f32) -> Self {
        let [old, allowed, actual] = sums;
        Self {
            size,
            sums,
            level: old / size + 2.0 * step_size * (allowed - actual) / (allowed + actual),
        }
    }
}

fn distance(spacing: &mut Spacing, v: u32) -> f32 {
    spacing.place(v) as f32 / 4.0
}

fn right_hand_side(graph: &Graph, centre: u32, demands: &[f32]) -> f64 {
    let mut spacing = Spacing::around(graph, centre);
    let term = |v: usize| {
        f64::from(demands[v].max(0.0) * graph.length(v) as f32 * distance(&mut spacing, v as u32))
    };
    descending(demands.iter().copied()).map(term).sum()
}
