//! V-cycles on disjoint stretches of an order, each kept or dropped on its own.
//!
//! A V-cycle on the whole graph has to be lucky everywhere at once; these need to be lucky once.

use std::ops::Range;

use fastrand::Rng;
use rayon::prelude::*;

use super::level::Level;
use super::v_cycle::{Start, VCycle};
use crate::params::params;
use crate::problem::inverse;
use crate::{Graph, Stop};

params! {
    /// How often a pass works in windows, and the range of their width.
    pub struct Params {
        /// The share of passes that work in windows; the rest can change the overall shape.
        probability: f64 = 0.75,
        /// The least width that is drawn for a window, in vertices. Annealing has already settled
        /// narrower ones.
        min_width: usize = 40,
        /// The greatest width of a window, as a share of all vertices, so that there are several
        /// windows.
        max_width_share: f64 = 0.5,
        /// The least width of a window in mean edge lengths, so that most edges stay inside. It
        /// replaces `min_width` where edges are beyond the reach of annealing.
        min_width_in_edges: f64 = 10.0,
    }
}

/// Improves `order` in windows of about `width` positions, and returns the work spent.
pub fn improve_windows(
    finest: &Level,
    order: &mut [u32],
    width: usize,
    sweeps: usize,
    params: &super::Params,
    rng: &mut Rng,
    stop: &Stop,
) -> u64 {
    let n = order.len();
    let mut borders: Vec<_> = (rng.usize(1..=width)..n).step_by(width).collect();
    borders.insert(0, 0);
    borders.push(n);
    let position = inverse(order);
    let windows: Vec<_> = borders.windows(2).map(|pair| (pair[0]..pair[1], rng.fork())).collect();
    let improve = |(window, mut rng): (Range<usize>, Rng)| {
        let vertices = &order[window.clone()];
        if stop.is_due() {
            return (vertices.to_vec(), 0);
        }
        let level = subproblem(finest, vertices, &position, window);
        let current: Vec<u32> = (0..level.n() as u32).collect();
        let start = Start::draw(current.clone(), &params.v_cycle, &mut rng);
        let (found, work) = VCycle { start, sweeps, rng }.run(&level, params, stop);
        let kept = if level.cost(&found) <= level.cost(&current) { found } else { current };
        (kept.iter().map(|&v| vertices[v as usize]).collect(), work)
    };
    let (parts, work): (Vec<Vec<u32>>, Vec<u64>) =
        windows.into_par_iter().with_max_len(1).map(improve).unzip();
    order.copy_from_slice(&parts.concat());
    work.iter().sum()
}

/// The window as a problem of its own, in which edges that leave it only pull.
fn subproblem(finest: &Level, vertices: &[u32], position: &[u32], window: Range<usize>) -> Level {
    let (mut edges, mut weights) = (Vec::new(), Vec::new());
    let mut pulls = vec![0; vertices.len()];
    for (tail, &v) in vertices.iter().enumerate() {
        for half in finest.graph.half_edges(v as usize) {
            let at = position[half.head as usize] as usize;
            if !window.contains(&at) {
                pulls[tail] += if at < window.start { -half.weight } else { half.weight };
            } else if at - window.start > tail {
                edges.push([tail as u32, (at - window.start) as u32]);
                weights.push(half.weight);
            }
        }
    }
    let sizes = vertices.iter().map(|&v| finest.sizes[v as usize]).collect();
    let graph = Graph::new(vertices.len(), edges, weights).with_lengths(sizes);
    Level { pulls, ..Level::finest(graph) }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{random_layout, random_order};

    #[test]
    fn a_window_evaluates_its_orders_as_the_graph_does() {
        let mut rng = Rng::with_seed(14);
        for _ in 0..100 {
            let graph = random_layout(rng.usize(8..30), &mut rng);
            let order = random_order(graph.n(), &mut rng);
            let level =
                subproblem(&Level::finest(graph.clone()), &order[2..7], &inverse(&order), 2..7);
            let shuffle = random_order(5, &mut rng);
            let mut changed = order.clone();
            shuffle.iter().zip(2..).for_each(|(&from, to)| changed[to] = order[2 + from as usize]);
            assert_eq!(
                graph.cost(&changed) - graph.cost(&order),
                level.cost(&shuffle) - level.cost(&[0, 1, 2, 3, 4])
            );
        }
    }
}
