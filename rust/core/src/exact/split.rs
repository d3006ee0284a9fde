//! Components are independent, and the easy ones are settled in bulk.

use rayon::prelude::*;

use super::best_order;
use super::families::known_order;
use crate::problem::Component;
use crate::{Graph, Stop};

/// The name of a family whose optimum is known, and an optimal order.
pub type Known = (&'static str, Vec<u32>);

pub struct Split {
    /// An optimal order of the tiny components, and then the isolated vertices.
    pub order: Vec<u32>,
    /// The number of vertices of each tiny component.
    pub sizes: Vec<u32>,
    pub cost: i64,
    pub others: Vec<(Component, Option<Known>)>,
}

impl Split {
    /// Solves the components of at most `tiny` vertices, and if asked to `recognise` them, those
    /// of known families; both as far as `stop` allows.
    pub fn new(graph: &Graph, tiny: usize, recognise: bool, stop: &Stop) -> Self {
        let components = graph.components();
        let solve = |Component { graph, .. }: &Component| match graph.n() <= tiny {
            true => (best_order(graph, stop), None),
            false => (None, recognise.then(|| known_order(graph, stop)).flatten()),
        };
        // A tiny graph touches no thread pool, so its caller need not start one.
        let answers: Vec<_> = match graph.n() <= tiny {
            true => components.iter().map(solve).collect(),
            false => components.par_iter().map(solve).collect(),
        };
        let mut split = Self { order: Vec::new(), sizes: Vec::new(), cost: 0, others: Vec::new() };
        for (part, (order, known)) in components.into_iter().zip(answers) {
            match order {
                Some(order) => {
                    split.sizes.push(order.len() as u32);
                    split.cost += part.graph.cost(&order);
                    split.order.extend(order.iter().map(|&v| part.vertices[v as usize]));
                }
                None => split.others.push((part, known)),
            }
        }
        split.order.extend((0..graph.n() as u32).filter(|&v| graph.degree(v as usize) == 0));
        split
    }
}
