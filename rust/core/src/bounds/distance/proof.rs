//! The distance bound, in integers.
//!
//! Let a flow from `v` leave `f(u)` at each vertex `u`. In any order, `Σ f(u)·|position(u) −
//! position(v)|` is at most `Σ |flow(e)|·length(e)`. It is least when the largest demands are
//! nearest, as [`Spacing`] has them, which makes the left side a number. Summed over the sources,
//! and with the loads held to the edges' weights, that bounds the cost. Distances are in quarters.

use rayon::prelude::*;

use super::spacing::Spacing;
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
            bound: graph.base_cost(),
        };
        let mut loads = vec![0_i64; graph.m()];
        for flow in &proof.flows {
            loads.iter_mut().zip(flow).for_each(|(load, &flow)| *load += i64::from(flow).abs());
        }
        let gain = proof.gain(graph);
        proof.unit =
            (best_unit(graph, &loads, gain as f64) * 2_f64.powi(UNIT_PLACES as i32)) as i128;

        // An edge with weight to spare is as short as can be, and an overloaded one as long.
        let total_length = graph.total_length();
        let slack = |((&edge, &weight), &load): ((&[u32; 2], &i64), &i64)| {
            let slack = (i128::from(weight) << UNIT_PLACES)
                .checked_sub(proof.unit.checked_mul(load.into())?)?;
            let [shortest, longest] = extremes(graph, edge, total_length);
            slack.checked_mul(if slack < 0 { longest } else { shortest })
        };
        let mut slacks = graph.edges().iter().zip(graph.weights()).zip(&loads).map(slack);
        match proof
            .unit
            .checked_mul(gain)
            .and_then(|gain| slacks.try_fold(gain, |sum, slack| sum.checked_add(slack?)))
        {
            Some(value) => {
                let quarters = -(-value >> UNIT_PLACES) - 2 * i128::from(graph.dropped_halves());
                proof.bound = (-(-quarters >> 2)).max(0) as i64;
            }
            None => proof.unit = 0,
        }
        proof
    }

    /// The least that the demands can sum to, each times its distance from its source.
    fn gain(&self, graph: &Graph) -> i128 {
        let mut in_clique = vec![false; graph.n()];
        self.clique.iter().for_each(|&v| in_clique[v as usize] = true);
        let total_length = graph.total_length();
        let star = |(&source, flow): (&u32, &Vec<i32>)| -> i128 {
            let mut demands = vec![0_i64; graph.n()];
            for (&[u, v], &flow) in graph.edges().iter().zip(flow) {
                demands[u as usize] -= i64::from(flow);
                demands[v as usize] += i64::from(flow);
            }
            if in_clique[source as usize] {
                self.clique.iter().for_each(|&v| demands[v as usize] -= self.clique_demand);
            }
            let others = (0..).zip(demands).filter(|&(v, _)| v != source);
            let mut ranked: Vec<_> = others.collect();
            let times_length =
                |demand, v| i128::from(demand) * i128::from(graph.length(v as usize));
            if graph.has_lengths() {
                ranked.sort_unstable_by(|&(u, a): &(u32, i64), &(v, b)| {
                    times_length(b, u).cmp(&times_length(a, v))
                });
            } else {
                ranked.sort_unstable_by_key(|&(_, demand)| -demand);
            }
            let mut spacing = Spacing::around(graph, source);
            let term = |(v, demand): (u32, i64)| match demand < 0 {
                true => i128::from(demand) * extremes(graph, [source, v], total_length)[1],
                false => i128::from(demand) * i128::from(spacing.place(v)),
            };
            ranked.into_iter().map(term).sum()
        };
        let size = self.clique.len() as i128;
        let clique = i128::from(self.clique_demand) * (size * size * size - size) / 3 * 4;
        clique + self.sources.par_iter().zip(&self.flows).map(star).sum::<i128>()
    }
}

/// The least and the greatest distance of two vertices.
fn extremes(graph: &Graph, pair: [u32; 2], total_length: i64) -> [i128; 2] {
    let shortest = 2 * i128::from(graph.twice_min_distance(pair));
    [shortest, 4 * i128::from(total_length) - shortest]
}

/// The bound rises with the unit until the edges that it overloads cost more than it gains.
fn best_unit(graph: &Graph, loads: &[i64], gain: f64) -> f64 {
    let (mut slope, total_length) = (gain, graph.total_length());
    let mut limits = Vec::new();
    for ((&edge, &weight), &load) in graph.edges().iter().zip(graph.weights()).zip(loads) {
        if load > 0 {
            let [shortest, longest] = extremes(graph, edge, total_length).map(|it| it as f64);
            slope -= shortest * load as f64;
            limits.push((weight as f64 / load as f64, (longest - shortest) * load as f64));
        }
    }
    limits.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
    let mut unit = 0.0;
    for (limit, loss) in limits {
        if slope <= 0.0 {
            break;
        }
        unit = limit;
        slope -= loss;
    }
    unit
}
