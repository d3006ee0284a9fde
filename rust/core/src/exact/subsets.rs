//! The best order of a small graph, in O(2ⁿ·n) time and 8·2ⁿ bytes.
//!
//! A vertex costs its length for each edge that passes over it, and which edges do depends only on
//! the set of vertices to its left.

use super::prefixes::Prefixes;
use crate::bits::members;
use crate::{Graph, Stop};

/// The most vertices that [`best_order`] takes. Its table then fills 512 MB.
pub const MAX_VERTICES: usize = 26;

/// The number of subsets between two looks at the clock, which take about a millisecond.
const CLOCK_PERIOD: usize = 1 << 15;

/// The cost given to a prefix that no allowed order has. It exceeds the cost of any order, and
/// adding such a cost to it does not overflow.
const FORBIDDEN: i64 = 1 << 62;

/// An optimal order among those that obey the rules, or `None` if `stop` fell due first.
pub fn best_order(graph: &Graph, stop: &Stop) -> Option<Vec<u32>> {
    let n = graph.n();
    assert!(n <= MAX_VERTICES);
    if stop.is_due() {
        return None;
    }
    let towards = WeightTowards::new(graph);
    let everything = (1 << n) - 1;
    let joining = |v, set| towards.get(v, everything) - 2 * towards.get(v, set);

    let prefixes = graph.rules().map(Prefixes::new);
    let endings = |set| members(prefixes.as_ref().map_or(set, |prefixes| prefixes.endings(set)));
    let is_plain = !graph.has_lengths() && prefixes.is_none();

    let mut best = vec![0_i64; 1 << n];
    // The cost of the prefix `set` if it ends in `v`, by the edges that pass over each vertex.
    let ending_in = |best: &[i64], set: usize, cut: i64, v: usize| {
        best[set ^ 1 << v] + graph.length(v) * (cut - towards.get(v, everything ^ set))
    };
    let mut cut = 0;
    for set in 1..=everything {
        if set % CLOCK_PERIOD == 0 && stop.is_due() {
            return None;
        }
        // Counting up clears the trailing ones of the last set, and then sets one bit.
        let entering = set.trailing_zeros() as usize;
        for v in 0..entering {
            cut -= joining(v, (set - 1) >> v << v);
        }
        cut += joining(entering, set);
        best[set] = if !is_plain {
            endings(set).fold(FORBIDDEN, |least, v| least.min(ending_in(&best, set, cut, v)))
        } else {
            // Counting the edges at their ends too adds a constant, and is quicker.
            cut + members(set).fold(i64::MAX, |least, v| least.min(best[set ^ 1 << v]))
        };
    }

    let mut order = Vec::with_capacity(n);
    let mut set = everything;
    while set != 0 {
        let cut: i64 = members(set).map(|v| towards.get(v, everything ^ set)).sum();
        let last = endings(set).min_by_key(|&v| match is_plain {
            false => ending_in(&best, set, cut, v),
            true => best[set ^ 1 << v],
        })?;
        order.push(last as u32);
        set ^= 1 << last;
    }
    // The order is mirrored so far, which matters only to rules.
    Some(graph.rules().map(|rules| rules.oriented(&order)).unwrap_or(order))
}

/// The weight between a vertex and a set, from one table for each half of the set's bits.
struct WeightTowards {
    half: usize,
    tables: Vec<i64>,
}

impl WeightTowards {
    fn new(graph: &Graph) -> Self {
        let half = graph.n().div_ceil(2);
        let mut tables = vec![0; (2 * graph.n()) << half];
        for v in 0..graph.n() {
            for half_edge in graph.half_edges(v) {
                let (side, bit) = (half_edge.head as usize / half, half_edge.head as usize % half);
                tables[(2 * v + side) << half | 1 << bit] = half_edge.weight;
            }
        }
        for table in tables.chunks_mut(1 << half) {
            for set in 1..table.len() {
                let rest = set & (set - 1);
                table[set] = table[rest] + table[set ^ rest];
            }
        }
        Self { half, tables }
    }

    fn get(&self, v: usize, set: usize) -> i64 {
        let (low, high) = (set & ((1 << self.half) - 1), set >> self.half);
        self.tables[(2 * v) << self.half | low] + self.tables[(2 * v + 1) << self.half | high]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{all_orders, optimum, random_layout};

    #[test]
    fn matches_brute_force() {
        let mut rng = fastrand::Rng::with_seed(2);
        for _ in 0..200 {
            let graph = random_layout(rng.usize(1..8), &mut rng);
            let least = all_orders(graph.n()).iter().map(|order| graph.cost(order)).min();
            assert_eq!(Some(optimum(&graph)), least);
        }
    }

    #[test]
    fn gives_up_when_stopped() {
        let graph = random_layout(12, &mut fastrand::Rng::with_seed(3));
        assert_eq!(best_order(&graph, &Stop::after(0.0)), None);
    }
}
