//! A sweep over the tree of groups, from the root down: each child of a node is put back among its
//! siblings, and mirrored if that pays. No move breaks a group.
//!
//! The *field* of a vertex is its weight to the right of its group, less that to the left. It prices
//! all moves within the group. An edge is looked at only where its ends part, so a sweep takes time
//! in proportion to the edges and the sizes of the groups, up to a logarithm in a sparse graph.

use std::ops::Range;

use fastrand::Rng;
use smallvec::SmallVec;

use crate::problem::{Nesting, Rule, inverse};
use crate::{Graph, Stop};

/// The work between two looks at the clock.
const CLOCK_PERIOD: u64 = 1 << 20;

/// How a sweep chooses among moves.
#[derive(Clone, Copy)]
pub struct Climate {
    pub temperature: f64,
    /// The price of breaking a *before* rule, or a pin by one place.
    pub price: f64,
    /// The least gain of a move. A smaller one may be a rounding error.
    pub tolerance: f64,
    /// The most siblings that a child passes, unless it has more edges than that.
    pub reach: usize,
}

/// The pins and *before* rules of each vertex.
pub type SideRules = Vec<Vec<Rule>>;

/// A child of the node in hand.
#[derive(Default)]
struct Block {
    node: usize,
    /// Its places before the node's children moved.
    origin: Range<usize>,
    start: usize,
    length: f64,
    /// The sum of the fields of its vertices.
    balance: f64,
    /// The sum of the fields of its vertices, each times its offset from the block's centre.
    moment: f64,
    /// How many *before* rules within it are broken as it stands, and how many if it is mirrored.
    broken: [usize; 2],
    /// For each pinned vertex, its number within the block and its due place.
    pins: SmallVec<[[usize; 2]; 1]>,
}

impl Block {
    /// The part of the cost that depends on which way round the block is: as it stands, and mirrored.
    #[inline]
    fn orientations(&self, start: usize, moment: f64, price: f64) -> [f64; 2] {
        let mut broken = self.broken;
        for &[at, place] in &self.pins {
            broken[0] += place.abs_diff(start + at);
            broken[1] += place.abs_diff(start + self.origin.len() - 1 - at);
        }
        [price * broken[0] as f64 - moment, price * broken[1] as f64 + moment]
    }

    #[inline]
    fn best_orientation(&self, start: usize, moment: f64, price: f64) -> f64 {
        let [kept, mirrored] = self.orientations(start, moment, price);
        if kept < mirrored { kept } else { mirrored }
    }
}

/// What joins the moving block to a sibling.
#[derive(Clone, Copy, Default)]
struct Link {
    weight: f64,
    /// The weights times the offsets of their ends in the moving block, and in the sibling.
    moments: [f64; 2],
    /// The rules that put the moving block first, less those that put the sibling first.
    precedence: f64,
}

pub struct Sweep<'a> {
    graph: &'a Graph,
    nesting: &'a Nesting,
    side_rules: &'a SideRules,
    climate: Climate,
    rng: &'a mut Rng,
    stop: &'a Stop,
    order: &'a mut [u32],
    position: Vec<u32>,
    field: Vec<i64>,
    /// For each place of the node in hand, its block and its offset from that block's centre.
    seats: Vec<(usize, f64)>,
    blocks: Vec<Block>,
    /// The blocks from left to right, and the slot of each in that row.
    row: Vec<usize>,
    slots: Vec<usize>,
    links: Vec<Link>,
    next_look: u64,
    pub work: u64,
    pub has_moved: bool,
}

