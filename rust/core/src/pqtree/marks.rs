//! What one reduction knows about the nodes it visits.

use std::ops::{Index, IndexMut};

use super::arena::{Id, NONE};

/// Whether none, some or all of the leaves below a node are in the set.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Label {
    Empty,
    Partial,
    Full,
}

#[derive(Clone, Copy, Debug)]
pub struct Mark {
    pub label: Label,
    /// The number of children that have leaves in the set and no label yet.
    pub waiting: u32,
    /// The number of leaves of the set below the labelled children.
    pub leaves: u32,
    pub full_count: u32,
    /// The full children form a list through their `next_full`, which saves allocating one.
    pub first_full: Id,
    pub next_full: Id,
    /// The partial children, padded with `NONE`. No template allows a third.
    pub partial: [Id; 2],
    touched: bool,
}

const BLANK: Mark = Mark {
    label: Label::Empty,
    waiting: 0,
    leaves: 0,
    full_count: 0,
    first_full: NONE,
    next_full: NONE,
    partial: [NONE; 2],
    touched: false,
};

/// A mark for every id, `NONE` included, which is blank until it is written to.
#[derive(Clone, Debug, Default)]
pub struct Marks {
    marks: Vec<Mark>,
    /// The nodes whose marks were written to. Clearing only these keeps the cost of a small set
    /// independent of the size of the tree.
    touched: Vec<Id>,
}

impl Marks {
    pub fn clear(&mut self) {
        for node in self.touched.drain(..) {
            self.marks[node as usize] = BLANK;
        }
    }

    /// Labels `child`, which has `leaves` of the set below it, and enters it in its parent's mark.
    /// Fails on a third partial child.
    pub fn report(&mut self, parent: Id, child: Id, label: Label, leaves: u32) -> Option<()> {
        self[child].label = label;
        if label == Label::Full {
            self[child].next_full = std::mem::replace(&mut self[parent].first_full, child);
            self[parent].full_count += 1;
        } else {
            *self[parent].partial.iter_mut().find(|slot| **slot == NONE)? = child;
        }
        self[parent].leaves += leaves;
        self[parent].waiting -= 1;
        Some(())
    }

    pub fn full_children(&self, node: Id) -> impl Iterator<Item = Id> {
        std::iter::successors(Some(self[node].first_full), |&child| Some(self[child].next_full))
            .take_while(|&child| child != NONE)
    }
}

impl Index<Id> for Marks {
    type Output = Mark;

    fn index(&self, node: Id) -> &Mark {
        self.marks.get(node as usize).unwrap_or(&BLANK)
    }
}

impl IndexMut<Id> for Marks {
    fn index_mut(&mut self, node: Id) -> &mut Mark {
        debug_assert_ne!(node, NONE);
        if node as usize >= self.marks.len() {
            self.marks.resize(node as usize + 1, BLANK);
        }
        let mark = &mut self.marks[node as usize];
        if !std::mem::replace(&mut mark.touched, true) {
            self.touched.push(node);
        }
        mark
    }
}
