//! The distance bound, in integers.
//!
//! Let a flow from `v` leave `f(u)` at each vertex `u`. In any order, `Σ f(u)·|position(u) −
//! position(v)|` is at most `Σ |flow(e)|·length(e)`. It is least when the largest demands are
//! nearest, as [`Spacing`] has them, which makes the left side a number. Summed over the sources,
//! and with the loads held to the edges' weights, that bounds the cost. Distances are in quarters.

use rayon::prelude::*;

use super::clique::CliqueRow;
use super::spacing::Spacing;
use crate::Graph;

/// The number of binary places of [`FlowProof::unit`].
pub const UNIT_PLACES: u32 = 60;

pub struct FlowProof {
    pub sources: Vec<u32>,
    /// For each source, the flow on each edge from its first end to its second.
    pub flows: Vec<Vec<i32>>,
    /// The clique rows, whose demands are part of the flows but are valued as a whole.
    pub cliques: Vec<CliqueRow>,
    /// The weight that one unit of flow stands for.
    pub unit: i128,
    pub bound: i64,
}

impl FlowProof {
    /// Scales the flows to the weights, and evaluates them.
    pub fn new(
        graph: &Graph,
        sources: Vec<u32>,
        flows: Vec<Vec<i32>>,
        cliques: Vec<CliqueRow>,
    ) -> Self {
        let mut loads = vec![0_i64; graph.m()];
        for flow in &flows {
            loads.iter_mut().zip(flow).for_each(|(load, &flow)| *load += i64::from(flow).abs());
        }
        let mut proof = Self { sources, flows, cliques, unit: 0, bound: 0 };
        (proof.unit, proof.bound) = unit_and_bound(graph, &loads, proof.gain(graph));
        proof
    }

    /// The least that the demands can sum to, each times its distance from its source.
    fn gain(&self, graph: &Graph) -> i128 {
        let total_length = graph.total_length();
        let star = |(&source, flow): (&u32, &Vec<i32>)| -> i128 {
            let mut demands = vec![0_i64; graph.n()];
            for (&[u, v], &flow) in graph.edges().iter().zip(flow) {
                demands[u as usize] -= i64::from(flow);
                demands[v as usize] += i64::from(flow);
            }
            for CliqueRow { members, owners, demand } in &self.cliques {
                let owned = owners.iter().filter(|&&owner| owner == source).count() as i64;
                for (&v, &owner) in members.iter().zip(owners) {
                    let fetched = if owner == source { members.len() as i64 } else { 0 };
                    demands[v as usize] -= demand * (owned + fetched);
                }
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
        let clique = |row: &CliqueRow| {
            let size = row.members.len() as i128;
            i128::from(row.demand) * ((size * size * size - size) / 3) * 4
        };
        self.cliques.iter().map(clique).sum::<i128>()
            + self.sources.par_iter().zip(&self.flows).map(star).sum::<i128>()
    }
}

/// The weight that a unit of flow should stand for, and the bound from `loads` that yield `gain`.
pub fn unit_and_bound(graph: &Graph, loads: &[i64], gain: i128) -> (i128, i64) {
    let unit = (best_unit(graph, loads, gain as f64) * 2_f64.powi(UNIT_PLACES as i32)) as i128;
    // An edge with weight to spare is as short as can be, and an overloaded one as long.
    let total_length = graph.total_length();
    let slack = |((&edge, &weight), &load): ((&[u32; 2], &i64), &i64)| {
        let slack =
            (i128::from(weight) << UNIT_PLACES).checked_sub(unit.checked_mul(load.into())?)?;
        let [shortest, longest] = extremes(graph, edge, total_length);
        slack.checked_mul(if slack < 0 { longest } else { shortest })
    };
    let mut slacks = graph.edges().iter().zip(graph.weights()).zip(loads).map(slack);
    let value = unit.checked_mul(gain);
    let Some(value) =
        value.and_then(|gain| slacks.try_fold(gain, |sum, slack| sum.checked_add(slack?)))
    else {
        return (0, graph.base_cost());
    };
    let quarters = -(-value >> UNIT_PLACES) - 2 * i128::from(graph.dropped_halves());
    (unit, (-(-quarters >> 2)).max(0) as i64)
}

/// The least and the greatest distance of two vertices in any order, in quarters of a unit of
/// length.
fn extremes(graph: &Graph, pair: [u32; 2], total_length: i64) -> [i128; 2] {
    let shortest = 2 * i128::from(graph.twice_min_distance(pair));
    [shortest, 4 * i128::from(total_length) - shortest]
}

/// The weight for a unit of flow that gives the best bound. The bound rises with that weight until
/// the edges that it overloads cost more than the demands gain.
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