impl<'a> Sweep<'a> {
    /// A sweep that changes `order`, which must keep the groups.
    pub fn new(
        (graph, nesting, side_rules): (&'a Graph, &'a Nesting, &'a SideRules),
        order: &'a mut [u32],
        climate: Climate,
        rng: &'a mut Rng,
        stop: &'a Stop,
    ) -> Self {
        Self {
            graph,
            nesting,
            side_rules,
            climate,
            rng,
            stop,
            position: inverse(order),
            order,
            field: vec![0; graph.n()],
            seats: vec![(0, 0.0); graph.n()],
            blocks: Vec::new(),
            row: Vec::new(),
            slots: Vec::new(),
            links: Vec::new(),
            next_look: CLOCK_PERIOD,
            work: 500,
            has_moved: false,
        }
    }

    /// Visits every node. Returns `None` if it is stopped, and the order keeps the groups even then.
    pub fn run(&mut self) -> Option<()> {
        // The root is visited as an only child, since rules may favour its mirror image.
        let mut stack = vec![(0..1, false, 0..self.order.len())];
        while let Some((children, is_chain, places)) = stack.pop() {
            self.seat(children, places.start);
            // The largest child is only passed, so that a deep tree does not scan it over and over.
            let largest = (0..self.blocks.len()).max_by_key(|&at| self.blocks[at].origin.len())?;
            self.add_siblings_to_field(largest, &places)?;
            self.sum_up_blocks();
            for moving in 0..self.blocks.len() {
                let is_major = 2 * self.blocks[moving].origin.len() >= places.len();
                if !(is_chain || moving == largest && is_major) {
                    self.reinsert(moving, &places)?;
                }
            }
            self.write_order(&places);
            for block in self.blocks.iter().filter(|block| block.origin.len() > 1) {
                let (node, end) =
                    (&self.nesting.nodes[block.node], block.start + block.origin.len());
                stack.push((node.children.clone(), node.is_chain, block.start..end));
            }
            self.spend(150 + 60 * self.blocks.len() + 12 * places.len())?;
        }
        Some(())
    }

    fn spend(&mut self, work: usize) -> Option<()> {
        self.work += work as u64;
        if self.work < self.next_look {
            return Some(());
        }
        self.next_look = self.work + CLOCK_PERIOD;
        (!self.stop.is_due()).then_some(())
    }

    /// Makes a block of each of the `children`, which stand in a row from place `start` on.
    fn seat(&mut self, children: Range<usize>, mut start: usize) {
        let nodes = &self.nesting.nodes;
        self.row.clear();
        self.row.extend(children);
        self.row.sort_unstable_by_key(|&node| self.position[nodes[node].member as usize]);
        self.blocks.clear();
        for (at, slot) in self.row.iter_mut().enumerate() {
            let node = std::mem::replace(slot, at);
            let (origin, mut length) = (start..start + nodes[node].size, 0.0);
            for place in origin.clone() {
                let own = self.graph.length(self.order[place] as usize) as f64;
                self.seats[place] = (at, length + own / 2.0);
                length += own;
            }
            self.seats[origin.clone()].iter_mut().for_each(|seat| seat.1 -= length / 2.0);
            self.blocks.push(Block { node, origin, start, length, ..Block::default() });
            start += nodes[node].size;
        }
        self.slots.clone_from(&self.row);
    }

    fn add_siblings_to_field(&mut self, largest: usize, places: &Range<usize>) -> Option<()> {
        let skipped = self.blocks[largest].origin.clone();
        for from in (places.start..skipped.start).chain(skipped.end..places.end) {
            let (v, own) = (self.order[from] as usize, &self.blocks[self.seats[from].0].origin);
            let (field, mut sum) = (&mut self.field, 0);
            let around = [places.start..own.start, own.end..places.end];
            let work = edges(self.graph, self.order, &self.position, v, around, |u, to, weight| {
                let pull = if to > from { weight } else { -weight };
                sum += pull;
                field[u] -= if skipped.contains(&to) { pull } else { 0 };
            });
            self.field[v] += sum;
            self.spend(work)?;
        }
        Some(())
    }

    fn sum_up_blocks(&mut self) {
        for block in &mut self.blocks {
            for place in block.origin.clone() {
                let v = self.order[place];
                let field = self.field[v as usize] as f64;
                block.balance += field;
                block.moment += field * self.seats[place].1;
                for rule in &self.side_rules[v as usize] {
                    self.work += 10;
                    match *rule {
                        Rule::Pin(_, due) => block.pins.push([place - block.start, due as usize]),
                        Rule::Before(_, later) if later != v => {
                            let other = self.position[later as usize] as usize;
                            block.broken[usize::from(place < other)] +=
                                usize::from(block.origin.contains(&other));
                        }
                        _ => {}
                    }
                }
            }
        }
    }

    /// Puts a block back at a slot that is drawn from the Boltzmann distribution.
    fn reinsert(&mut self, moving: usize, places: &Range<usize>) -> Option<()> {
        let (slot, first) = (self.slots[moving], self.order[self.blocks[moving].origin.start]);
        let reach = self.climate.reach.max(self.graph.degree(first as usize));
        let window = slot.saturating_sub(reach)..self.row.len().min(slot + reach + 1);
        self.link(moving, places, &window)?;
        let mut best = (self.noise() - self.climate.tolerance, slot);
        self.scan(moving, 1.0, slot + 1..window.end, window.start, &mut best);
        self.scan(moving, -1.0, (window.start..slot).rev(), window.start, &mut best);
        if best.1 != slot {
            self.has_moved = true;
            self.shift(moving, best.1, window.start);
            self.turn_field(moving, slot, places)?;
        }
        self.spend(50 + 12 * window.len())
    }

    /// Sums what joins a block to each sibling in the slots of `window`.
    fn link(&mut self, moving: usize, places: &Range<usize>, window: &Range<usize>) -> Option<()> {
        self.links.clear();
        self.links.resize(window.len(), Link::default());
        let own = self.blocks[moving].origin.clone();
        for from in own.clone() {
            let (v, offset) = (self.order[from], self.seats[from].1);
            let (links, seats, slots) = (&mut self.links, &self.seats, &self.slots);
            let index = |to: usize| slots[seats[to].0].wrapping_sub(window.start);
            let around = [places.start..own.start, own.end..places.end];
            let add = |_, to: usize, weight: i64| {
                if let Some(link) = links.get_mut(index(to)) {
                    link.weight += weight as f64;
                    link.moments[0] += weight as f64 * offset;
                    link.moments[1] += weight as f64 * seats[to].1;
                }
            };
            let work = edges(self.graph, self.order, &self.position, v as usize, around, add);
            for rule in &self.side_rules[v as usize] {
                let &Rule::Before(first, second) = rule else { continue };
                let (other, sign) = if first == v { (second, 1.0) } else { (first, -1.0) };
                let to = self.position[other as usize] as usize;
                if places.contains(&to)
                    && let Some(link) = links.get_mut(index(to))
                {
                    link.precedence += sign;
                }
            }
            self.spend(2 * work + 10 * self.side_rules[v as usize].len())?;
        }
        Some(())
    }

    /// Prices the slots `ahead`, with each block the better way round, and keeps the `best` of them.
    /// The `step` is 1 to the right and −1 to the left, and the links begin at slot `first`.
    fn scan(
        &mut self,
        moving: usize,
        step: f64,
        ahead: impl Iterator<Item = usize>,
        first: usize,
        best: &mut (f64, usize),
    ) {
        let (own, Climate { price, temperature, .. }) = (&self.blocks[moving], self.climate);
        let (mut balance, mut moment, mut start) = (own.balance, own.moment, own.start);
        let mut change = -own.best_orientation(start, moment, price);
        for slot in ahead {
            let (passed, link) = (&self.blocks[self.row[slot]], self.links[slot - first]);
            let weight = step * link.weight;
            change += step
                * (own.length * (passed.balance + weight) - passed.length * (balance - weight)
                    + price * link.precedence);
            let passed_start = moved(passed.start, -step, own);
            let passed_moment = passed.moment + 2.0 * step * link.moments[1];
            change += passed.best_orientation(passed_start, passed_moment, price)
                - passed.best_orientation(passed.start, passed.moment, price);
            balance -= 2.0 * weight;
            moment -= 2.0 * step * link.moments[0];
            start = moved(start, step, passed);
            let value = change + own.best_orientation(start, moment, price);
            if value + temperature * MIN_NOISE < best.0 {
                let value = value + gumbel(temperature, self.rng);
                *best = if value < best.0 { (value, slot) } else { *best };
                self.work += 20;
            }
        }
    }

    /// Moves a block to the slot `target`; those that it passes close up.
    fn shift(&mut self, moving: usize, target: usize, first: usize) {
        let mut own = std::mem::take(&mut self.blocks[moving]);
        let mut slot = self.slots[moving];
        let step = if target > slot { 1.0 } else { -1.0 };
        while slot != target {
            let next = slot.wrapping_add_signed(step as isize);
            let (passed, link) = (&mut self.blocks[self.row[next]], self.links[next - first]);
            own.balance -= 2.0 * step * link.weight;
            passed.balance += 2.0 * step * link.weight;
            own.moment -= 2.0 * step * link.moments[0];
            passed.moment += 2.0 * step * link.moments[1];
            own.start = moved(own.start, step, passed);
            passed.start = moved(passed.start, -step, &own);
            self.slots[self.row[next]] = slot;
            self.row.swap(slot, next);
            slot = next;
        }
        (self.blocks[moving], self.slots[moving]) = (own, target);
    }

    /// Turns the edges round between a block and those that it has passed since the slot `source`.
    fn turn_field(&mut self, moving: usize, source: usize, places: &Range<usize>) -> Option<()> {
        let (own, target) = (self.blocks[moving].origin.clone(), self.slots[moving]);
        let (passed, step) = match target > source {
            true => (source..target, 2),
            false => (target + 1..source + 1, -2),
        };
        for from in own.clone() {
            let (v, mut sum) = (self.order[from] as usize, 0);
            let around = [places.start..own.start, own.end..places.end];
            let work = edges(self.graph, self.order, &self.position, v, around, |u, to, weight| {
                if passed.contains(&self.slots[self.seats[to].0]) {
                    sum += step * weight;
                    self.field[u] += step * weight;
                }
            });
            self.field[v] -= sum;
            self.spend(work)?;
        }
        Some(())
    }

    /// Draws which way round each block goes, and writes the row of blocks into the order.
    fn write_order(&mut self, places: &Range<usize>) {
        let Climate { price, temperature, tolerance, .. } = self.climate;
        let before = self.order[places.clone()].to_vec();
        for block in &self.blocks {
            let (from, size) = (block.origin.start - places.start, block.origin.len());
            let vertices = &mut self.order[block.start..block.start + size];
            vertices.copy_from_slice(&before[from..from + size]);
            let [kept, mirrored] = block.orientations(block.start, block.moment, price);
            let mut noise = || gumbel(temperature, self.rng);
            if size > 1 && mirrored + noise() + tolerance < kept + noise() {
                vertices.reverse();
                self.has_moved = true;
            }
        }
        places.clone().for_each(|place| self.position[self.order[place] as usize] = place as u32);
    }

    fn noise(&mut self) -> f64 {
        gumbel(self.climate.temperature, self.rng)
    }
}

/// The noise below which [`gumbel`] hardly ever falls, in units of the temperature.
const MIN_NOISE: f64 = -8.0;

/// Gumbel noise: the least of `cost + noise` is a Boltzmann draw.
fn gumbel(temperature: f64, rng: &mut Rng) -> f64 {
    if temperature == 0.0 {
        return 0.0;
    }
    temperature * f64::from((-rng.f32().max(1e-9).ln()).ln())
}

/// The place that `start` becomes by passing `block` in the direction of `step`.
#[inline]
fn moved(start: usize, step: f64, block: &Block) -> usize {
    if step > 0.0 { start + block.origin.len() } else { start - block.origin.len() }
}

/// Calls `visit` with the other end, its place and the weight of each edge from `v` into two ranges
/// of `places`. A weight may be 0. Returns the work spent.
#[inline]
fn edges(
    graph: &Graph,
    order: &[u32],
    position: &[u32],
    v: usize,
    places: [Range<usize>; 2],
    mut visit: impl FnMut(usize, usize, i64),
) -> usize {
    if let Some(row) = graph.matrix().map(|matrix| matrix.row(v)) {
        for to in places.iter().cloned().flatten() {
            visit(order[to] as usize, to, row[order[to] as usize]);
        }
        return 20 + 3 * (places[0].len() + places[1].len());
    }
    graph.for_each_weight(v, |u, weight| {
        let to = position[u] as usize;
        if places[0].contains(&to) || places[1].contains(&to) {
            visit(u, to, weight);
        }
    });
    20 + 3 * graph.degree(v)
}
