//! Components are independent, and the tiny ones are settled in bulk.

use rayon::prelude::*;

use super::best_order;
use crate::graph::Component;
use crate::{Graph, Stop};

pub struct Split {
    /// An optimal order of the settled components, and then the isolated vertices.
    pub order: Vec<u32>,
    /// The number of vertices of each settled component.
    pub sizes: Vec<u32>,
    pub cost: i64,
    pub open: Vec<Component>,
}

impl Split {
    /// Settles the components of at most `tiny` vertices, as far as `stop` allows.
    pub fn new(graph: &Graph, tiny: usize, stop: &Stop) -> Self {
        let components = graph.components();
        let solve =
            |part: &Component| (part.graph.n() <= tiny).then(|| best_order(&part.graph, stop))?;
        let orders: Vec<_> = components.par_iter().map(solve).collect();
        let mut split = Self { order: Vec::new(), sizes: Vec::new(), cost: 0, open: Vec::new() };
        for (part, order) in components.into_iter().zip(orders) {
            match order {
                Some(order) => {
                    split.sizes.push(order.len() as u32);
                    split.cost += part.graph.cost(&order);
                    split.order.extend(order.iter().map(|&v| part.vertices[v as usize]));
                }
                None => split.open.push(part),
            }
        }
        split.order.extend((0..graph.n() as u32).filter(|&v| graph.degree(v as usize) == 0));
        split
    }
}
