//! Relaxation: all vertices move towards their neighbours, however far, and are sorted again.
//!
//! On a large level, edges are longer than annealing reaches.

use super::level::Level;
use crate::Stop;

/// Rounds of each kind at most,
const ROUNDS: usize = 12;
/// and the share of the cost that one must save for another to follow.
const LEAST_SAVING: f64 = 1e-3;
/// Sweeps of averaging between two sorts.
const MEAN_SWEEPS: usize = 6;
/// The share of the way to its neighbours' median that a vertex moves; the rest goes to their mean.
const MEDIAN_SHARE: f64 = 0.7;

/// Averages, which smooths, and then takes medians, which the cost prefers. Returns the work.
pub fn relax(level: &Level, order: &mut Vec<u32>, stop: &Stop) -> u64 {
    let mut work = 0;
    let mut x = level.centres(order);
    let mut cost = level.length(&x);
    for (median_share, sweeps) in [(0.0, MEAN_SWEEPS), (MEDIAN_SHARE, 1)] {
        for _ in (0..ROUNDS).take_while(|_| !stop.is_due()) {
            let mut moved = x.clone();
            (0..sweeps).for_each(|_| sweep(level, &mut moved, median_share));
            let mut keyed: Vec<_> = order.iter().map(|&v| (moved[v as usize], v)).collect();
            keyed.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
            let sorted: Vec<_> = keyed.into_iter().map(|(_, v)| v).collect();
            let moved = level.centres(&sorted);
            let saving = cost - level.length(&moved);
            work += (100 * level.n() + 10 * (2 + sweeps) * level.graph.m()) as u64;
            if saving > 0.0 {
                (*order, x, cost) = (sorted, moved, cost - saving);
            }
            if saving < LEAST_SAVING * cost {
                break;
            }
        }
    }
    work
}

fn sweep(level: &Level, x: &mut [f64], median_share: f64) {
    let mut around = Vec::new();
    for v in (0..level.n()).filter(|&v| level.graph.degree(v) > 0) {
        around.clear();
        around.extend(
            level.graph.arcs(v).iter().map(|arc| (x[arc.head as usize], arc.weight as f64)),
        );
        let total: f64 = around.iter().map(|(_, weight)| weight).sum();
        let mean = around.iter().map(|(x, weight)| x * weight).sum::<f64>() / total;
        if median_share == 0.0 {
            x[v] = mean;
            continue;
        }
        around.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        let (low, high) = (halfway(around.iter(), total), halfway(around.iter().rev(), total));
        x[v] = mean + median_share * (mean.max(low).min(high) - mean);
    }
}

/// The coordinate at which half of the `total` weight has been passed.
fn halfway<'a>(neighbours: impl Iterator<Item = &'a (f64, f64)>, total: f64) -> f64 {
    let (mut passed, mut reached) = (0.0, 0.0);
    for &(x, weight) in neighbours {
        (passed, reached) = (passed + weight, x);
        if 2.0 * passed >= total {
            break;
        }
    }
    reached
}
