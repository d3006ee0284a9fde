//! The least value of the form, by a recursion from the root (Bar-Yehuda, Even, Feldman and Naor,
//! 2001) with pruning.
//!
//! Once the signs above a node are fixed, they act on the signs of its subtree as a linear *field*.
//! A subtree costs at least its *floor*: its optimum without a field, less the sum of the field's
//! magnitudes. The checker repeats this recursion step by step, so the two must count alike.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use multiversion::multiversion;

use super::form::Form;
use super::tree::Node;
use crate::Stop;

/// The greatest height of a tree for the recursion, which keeps its stack far below a thread's.
pub const MAX_HEIGHT: usize = 1000;

/// A trial takes one step, and one more for this many entries of a field that it computes.
const ENTRIES_PER_STEP: usize = 1024;

/// A limit above every value.
const UNLIMITED: i128 = 1 << 100;

/// The allowance of steps or of time has run out.
pub struct Exhausted;

pub struct Recursion<'a> {
    form: &'a Form,
    /// Each subtree's optimum without a field. It must be known for all nodes below the one in hand.
    alone: &'a [i64],
    /// The steps of the checker so far, and their limit.
    pub steps: u64,
    max_steps: u64,
    /// About the nanoseconds so far, and their limit.
    pub work: u64,
    max_work: u64,
    /// Fields that are not in use.
    spare: Vec<Vec<i64>>,
    stop: &'a Stop,
}

/// A value, and the order of the node's children that gives it, four bits a child from the last on.
type Outcome = Result<(i128, u64), Exhausted>;

impl<'a> Recursion<'a> {
    pub fn new(form: &'a Form, alone: &'a [i64], limits: [u64; 2], stop: &'a Stop) -> Self {
        let [max_steps, max_work] = limits;
        Self { form, alone, steps: 0, max_steps, work: 0, max_work, spare: Vec::new(), stop }
    }

    /// The optimum of the subtree at node `at` without a field.
    pub fn optimum(&mut self, at: usize) -> Result<i64, Exhausted> {
        let field = vec![0; self.form.tree.nodes[at].signs.len()];
        Ok(self.least(at, &field, UNLIMITED)?.0 as i64)
    }

    /// The signs of a best order. Each node is solved once more, in the field of those above it.
    pub fn best_signs(&mut self) -> Result<Vec<i64>, Exhausted> {
        let Form { tree, .. } = self.form;
        let (mut signs, mut field) = (vec![0; tree.sign_count()], vec![0; tree.sign_count()]);
        for (at, node) in tree.nodes.iter().enumerate().filter(|it| !it.1.children.is_empty()) {
            let own_field = field[node.signs.clone()].to_vec();
            let (order, mut later) = (self.least(at, &own_field, UNLIMITED)?.1, 0);
            let count = node.children.len();
            for child in (0..count).map(|place| (order >> (4 * place) & 15) as usize) {
                later |= 1 << child;
                let earlier = (1 << count) - 1 - later;
                for (sign, value) in members(earlier).map(|other| node.sign(other, child)) {
                    signs[sign] = value;
                }
                let under = tree.nodes[node.children[child]].signs.clone();
                field[under].copy_from_slice(&self.field_under(node, &own_field, earlier, child));
            }
        }
        Ok(signs)
    }

    /// The least value of the subtree at node `at` in `field`, or `limit` if that is no higher.
    fn least(&mut self, at: usize, field: &[i64], limit: i128) -> Outcome {
        let node = &self.form.tree.nodes[at];
        match node.children.len() {
            0 => Ok((0, 0)),
            2 => self.least_of_two(node, field, limit),
            _ => self.least_of_many(node, field, limit),
        }
    }

    fn least_of_two(&mut self, node: &Node, field: &[i64], limit: i128) -> Outcome {
        let (own, couplings) = (field[0], &self.form.couplings[node.signs.start]);
        let first = if own > 0 { -1 } else { 1 };
        let signs: &[i64] = match [node.must_precede(0, 1), node.must_precede(1, 0)] {
            [true, _] => &[1],
            [_, true] => &[-1],
            // The other sign cannot pay if its field outweighs all of its couplings.
            _ if own.abs() >= magnitude(couplings) => &[first],
            _ => &[first, -first],
        };
        let split = self.form.tree.nodes[node.children[0]].signs.len();
        let (mut best, mut inner) = ((limit, 0), self.spare.pop().unwrap_or_default());
        for &sign in signs {
            self.spend(couplings.len())?;
            inner.clear();
            inner.extend_from_slice(&field[1..]);
            add_signed(&mut inner, couplings, sign);
            let fields: [&[i64]; 2] = inner.split_at(split).into();
            let floors = [0, 1].map(|child| self.floor(node.children[child], fields[child]));
            let mut value = i128::from(sign * own) + floors[0] + floors[1];
            for child in 0..2 {
                if value < best.0 {
                    let (at, room) = (node.children[child], best.0 - value);
                    value += self.above_floor(at, fields[child], floors[child], room)?;
                }
            }
            if value < best.0 {
                best = (value, if sign > 0 { 0x01 } else { 0x10 });
            }
        }
        self.spare.push(inner);
        Ok(best)
    }

