//! Dynamic programming over the prefixes that the reduced costs allow.
//!
//! The reduced costs of an order below the cutoff add up to no more than the *slack*, which is what
//! the bound lacks. So the order has a vertex with at most half of the slack on either side. Both
//! sides are prefixes, one of them of the mirrored order, and few prefixes cost so little.

use multiversion::multiversion;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::reduced::{LANES, Lanes, ReducedCosts};
use super::sets::{MAX_VERTICES, Set, Twins, members};
use crate::lp::model::Subproblem;
use crate::{Graph, Stop};

pub enum Outcome {
    /// No order costs less than the cutoff.
    NoneBelow,
    /// An optimal order, which costs less than the cutoff.
    Optimal(Vec<u32>),
    /// There are too many prefixes, or time is up.
    Abandoned,
}

/// The most prefixes to make.
#[derive(Clone, Copy)]
pub struct Limits {
    pub total: usize,
    /// The most prefixes of one size.
    pub level: usize,
}

/// A set of vertices at the left end. Its two costs may be those of different orders of the set.
#[derive(Clone, Copy)]
struct Prefix {
    set: Set,
    /// The weight of the edges that leave the set.
    cut: i64,
    /// The least cost of the edges that pass over its vertices.
    cost: i64,
    /// The least sum of its vertices' reduced costs.
    reduced: i32,
    /// The prefix that `cost` was reached from.
    parent: u32,
}

struct Table<'a> {
    graph: &'a Graph,
    twins: Twins,
    /// All prefixes so far, by rising size.
    prefixes: Vec<Prefix>,
    /// For each size, the place of each set among the prefixes.
    places: Vec<FxHashMap<Set, u32>>,
    /// The cost that a whole order must beat, without the base cost.
    least_cost: i64,
    /// The best order so far: a prefix, a vertex, and the prefix of the mirrored order.
    best: Option<(usize, usize, usize)>,
}

/// Looks for the best order below `cutoff`, and returns how many prefixes it made.
pub fn enumerate(
    subproblem: &Subproblem,
    costs: &ReducedCosts,
    cutoff: i64,
    limits: Limits,
    stop: &Stop,
) -> (Outcome, usize) {
    let graph = subproblem.model.graph();
    let mut table = Table {
        graph,
        twins: Twins::new(subproblem.orbits.generators()),
        prefixes: vec![Prefix { set: 0, cut: 0, cost: 0, reduced: 0, parent: 0 }],
        places: vec![FxHashMap::from_iter([(0, 0)])],
        least_cost: cutoff - graph.base_cost(),
        best: None,
    };
    let outcome = match fill(&mut table, costs, costs.slack(cutoff), limits, stop) {
        true => table.best_order().map_or(Outcome::NoneBelow, Outcome::Optimal),
        false => Outcome::Abandoned,
    };
    (outcome, table.prefixes.len())
}

/// Extends the prefixes of each size in turn, and returns whether all were reached.
#[multiversion(targets("x86_64+avx2+bmi1+bmi2+popcnt"))]
fn fill(table: &mut Table, costs: &ReducedCosts, slack: i32, limits: Limits, stop: &Stop) -> bool {
    let (n, width) = (table.graph.n(), costs.at_start().len());
    let everything = Set::MAX >> (MAX_VERTICES - n);
    // The reduced costs of all vertices after each prefix of this size, and of the size before.
    let (mut reduced, mut earlier) = (costs.at_start().to_vec(), Vec::new());
    let mut level = 0..1;
    for size in 0..n {
        table.places.push(FxHashMap::with_capacity_and_hasher(2 * level.len(), FxBuildHasher));
        for (at, reduced) in level.clone().zip(reduced.chunks(width)) {
            let prefix = table.prefixes[at];
            let next = table.twins.next(everything ^ prefix.set);
            let within = |limit| at_most(reduced, limit - prefix.reduced) & next;
            // A side that is no larger than this prefix is in the table, with its final cost.
            if n - 1 - size <= size {
                for v in members(within(slack)) {
                    table.join(at, v, everything);
                }
            }
            for v in members(within(slack / 2)) {
                table.extend(at, v, reduced[v / LANES].0[v % LANES].max(0));
            }
            if table.prefixes.len() > limits.total.min(level.end + limits.level) {
                return false;
            }
        }
        if stop.is_due() {
            return false;
        }
        std::mem::swap(&mut reduced, &mut earlier);
        reduced.clear();
        for prefix in &table.prefixes[level.end..] {
            let (parent, start) = (prefix.parent as usize, reduced.len());
            reduced.extend_from_slice(&earlier[(parent - level.start) * width..][..width]);
            let placed = table.prefixes[parent].set;
            let next = (prefix.set ^ placed).trailing_zeros() as usize;
            costs.advance(&mut reduced[start..], members(placed), next);
        }
        level = level.end..table.prefixes.len();
    }
    true
}

