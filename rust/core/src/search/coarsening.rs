//! The hierarchy of ever coarser levels that a V-cycle works through.

use fastrand::Rng;

use super::annealing::{self, is_beyond_reach};
use super::ladders::{self, along_ladders};
use super::level::{Coarsening, Level};
use super::matching::{self, along_edges, along_order};
use crate::Stop;
use crate::params::params;

params! {
    /// How the levels are built.
    pub struct Params {
        /// The probability that a V-cycle from a given order coarsens along edges, which lets
        /// clusters move. Otherwise it merges vertices that are next to each other in the order.
        edge_probability: f64 = 0.6,
        /// Coarsening ends if a new level would keep more than this share of the vertices, as
        /// happens in a window with few edges.
        max_vertex_ratio: f64 = 0.9,
        /// A large level is left out of the hierarchy if it keeps more than this share of the edges
        /// of the next finer one. Otherwise the levels of an expander would fill the memory.
        max_edge_ratio: f64 = 0.7,
        /// The probability that a fresh start tries to coarsen along the axes of a mesh. A large
        /// graph always tries.
        ladder_probability: f64 = 0.7,
        /// When a level counts as a mesh with axes.
        ladders: ladders::Params = ladders::Params::default(),
        /// The choice of the pairs to merge on a level that is not coarsened as a mesh.
        matching: matching::Params = matching::Params::default(),
    }
}

/// Coarsens `finest` down to about `size` vertices. Returns the levels, what `order` has become on
/// the coarsest, and the work spent.
pub fn coarsen(
    finest: &Level,
    mut order: Option<Vec<u32>>,
    size: usize,
    params: &Params,
    annealing: &annealing::Params,
    rng: &mut Rng,
    stop: &Stop,
) -> (Vec<Coarsening>, Option<Vec<u32>>, u64) {
    let (mut stack, mut work) = (Vec::<Coarsening>::new(), 0);
    let by_edges = rng.f64() < params.edge_probability;
    // A large graph always tries ladders, since it gets too few V-cycles to leave that to chance.
    let mut by_ladders =
        finest.n() > annealing.large_level || rng.f64() < params.ladder_probability;
    loop {
        let level = stack.last().map_or(finest, |top| &top.level);
        if level.n() <= size || stop.is_due() {
            break;
        }
        let pairs = match order.as_deref() {
            // An order with edges too long for annealing is left to force-directed placement, which
            // moves vertices far without levels.
            Some(order) if is_beyond_reach(level, order, annealing) => break,
            Some(order) if !by_edges => along_order(order, &params.matching, rng),
            None if by_ladders => along_ladders(level, &params.ladders, rng).unwrap_or_else(|| {
                by_ladders = false;
                along_edges(level, None, &params.matching, rng)
            }),
            order => along_edges(level, order, &params.matching, rng),
        };
        work += 200 * (level.n() + level.graph.m()) as u64;
        if pairs.len() as f64 > params.max_vertex_ratio * level.n() as f64 {
            break;
        }
        let mut coarsening = level.contract(pairs);
        order = order.map(|order| level.restrict(&coarsening, &order));
        let below = stack.iter().rev().nth(1).map_or(finest, |below| &below.level);
        let is_dense = level.graph.m() as f64 > params.max_edge_ratio * below.graph.m() as f64;
        if let Some(skipped) = stack.pop_if(|top| is_dense && top.level.n() > annealing.large_level)
        {
            coarsening = skipped.then(coarsening);
        }
        stack.push(coarsening);
    }
    (stack, order, work)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Graph;

    #[test]
    fn the_levels_of_a_random_graph_have_few_more_edges_than_it() {
        let (n, mut rng) = (100_000, Rng::with_seed(23));
        let mut edges: Vec<_> = (0..3 * n).map(|i| [rng.u32(..=i / 3), i / 3 + 1]).collect();
        edges.sort_unstable();
        edges.dedup();
        let weights = vec![1; edges.len()];
        let finest = Level::finest(Graph::new(n as usize + 1, edges, weights));
        let (params, annealing) = (Params::default(), annealing::Params::default());
        let size = annealing.large_level;
        let (stack, ..) =
            coarsen(&finest, None, size, &params, &annealing, &mut rng, &Stop::never());
        let edges: usize = stack.iter().map(|top| top.level.graph.m()).sum();
        assert!(edges < 2 * finest.graph.m());

        let mut below = &finest;
        for Coarsening { level, parent } in &stack {
            let mut sizes = vec![0; level.n()];
            parent.iter().zip(&below.sizes).for_each(|(&v, size)| sizes[v as usize] += size);
            assert_eq!(sizes, level.sizes);
            below = level;
        }
        assert!(below.n() <= size);
    }
}