    /// Places the children from the left, by A* over the sets of those placed. A child counts at its
    /// floor until the search reaches it.
    #[inline(never)]
    fn least_of_many(&mut self, node: &Node, field: &[i64], limit: i128) -> Outcome {
        let count = node.children.len();
        let (all, placings) = ((1 << count) - 1, self.placings(node, field)?);
        let may_follow = |set: usize| {
            members(all - set).filter(move |&child| node.earlier[child] as usize & !set == 0)
        };
        let (mut rest, mut is_reached) = (vec![0; all + 1], vec![false; all + 1]);
        let onward = |rest: &[i128], set: usize, child: usize| {
            i128::from(placings[set * count + child]) + rest[set | 1 << child]
        };
        for set in (0..all).rev() {
            let least = may_follow(set).map(|child| onward(&rest, set, child)).min();
            rest[set] = least.unwrap_or(UNLIMITED);
        }
        // An estimate, the children placed, one that is still at its floor or `count`, and the order.
        let mut queue = BinaryHeap::from([Reverse((rest[0], 0, count, 0))]);
        while let Some(Reverse((estimate, set, child, order))) = queue.pop() {
            if estimate >= limit {
                break;
            } else if child < count {
                if !is_reached[set | 1 << child] {
                    let (at, inner) =
                        (node.children[child], self.field_under(node, field, set, child));
                    let more =
                        self.above_floor(at, &inner, self.floor(at, &inner), limit - estimate)?;
                    let order = order << 4 | child as u64;
                    queue.push(Reverse((estimate + more, set | 1 << child, count, order)));
                }
            } else if set == all {
                return Ok((estimate, order));
            } else if !std::mem::replace(&mut is_reached[set], true) {
                queue.extend(may_follow(set).map(|child| {
                    Reverse((estimate - rest[set] + onward(&rest, set, child), set, child, order))
                }));
            }
        }
        Ok((limit, 0))
    }

    /// For each set of children and each other child, the least that placing it next adds: for the
    /// edges that pass over it, for its signs with those placed, and for its floor.
    fn placings(&mut self, node: &Node, field: &[i64]) -> Result<Vec<i64>, Exhausted> {
        let (Form { tree, across, .. }, count) = (self.form, node.children.len());
        let mut placings = vec![0; count << count];
        let mut cuts = vec![0; 1 << count];
        for set in 0..1 << count {
            for child in members((1 << count) - 1 - set) {
                let at = node.children[child];
                self.spend(count * tree.nodes[at].signs.len())?;
                let (mut weights, mut own) = ([0; 2], 0);
                for other in (0..count).filter(|&other| other != child) {
                    let ((sign, value), is_placed) = (node.sign(other, child), set >> other & 1);
                    weights[is_placed] += across[sign];
                    own += is_placed as i64 * value * field[sign - node.signs.start];
                }
                let passing = cuts[set] - weights[1];
                cuts[set | 1 << child] = passing + weights[0];
                let floor = self.floor(at, &self.field_under(node, field, set, child)) as i64;
                placings[set * count + child] = 2 * tree.nodes[at].length * passing + own + floor;
            }
        }
        Ok(placings)
    }

    /// The field on the signs under `child` of `node`, if the siblings in `earlier` precede it.
    fn field_under(&self, node: &Node, field: &[i64], earlier: usize, child: usize) -> Vec<i64> {
        let under = &self.form.tree.nodes[node.children[child]].signs;
        let mut inner = field[under.start - node.signs.start..][..under.len()].to_vec();
        for other in (0..node.children.len()).filter(|&other| other != child && !under.is_empty()) {
            let side = if earlier >> other & 1 == 1 { 1 } else { -1 };
            let couplings = self.form.couplings_under(node, child, other);
            add_signed(&mut inner, couplings, side * node.sign(other, child).1);
        }
        inner
    }

    fn floor(&self, at: usize, field: &[i64]) -> i128 {
        i128::from(self.alone[at]) - i128::from(magnitude(field))
    }

    /// By how much the subtree at node `at` exceeds its `floor` in `field`, up to `room`.
    fn above_floor(
        &mut self,
        at: usize,
        field: &[i64],
        floor: i128,
        room: i128,
    ) -> Result<i128, Exhausted> {
        let has_no_field = floor == i128::from(self.alone[at]);
        Ok(if has_no_field { 0 } else { self.least(at, field, floor + room)?.0 - floor })
    }

    /// Counts a trial that computes this many `entries` of a field.
    fn spend(&mut self, entries: usize) -> Result<(), Exhausted> {
        let before = self.work;
        self.steps += 1 + (entries / ENTRIES_PER_STEP) as u64;
        self.work += 40 + entries as u64 / 2;
        let is_due = before >> 20 != self.work >> 20 && self.stop.is_due();
        match is_due || self.steps > self.max_steps || self.work > self.max_work {
            true => Err(Exhausted),
            false => Ok(()),
        }
    }
}

fn members(set: usize) -> impl Iterator<Item = usize> {
    let without_lowest = |&rest: &usize| Some(rest & rest.wrapping_sub(1));
    let rests = std::iter::successors(Some(set), without_lowest).take_while(|&rest| rest != 0);
    rests.map(|rest| rest.trailing_zeros() as usize)
}

#[multiversion(targets("x86_64+avx512f+avx512vl+avx2+fma", "x86_64+avx2+fma"))]
fn magnitude(entries: &[i64]) -> i64 {
    let mut sum = 0;
    for entry in entries {
        sum += entry.abs();
    }
    sum
}

#[multiversion(targets("x86_64+avx512f+avx512vl+avx2+fma", "x86_64+avx2+fma"))]
fn add_signed(sums: &mut [i64], terms: &[i64], sign: i64) {
    for (sum, &term) in sums.iter_mut().zip(terms) {
        *sum += if sign > 0 { term } else { -term };
    }
}