impl Table<'_> {
    /// The cost and the cut of the prefix `at` with `v` after it.
    #[inline(always)]
    fn followed_by(&self, at: usize, v: usize) -> (i64, i64) {
        let Prefix { set, cut, cost, .. } = self.prefixes[at];
        let (mut inward, mut all) = (0, 0);
        for edge in self.graph.half_edges(v) {
            inward += (set >> edge.head & 1) as i64 * edge.weight;
            all += edge.weight;
        }
        (cost + self.graph.length(v) * (cut - inward), cut + all - 2 * inward)
    }

    /// Puts `v`, which has the `reduced` cost there, after the prefix `at`.
    #[inline(always)]
    fn extend(&mut self, at: usize, v: usize, reduced: i32) {
        let (cost, cut) = self.followed_by(at, v);
        let (set, reduced) = (self.prefixes[at].set | 1 << v, self.prefixes[at].reduced + reduced);
        let count = self.prefixes.len() as u32;
        let places = self.places.last_mut().expect("a size");
        match self.prefixes.get_mut(*places.entry(set).or_insert(count) as usize) {
            None => self.prefixes.push(Prefix { set, cut, cost, reduced, parent: at as u32 }),
            Some(known) => {
                known.reduced = known.reduced.min(reduced);
                if cost < known.cost {
                    (known.cost, known.parent) = (cost, at as u32);
                }
            }
        }
    }

    /// Tries the order that has `v` between the prefix `at` and all other vertices.
    #[inline(always)]
    fn join(&mut self, at: usize, v: usize, everything: Set) {
        let others = self.twins.standard(everything ^ self.prefixes[at].set ^ 1 << v);
        if let Some(&rest) = self.places[others.count_ones() as usize].get(&others) {
            let cost = self.followed_by(at, v).0 + self.prefixes[rest as usize].cost;
            if cost < self.least_cost {
                (self.least_cost, self.best) = (cost, Some((at, v, rest as usize)));
            }
        }
    }

    fn best_order(&self) -> Option<Vec<u32>> {
        let outwards = |mut at: usize| {
            std::iter::from_fn(move || {
                let prefix = Some(self.prefixes[at]).filter(|prefix| prefix.set != 0)?;
                at = prefix.parent as usize;
                Some((prefix.set ^ self.prefixes[at].set).trailing_zeros())
            })
        };
        let (left, middle, right) = self.best?;
        let mut order: Vec<_> = outwards(left).collect();
        order.reverse();
        order.push(middle as u32);
        order.extend(outwards(right));
        self.twins.rename(&mut order);
        Some(order)
    }
}

/// The vertices whose value is no more than `limit`.
#[inline(always)]
fn at_most(values: &[Lanes], limit: i32) -> Set {
    let bits = |lanes: &Lanes| {
        (0..LANES).fold(0_u32, |bits, lane| bits | u32::from(lanes.0[lane] <= limit) << lane)
    };
    values.iter().rev().fold(0, |set, lanes| set << LANES | Set::from(bits(lanes)))
}
