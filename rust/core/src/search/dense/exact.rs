//! Descent on the weights and lengths of the graph itself, which mends what rounding them hid.

use crate::problem::inverse;
use crate::{Graph, Stop};

/// The work of pricing one vertex at one place.
const PLACE_WORK: u64 = 3;

/// Moves each vertex of `order` to its best place until none gains. Returns the work spent.
pub fn descend(graph: &Graph, order: &mut [u32], stop: &Stop) -> u64 {
    let (n, mut position) = (graph.n(), inverse(order));
    // The weight of each vertex's edges to the right, less that to the left.
    let mut balance = vec![0; n];
    for (v, balance) in balance.iter_mut().enumerate() {
        graph.for_each_weight(v, |u, weight| {
            *balance += if position[u] > position[v] { weight } else { -weight };
        });
    }
    let (mut weights, mut unmoved, mut work) = (vec![0; n], 0, (n * n) as u64);
    for v in (0..n).cycle() {
        if unmoved == n || stop.is_due() {
            break;
        }
        weights.fill(0);
        graph.for_each_weight(v, |u, weight| weights[u] = weight);
        let mut at = position[v] as usize;
        let to = best_place(graph, order, at, &weights, &balance);
        unmoved = if to == at { unmoved + 1 } else { 0 };
        let step = if to > at { 1 } else { -1 };
        while at != to {
            let next = at.wrapping_add_signed(step as isize);
            let u = order[next] as usize;
            balance[v] -= 2 * step * weights[u];
            balance[u] += 2 * step * weights[u];
            order.swap(at, next);
            position.swap(u, v);
            at = next;
        }
        work += PLACE_WORK * n as u64;
    }
    work
}

/// The best place for the vertex that stands `at` one, and has these `weights` to the others.
fn best_place(graph: &Graph, order: &[u32], at: usize, weights: &[i64], balance: &[i64]) -> usize {
    let (v, mut best) = (order[at] as usize, (0, at));
    for (step, places) in [(-1, at), (1, order.len() - 1 - at)] {
        let (mut change, mut own, mut place) = (0, balance[v], at);
        for _ in 0..places {
            place = place.wrapping_add_signed(step as isize);
            let u = order[place] as usize;
            let weight = step * weights[u];
            change +=
                step * (graph.length(v) * (balance[u] + weight) - graph.length(u) * (own - weight));
            own -= 2 * weight;
            if change < best.0 {
                best = (change, place);
            }
        }
    }
    best.1
}
