//! The distance bound, in integers.
//!
//! Let a flow from `v` leave `f(u)` at each vertex `u`. In any order, `Σ f(u)·|position(u) −
//! position(v)|` is at most `Σ |flow(e)|·length(e)`. It is least when the largest demands are
//! nearest, two at each distance, which makes the left side a number. Summed over the sources,
//! and with the loads held to the edges' weights, that bounds the cost.

use rayon::prelude::*;

use crate::Graph;

/// [`FlowProof::unit`] has this many binary places.
pub const UNIT_PLACES: u32 = 60;
/// The largest flow, in units.
const MAX_FLOW: f32 = (1 << 30) as f32;

pub struct FlowProof {
    pub sources: Vec<u32>,
    /// For each source, the flow on each edge from its first end to its second.
    pub flows: Vec<Vec<i32>>,
    /// Sources whose demands on each other are valued as a clique row, and how much of each.
    pub clique: Vec<u32>,
    pub clique_demand: i64,
    /// The weight that one unit of flow stands for.
    pub unit: i128,
    pub bound: i64,
}

impl FlowProof {
    /// Rounds flows of at most `max_flow`, scales them to the weights, and evaluates them.
    pub fn new(
        graph: &Graph,
        sources: &[u32],
        flow: impl Fn(usize) -> Vec<f32> + Sync,
        max_flow: f32,
        clique: &[u32],
        clique_demand: f32,
    ) -> Self {
        let scale = MAX_FLOW / max_flow.max(1e-20);
        let rounded = |at| {
            flow(at).iter().map(|flow| (flow * scale + 0.5_f32.copysign(*flow)) as i32).collect()
        };
        let mut proof = Self {
            sources: sources.to_vec(),
            flows: (0..sources.len()).into_par_iter().map(rounded).collect(),
            clique: clique.to_vec(),
            clique_demand: (clique_demand * scale) as i64,
            unit: 0,
            bound: graph.total_weight(),
        };
        let mut loads = vec![0_i64; graph.m()];
        for flow in &proof.flows {
            loads.iter_mut().zip(flow).for_each(|(load, &flow)| *load += i64::from(flow).abs());
        }
        let gain = proof.gain(graph);
        proof.unit =
            (best_unit(graph, &loads, gain as f64) * 2_f64.powi(UNIT_PLACES as i32)) as i128;

        // An edge with weight to spare has length 1 at least, and an overloaded one n − 1 at most.
        let max_length = graph.n() as i128 - 1;
        let slack = |(&weight, &load): (&i64, &i64)| {
            let slack = (i128::from(weight) << UNIT_PLACES)
                .checked_sub(proof.unit.checked_mul(load.into())?)?;
            slack.checked_mul(if slack < 0 { max_length } else { 1 })
        };
        let mut slacks = graph.weights().iter().zip(&loads).map(slack);
        match proof
            .unit
            .checked_mul(gain)
            .and_then(|gain| slacks.try_fold(gain, |sum, slack| sum.checked_add(slack?)))
        {
            Some(value) => proof.bound = -(-value >> UNIT_PLACES) as i64,
            None => proof.unit = 0,
        }
        proof
    }

    /// The least that the demands can sum to, each times its distance from its source.
    fn gain(&self, graph: &Graph) -> i128 {
        let mut in_clique = vec![false; graph.n()];
        self.clique.iter().for_each(|&v| in_clique[v as usize] = true);
        let star = |(&source, flow): (&u32, &Vec<i32>)| -> i128 {
            let mut demands = vec![0_i64; graph.n()];
            for (&[u, v], &flow) in graph.edges().iter().zip(flow) {
                demands[u as usize] -= i64::from(flow);
                demands[v as usize] += i64::from(flow);
            }
            if in_clique[source as usize] {
                self.clique.iter().for_each(|&v| demands[v as usize] -= self.clique_demand);
            }
            demands.swap_remove(source as usize);
            demands.sort_unstable();
            let distance =
                |rank: i128, demand| if demand < 0 { graph.n() as i128 - 1 } else { rank / 2 + 1 };
            demands
                .iter()
                .rev()
                .zip(0..)
                .map(|(&demand, rank)| i128::from(demand) * distance(rank, demand))
                .sum()
        };
        let size = self.clique.len() as i128;
        let clique = i128::from(self.clique_demand) * (size * size * size - size) / 3;
        clique + self.sources.par_iter().zip(&self.flows).map(star).sum::<i128>()
    }
}

/// The bound rises with the unit until the edges that it overloads cost more than it gains.
fn best_unit(graph: &Graph, loads: &[i64], gain: f64) -> f64 {
    let used = graph.weights().iter().zip(loads).filter(|(_, load)| **load > 0);
    let mut limits: Vec<_> =
        used.map(|(&weight, &load)| (weight as f64 / load as f64, load as f64)).collect();
    limits.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
    let mut slope = gain - limits.iter().map(|limit| limit.1).sum::<f64>();
    let mut unit = 0.0;
    for (limit, load) in limits {
        if slope <= 0.0 {
            break;
        }
        unit = limit;
        slope -= (graph.n() - 2) as f64 * load;
    }
    unit
}
