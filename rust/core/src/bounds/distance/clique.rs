//! Clique rows: any `p` vertices have pairwise distances that sum to `(p³ − p)/6` at least.
//!
//! Not every member need be a centre. Its paths then lead through the nearest centre, its *owner*,
//! which makes the row weaker by the mean way to an owner, relative to the mean distance.

use rayon::prelude::*;

use super::prices::Prices;
use super::tree::PathTree;
use crate::{Graph, Stop};

const NONE: u32 = u32::MAX;

/// The vertices of a row and their owners, and its multiplier.
#[derive(Clone)]
pub struct CliqueRow {
    pub members: Vec<u32>,
    pub owners: Vec<u32>,
    /// The row's multiplier: the flow that each member sends to each other one.
    pub demand: i64,
}

pub struct Clique {
    /// For each vertex, the index of the centre that owns it; [`NONE`] if it is no member.
    owners: Vec<u32>,
    /// For each centre, the members that it owns.
    counts: Vec<u32>,
    size: usize,
    pub demand: f32,
    /// For each centre, the flow for a demand of 1; empty if it owns no member.
    pub flows: Vec<Vec<f32>>,
}

impl Clique {
    /// The row that `lengths` violate most, as far as greedy peeling by farness finds it.
    pub fn find(graph: &Graph, centres: &[u32], lengths: &[f32], stop: &Stop) -> Option<Self> {
        let tree = |at: usize| (!stop.is_due()).then(|| PathTree::new(graph, lengths, centres[at]));
        let row = |at| {
            let mut distances = vec![0.0; graph.n()];
            tree(at)?.0.iter().for_each(|step| distances[step.vertex as usize] = step.distance);
            Some(distances)
        };
        let distances: Vec<_> =
            (0..centres.len()).into_par_iter().map(row).collect::<Option<_>>()?;
        let mut this = Self::peeled(&distances)?;
        let flow = |at: usize| match this.counts[at] {
            0 => Some(Vec::new()),
            _ => Some(this.route(graph, at, &tree(at)?)),
        };
        this.flows = (0..centres.len()).into_par_iter().map(flow).collect::<Option<_>>()?;
        Some(this)
    }

    /// Drops the farthest centre with all that it owns, again and again, and keeps the best set.
    fn peeled(distances: &[Vec<f32>]) -> Option<Self> {
        let mut nearest = vec![(f32::INFINITY, NONE); distances[0].len()];
        for (at, row) in (0..).zip(distances) {
            for (best, &distance) in nearest.iter_mut().zip(row) {
                *best = if distance < best.0 { (distance, at) } else { *best };
            }
        }
        let (mut cells, mut spreads) =
            (vec![Vec::new(); distances.len()], vec![0.0; distances.len()]);
        for (v, &(distance, at)) in nearest.iter().enumerate() {
            cells[at as usize].push(v);
            spreads[at as usize] += f64::from(distance);
        }
        let sum =
            |row: &[f32], cell: &[usize]| cell.iter().map(|&v| f64::from(row[v])).sum::<f64>();
        let mut farness: Vec<f64> =
            distances.iter().map(|row| row.iter().map(|&d| f64::from(d)).sum()).collect();
        let (mut left, mut size): (Vec<_>, _) = ((0..cells.len()).collect(), nearest.len());
        let (mut best_violation, mut best_count) = (0.0, 0);
        for count in (1..=left.len()).rev() {
            let term =
                |&at: &usize| cells[at].len() as f64 * farness[at] + size as f64 * spreads[at];
            let lhs: f64 = left[..count].iter().map(term).sum();
            let violation = (rhs(size) - lhs) / (size * size) as f64;
            if violation > best_violation && size >= 3 {
                (best_violation, best_count) = (violation, count);
            }
            let farthest =
                (0..count).max_by(|&a, &b| farness[left[a]].total_cmp(&farness[left[b]]))?;
            left.swap(farthest, count - 1);
            let dropped = &cells[left[count - 1]];
            size -= dropped.len();
            left[..count].iter().for_each(|&at| farness[at] -= sum(&distances[at], dropped));
        }

        let (mut owners, mut counts) = (vec![NONE; nearest.len()], vec![0; cells.len()]);
        for &at in &left[..best_count] {
            cells[at].iter().for_each(|&v| owners[v] = at as u32);
            counts[at] = cells[at].len() as u32;
        }
        let size = counts.iter().sum::<u32>() as usize;
        (size > 0).then_some(Self { owners, counts, size, demand: 0.0, flows: Vec::new() })
    }

    /// The flow of a centre along `tree`, if the row is in use and the centre owns a member.
    pub fn target(&self, graph: &Graph, at: usize, tree: &PathTree) -> Option<Vec<f32>> {
        (self.demand > 0.0 && self.counts[at] > 0).then(|| self.route(graph, at, tree))
    }

    /// The flow of centre `at` for a demand of 1. The centre collects from each member that it owns
    /// what that member sends, and passes it on to every member.
    fn route(&self, graph: &Graph, at: usize, tree: &PathTree) -> Vec<f32> {
        let (onward, fetched) = (self.counts[at] as f32, self.size as f32);
        tree.route(graph, |v| match self.owners[v as usize] {
            NONE => 0.0,
            owner if owner as usize == at => onward + fetched,
            _ => onward,
        })
    }

    /// Sets the demand to what is best at the current prices.
    pub fn rescale(&mut self, prices: &mut Prices) {
        let mut loads = vec![0.0; prices.load.len()];
        for flow in &self.flows {
            loads.iter_mut().zip(flow).for_each(|(load, flow)| *load += flow.abs());
        }
        self.demand = prices.rescale(self.demand, &loads, rhs(self.size) as f32, f32::INFINITY);
    }

    /// The row, with its demand times `scale` rounded down.
    pub fn row(&self, centres: &[u32], scale: f32) -> CliqueRow {
        let owned = (0..).zip(&self.owners).filter(|&(_, &at)| at != NONE);
        let (members, owners) = owned.map(|(v, &at)| (v, centres[at as usize])).unzip();
        CliqueRow { members, owners, demand: (self.demand * scale) as i64 }
    }
}

/// The right-hand side of a clique row on `size` vertices, with each pair counted in both
/// directions.
fn rhs(size: usize) -> f64 {
    ((size as f64).powi(3) - size as f64) / 3.0
}
