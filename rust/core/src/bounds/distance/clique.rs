//! One clique row: any `p` vertices have pairwise distances that sum to `(p³ − p)/6` at least.

use rayon::prelude::*;

use super::prices::Prices;
use super::tree::PathTree;
use crate::{Graph, Stop};

#[derive(Default)]
pub struct Clique {
    pub members: Vec<u32>,
    /// What each member sends to each other one.
    pub demand: f32,
    /// For each vertex, the flow that brings 1 to every other member; empty if it is none.
    pub flows: Vec<Vec<f32>>,
}

impl Clique {
    /// The row that `lengths` violate most, as far as greedy peeling by farness finds it.
    pub fn find(graph: &Graph, lengths: &[f32], stop: &Stop) -> Option<Self> {
        let n = graph.n();
        let tree = |v: u32| (!stop.is_due()).then(|| PathTree::new(graph, lengths, v));
        let row = |v| {
            let mut distances = vec![0.0; n];
            tree(v)?.0.iter().for_each(|step| distances[step.vertex as usize] = step.distance);
            Some(distances)
        };
        let distances: Vec<Vec<f32>> =
            (0..n as u32).into_par_iter().map(row).collect::<Option<_>>()?;
        let mut farness: Vec<f64> =
            distances.iter().map(|row| row.iter().map(|&d| f64::from(d)).sum()).collect();
        let mut vertices: Vec<u32> = (0..n as u32).collect();
        let (mut best_violation, mut best_size) = (0.0, 0);
        for size in (3..=n).rev() {
            let lhs: f64 = vertices[..size].iter().map(|&v| farness[v as usize]).sum();
            let violation = (rhs(size) - lhs) / (size * size) as f64;
            if violation > best_violation {
                (best_violation, best_size) = (violation, size);
            }
            let farthest = (0..size).max_by(|&a, &b| {
                farness[vertices[a] as usize].total_cmp(&farness[vertices[b] as usize])
            })?;
            vertices.swap(farthest, size - 1);
            farness
                .iter_mut()
                .zip(&distances[vertices[size - 1] as usize])
                .for_each(|(sum, &d)| *sum -= f64::from(d));
        }
        vertices.truncate(best_size);

        let mut is_member = vec![false; n];
        vertices.iter().for_each(|&v| is_member[v as usize] = true);
        let flow = |v: u32| match is_member[v as usize] {
            true => Some(tree(v)?.route(graph, |u| f32::from(is_member[u as usize]))),
            false => Some(Vec::new()),
        };
        let flows = (0..n as u32).into_par_iter().map(flow).collect::<Option<_>>()?;
        (best_size > 0).then_some(Self { members: vertices, demand: 0.0, flows })
    }

    pub fn flow(&self, v: u32) -> Option<&Vec<f32>> {
        self.flows.get(v as usize).filter(|flow| !flow.is_empty())
    }

    /// The flow of a member along `tree`, if the row is in use.
    pub fn target(&self, graph: &Graph, source: u32, tree: &PathTree) -> Option<Vec<f32>> {
        self.flow(source).filter(|_| self.demand > 0.0)?;
        Some(tree.route(graph, |v| f32::from(self.flow(v).is_some())))
    }

    /// Sets the demand to what is best at the current prices.
    pub fn rescale(&mut self, prices: &mut Prices) {
        if !self.members.is_empty() {
            let mut loads = vec![0.0; prices.load.len()];
            for flow in &self.flows {
                loads.iter_mut().zip(flow).for_each(|(load, flow)| *load += flow.abs());
            }
            self.demand =
                prices.rescale(self.demand, &loads, rhs(self.members.len()) as f32, f32::INFINITY);
        }
    }
}

/// Each pair counts in both directions.
fn rhs(size: usize) -> f64 {
    ((size as f64).powi(3) - size as f64) / 3.0
}
