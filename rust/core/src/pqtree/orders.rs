//! Enumeration: an odometer with one wheel for each inner node.

use std::iter::FusedIterator;
use std::ops::Range;

use super::arena::{Arena, Kind};

/// An inner node names the slots that hold its children.
#[derive(Clone, Debug)]
pub enum Shape {
    Leaf(u32),
    P(Range<usize>),
    Q(Range<usize>),
}

/// An iterator over the orders that a [`PqTree`](super::PqTree) had when the iterator was made.
#[derive(Clone, Debug, Default)]
pub struct Orders {
    /// The nodes in breadth-first order. Empty once no order is left.
    shapes: Vec<Shape>,
    /// Indices into `shapes`. A wheel is at its start when its slots ascend.
    slots: Vec<u32>,
}

impl Orders {
    pub(super) fn new(arena: &Arena) -> Self {
        let mut end = 1;
        let shape = |node| {
            let children = end..end + arena.child_count(node) as usize;
            end = children.end;
            match arena.kind(node) {
                Kind::Leaf => Shape::Leaf(node),
                Kind::P => Shape::P(children),
                Kind::Q => Shape::Q(children),
            }
        };
        let shapes: Vec<_> = arena.breadth_first().into_iter().map(shape).collect();
        Self { slots: (0..shapes.len() as u32).collect(), shapes }
    }

    /// The nodes in breadth-first order. At the start, slots are indices into that list.
    pub(crate) fn into_shapes(self) -> Vec<Shape> {
        self.shapes
    }

    /// The leaves from left to right.
    fn frontier(&self) -> Vec<u32> {
        let (mut order, mut stack) = (Vec::new(), vec![0]);
        while let Some(node) = stack.pop() {
            match self.shapes[node as usize].clone() {
                Shape::Leaf(column) => order.push(column),
                Shape::P(range) | Shape::Q(range) => stack.extend(self.slots[range].iter().rev()),
            }
        }
        order
    }

    /// Turns wheels until one does not come back to its start, and tells whether there was one.
    fn advance(&mut self) -> bool {
        self.shapes.iter().cloned().any(|shape| match shape {
            Shape::Leaf(_) => false,
            Shape::P(range) => next_permutation(&mut self.slots[range]),
            Shape::Q(range) => {
                let children = &mut self.slots[range];
                children.reverse();
                children[0] > children[1]
            }
        })
    }
}

impl Iterator for Orders {
    type Item = Vec<u32>;

    fn next(&mut self) -> Option<Vec<u32>> {
        if self.shapes.is_empty() {
            return None;
        }
        let order = self.frontier();
        if !self.advance() {
            self.shapes.clear();
        }
        Some(order)
    }
}

impl FusedIterator for Orders {}

/// Steps to the lexicographic successor. The last one wraps round to the first and gives `false`.
fn next_permutation(items: &mut [u32]) -> bool {
    let Some(pivot) = items.windows(2).rposition(|pair| pair[0] < pair[1]) else {
        items.reverse();
        return false;
    };
    let (head, tail) = items.split_at_mut(pivot + 1);
    tail.reverse();
    let successor = tail.partition_point(|&item| item < head[pivot]);
    std::mem::swap(&mut head[pivot], &mut tail[successor]);
    true
}
