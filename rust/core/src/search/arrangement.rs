//! An order under change, with the sums that price moving a vertex by one place in constant time.

use super::level::Level;
use crate::problem::{HalfEdge, inverse};

#[derive(Clone, Copy)]
pub struct Slot {
    pub vertex: u32,
    pub size: i32,
    /// The weight of the vertex's edges to the right, less that to the left.
    pub balance: i64,
}

pub struct Arrangement<'a> {
    pub level: &'a Level,
    pub slots: Vec<Slot>,
    pub position: Vec<u32>,
    /// The weight between each vertex and the selected one, if the level has no matrix.
    scattered: Vec<i64>,
}

impl<'a> Arrangement<'a> {
    /// The arrangement of `level` in `order`, or in its mirror image if that suits the rules
    /// better.
    pub fn new(level: &'a Level, order: &[u32]) -> Self {
        let oriented = level.graph.rules().map(|rules| rules.oriented(order));
        let order = oriented.as_deref().unwrap_or(order);
        let position = inverse(order);
        let slot = |&vertex: &u32| {
            let v = vertex as usize;
            let side = |u: u32| if position[u as usize] > position[v] { 1 } else { -1 };
            let inner: i64 =
                level.graph.half_edges(v).iter().map(|half| side(half.head) * half.weight).sum();
            let balance = inner + level.pulls[v];
            Slot { vertex, size: level.sizes[v] as i32, balance }
        };
        let slots = order.iter().map(slot).collect();
        Self { level, slots, position, scattered: vec![0; order.len()] }
    }

    pub fn order(&self) -> Vec<u32> {
        self.slots.iter().map(|slot| slot.vertex).collect()
    }

    /// Makes `v` the selected vertex, whose weights [`Self::weight_to`] gives. Returns the number
    /// of edges visited for that.
    pub fn select(&mut self, v: usize) -> usize {
        for half in edges_to_scatter(self.level, v) {
            self.scattered[half.head as usize] = half.weight;
        }
        edges_to_scatter(self.level, v).len()
    }

    /// The weight between each vertex and the selected one, `v`.
    pub fn weight_to(&self, v: usize) -> &[i64] {
        row(self.level, v).unwrap_or(&self.scattered)
    }

    /// Moves the selected vertex to position `to`; those that it passes close up.
    pub fn insert(&mut self, v: usize, to: usize) {
        let mut at = self.position[v] as usize;
        let mut moving = self.slots[at];
        let step = if to > at { 1 } else { -1 };
        let weight_to = row(self.level, v).unwrap_or(&self.scattered);
        while at != to {
            let next = at.wrapping_add_signed(step);
            let mut passed = self.slots[next];
            let flip = 2 * step as i64 * weight_to[passed.vertex as usize];
            moving.balance -= flip;
            passed.balance += flip;
            self.slots[at] = passed;
            self.position[passed.vertex as usize] = at as u32;
            at = next;
        }
        self.slots[to] = moving;
        self.position[v] = to as u32;
        for half in edges_to_scatter(self.level, v) {
            self.scattered[half.head as usize] = 0;
        }
    }
}

fn row(level: &Level, v: usize) -> Option<&[i64]> {
    level.matrix.get(v * level.n()..(v + 1) * level.n())
}

fn edges_to_scatter(level: &Level, v: usize) -> &[HalfEdge] {
    if level.matrix.is_empty() { level.graph.half_edges(v) } else { &[] }
}
