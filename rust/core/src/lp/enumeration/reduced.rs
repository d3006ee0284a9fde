//! What each place of a vertex adds to a dual bound.
//!
//! The set `S` of vertices to the left of `j` decides all triples with the middle `j`. Give such a
//! triple the *price* `c − Aᵀy`: its cost, less the multipliers of the inequalities that it occurs
//! in before lifting. The *reduced cost* of `j` after `S` is the sum of the prices from `S` to the
//! other side, plus the overload that the bound has given up for the layer. Then:
//!
//! - An order costs at least the bound plus the reduced costs of all its vertices.
//! - No reduced cost is negative, since the lifted paths cross each cut that their ends do.

use bytemuck::{Pod, Zeroable};

use crate::lp::cuts::Cut;
use crate::lp::model::Subproblem;
use crate::problem::{Triple, Vertex};

/// The most bits of the sum of all prices, so that reduced costs and their sums fit an `i32`.
const CAPACITY: u32 = 29;

pub const LANES: usize = 8;

/// The values of some consecutive layers.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C, align(32))]
pub struct Lanes(pub [i32; LANES]);

/// A dual solution of the relaxation of all orders, in fixed point with `places` binary places.
pub struct Multipliers<'a> {
    pub places: u32,
    /// The rows that have a multiplier, each with it.
    pub rows: Vec<(&'a Cut, i64)>,
    /// The reduced cost of each variable.
    pub reduced_costs: &'a [i64],
    /// The bound, after any overload has been taken off.
    pub value: i128,
}

impl Multipliers<'_> {
    /// What the bound lacks to the dearest cost below `cutoff`.
    pub fn gap(&self, cutoff: i64) -> f64 {
        (cutoff - 1) as f64 - self.value as f64 / f64::from(1 << self.places)
    }
}

/// The prices of all triples. They are rounded down, and so is every reduced cost.
pub struct ReducedCosts {
    n: usize,
    /// The [`Lanes`] that hold one value for each layer.
    width: usize,
    /// For each ordered pair of ends, the price in each layer.
    prices: Vec<Lanes>,
    /// For each vertex, the sum of its prices in each layer.
    totals: Vec<Lanes>,
    overloads: Vec<Lanes>,
    value: i128,
    places: u32,
    /// The binary places of the multipliers that the prices have dropped.
    dropped: u32,
}

impl ReducedCosts {
    /// `subproblem` must have no triples fixed.
    pub fn new(subproblem: &Subproblem, dual: &Multipliers) -> Self {
        let graph = subproblem.model.graph();
        let (n, width) = (graph.n(), graph.n().div_ceil(LANES));
        let mut this = Self {
            n,
            width,
            prices: bytemuck::zeroed_vec(n * n * width),
            totals: bytemuck::zeroed_vec(n * width),
            overloads: bytemuck::zeroed_vec(width),
            value: dual.value,
            places: dual.places,
            dropped: mass(subproblem, dual).ilog2().saturating_sub(CAPACITY - 2),
        };
        for &(cut, multiplier) in &dual.rows {
            for_each_lifted_term(cut, |triple, coefficient| {
                let price = -i128::from(multiplier) * i128::from(coefficient);
                this.add(triple, (price >> this.dropped) as i32);
            });
        }
        this.average_over_orbits(subproblem.orbits.generators());
        this.add_costs(subproblem, dual);
        for (totals, prices) in this.totals.chunks_mut(width).zip(this.prices.chunks(n * width)) {
            prices.chunks(width).for_each(|prices| add_multiple(totals, 1, prices));
        }
        this
    }

    /// The most that the reduced costs of an order add up to, if it costs less than `cutoff`.
    pub fn slack(&self, cutoff: i64) -> i32 {
        let slack = ((i128::from(cutoff - 1) << self.places) - self.value) >> self.dropped;
        slack.clamp(-1, 1 << CAPACITY) as i32
    }

    /// The reduced cost of each vertex at the left end.
    pub fn at_start(&self) -> &[Lanes] {
        &self.overloads
    }

    /// Turns the `reduced` costs after the vertices `placed` into those after `next` as well.
    #[inline(always)]
    pub fn advance(&self, reduced: &mut [Lanes], placed: impl Iterator<Item = usize>, next: usize) {
        let width = self.width;
        let prices = &self.prices[next * self.n * width..][..self.n * width];
        add_multiple(reduced, 1, &self.totals[next * width..]);
        for earlier in placed {
            add_multiple(reduced, -2, &prices[earlier * width..]);
        }
    }

    fn price(&mut self, Triple { middle, ends: [a, b] }: Triple) -> &mut i32 {
        let (pair, middle) = (usize::from(a) * self.n + usize::from(b), usize::from(middle));
        &mut self.prices[pair * self.width + middle / LANES].0[middle % LANES]
    }

    fn add(&mut self, triple: Triple, price: i32) {
        let Triple { middle, ends: [a, b] } = triple;
        *self.price(triple) += price;
        *self.price(Triple { middle, ends: [b, a] }) += price;
    }

    /// A row on the orbits of variables is the mean of its symmetric images.
    fn average_over_orbits(&mut self, generators: &[Vec<Vertex>]) {
        if generators.is_empty() {
            return;
        }
        let n = self.n;
        let index = |it: Triple| {
            (usize::from(it.ends[0]) * n + usize::from(it.ends[1])) * n + usize::from(it.middle)
        };
        let (mut is_seen, mut orbit) = (vec![false; n * n * n], Vec::new());
        let pairs = (0..n as Vertex).flat_map(|b| (0..b).map(move |a| (a, b)));
        for first in pairs.flat_map(|(a, b)| (0..n as Vertex).map(move |j| Triple::new(a, j, b))) {
            if *self.price(first) == 0 || std::mem::replace(&mut is_seen[index(first)], true) {
                continue;
            }
            orbit.clear();
            orbit.push(first);
            let (mut sum, mut visited) = (0, 0);
            while let Some(&triple) = orbit.get(visited) {
                (sum, visited) = (sum + *self.price(triple), visited + 1);
                let images = generators.iter().map(|map| triple.mapped(map).sorted());
                orbit
                    .extend(images.filter(|&it| !std::mem::replace(&mut is_seen[index(it)], true)));
            }
            let mean = sum.div_euclid(orbit.len() as i32);
            for &triple in &orbit {
                let change = mean - *self.price(triple);
                self.add(triple, change);
            }
        }
    }

    /// Adds the cost of each column to its price, and its share of any overload to its layer.
    fn add_costs(&mut self, Subproblem { model, orbits, .. }: &Subproblem, dual: &Multipliers) {
        let mut columns = vec![0; orbits.variables()];
        (0..model.columns() as u32).for_each(|it| columns[orbits.variable(it) as usize] += 1);
        for (column, cost) in model.costs().into_iter().enumerate() {
            let Some(triple) = model.triple(column) else { continue };
            self.add(triple, (cost << self.places >> self.dropped) as i32);
            let variable = orbits.variable(column as u32) as usize;
            let overload = (-dual.reduced_costs[variable].min(0)) >> self.dropped;
            let layer = usize::from(triple.middle);
            self.overloads[layer / LANES].0[layer % LANES] += overload as i32 / columns[variable];
        }
    }
}

/// Reports the terms of `cut` that are in its row. The others have moved to the right-hand side.
fn for_each_lifted_term(cut: &Cut, mut term: impl FnMut(Triple, i32)) {
    let mut paths = cut.paths();
    cut.inequality.for_each_term(|triple, coefficient| {
        if paths.next().expect("a path for each term").0 > 0 {
            term(triple, coefficient);
        }
    });
}

/// The sum of all costs, overloads and terms of multipliers, without their signs.
fn mass(subproblem: &Subproblem, dual: &Multipliers) -> i128 {
    let graph = subproblem.model.graph();
    let mut mass = i128::from(graph.total_weight() * graph.total_length()) << dual.places;
    mass += dual.reduced_costs.iter().map(|&cost| -i128::from(cost.min(0))).sum::<i128>();
    for &(cut, multiplier) in &dual.rows {
        let mut size = 0;
        cut.inequality.for_each_term(|_, coefficient| size += i64::from(coefficient.abs()));
        mass += i128::from(size) * i128::from(multiplier);
    }
    mass.max(1)
}

#[inline(always)]
fn add_multiple(sums: &mut [Lanes], factor: i32, values: &[Lanes]) {
    for (sums, values) in sums.iter_mut().zip(values) {
        sums.0 = std::array::from_fn(|lane| sums.0[lane] + factor * values.0[lane]);
    }
}
