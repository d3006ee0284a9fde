//! The rewriting of one node that is neither empty nor full. P2 to Q3 are Booth and Lueker's names.
//!
//! A partial child has been rewritten already: it is a Q-node with its empty children on one side
//! and its full ones on the other. No template visits the empty children, which may be many.

use super::arena::{Arena, Id, Kind, NONE};
use super::marks::{Label, Marks};

/// The sides of a partial Q-node.
const EMPTY_SIDE: usize = 0;
const FULL_SIDE: usize = 1;

/// One end of a run of siblings: its last member, and the sibling after that or `NONE`.
#[derive(Clone, Copy)]
struct Border {
    inner: Id,
    outer: Id,
}

/// The templates that rewrite a node. Each gives `None` if the set cannot be consecutive.
pub struct Templates<'a> {
    pub arena: &'a mut Arena,
    pub marks: &'a Marks,
}

impl Templates<'_> {
    /// Brings the set together below `node`, which has all of it.
    pub fn gather(&mut self, node: Id) -> Option<()> {
        match self.arena.kind(node) {
            Kind::P => self.gather_p(node),
            _ => self.gather_q(node)?,
        }
        Some(())
    }

    /// Moves the leaves of the set to one side of `node`, since the set goes on outside it.
    /// Gives the partial Q-node that then stands in its place.
    pub fn split(&mut self, node: Id) -> Option<Id> {
        if self.marks[node].partial[1] != NONE {
            return None;
        }
        match self.arena.kind(node) {
            Kind::P => Some(self.split_p(node)),
            _ => self.split_q(node),
        }
    }

    /// P2, P4 and P6: the full children go between the partial ones.
    fn gather_p(&mut self, node: Id) {
        let [first, second] = self.marks[node].partial;
        let host = if first == NONE { node } else { first };
        if let Some(full) = self.take_full(node) {
            self.arena.attach(host, FULL_SIDE, full);
        }
        if second != NONE {
            self.arena.detach(node, second);
            self.arena.attach(first, FULL_SIDE, second);
            self.arena.dissolve(first, second, NONE);
        }
        if self.arena.child_count(node) == 1 {
            self.arena.replace(node, first);
        }
    }

    /// P3 and P5: the empty children go on one side of the partial one, the full on the other.
    fn split_p(&mut self, node: Id) -> Id {
        let full = self.take_full(node);
        let host = match self.marks[node].partial[0] {
            NONE => self.arena.add(Kind::Q),
            partial => {
                self.arena.detach(node, partial);
                partial
            }
        };
        self.arena.replace(node, host);
        match self.arena.child_count(node) {
            0 => {}
            1 => self.arena.attach(host, EMPTY_SIDE, self.arena.ends(node)[0]),
            _ => self.arena.attach(host, EMPTY_SIDE, node),
        }
        if let Some(full) = full {
            self.arena.attach(host, FULL_SIDE, full);
        }
        host
    }

    /// Q3: the run may lie anywhere.
    fn gather_q(&mut self, node: Id) -> Option<()> {
        for border in self.run(node)? {
            self.open(node, border);
        }
        Some(())
    }

    /// Q2: the run must reach an end of the node with a full child, unless it is a single child.
    fn split_q(&mut self, node: Id) -> Option<Id> {
        let [a, b] = self.run(node)?;
        let (exit, rear) = [(a, b), (b, a)].into_iter().find(|(exit, rear)| {
            let full = self.marks[exit.inner].label == Label::Full;
            exit.outer == NONE && (full || exit.inner == rear.inner)
        })?;
        if self.arena.ends(node)[FULL_SIDE] != exit.inner {
            self.arena.reverse(node);
        }
        self.open(node, rear);
        Some(node)
    }

    /// Detaches the full children of a P-node, under a new P-node if there are several.
    fn take_full(&mut self, node: Id) -> Option<Id> {
        let group = (self.marks[node].full_count > 1).then(|| self.arena.add(Kind::P));
        for child in self.marks.full_children(node) {
            self.arena.detach(node, child);
            if let Some(group) = group {
                self.arena.attach(group, FULL_SIDE, child);
            }
        }
        group.or_else(|| self.marks.full_children(node).next())
    }

    /// The borders of the non-empty children of a Q-node, provided that they form one run with
    /// partial children at its ends only.
    fn run(&self, node: Id) -> Option<[Border; 2]> {
        let mark = &self.marks[node];
        let start = if mark.full_count > 0 { mark.first_full } else { mark.partial[0] };
        let mut length = 1;
        let borders = self.arena.siblings(start).map(|mut outer| {
            let mut inner = start;
            while self.marks[outer].label != Label::Empty {
                (inner, outer) = (outer, self.arena.beyond(outer, inner));
                length += 1;
                if self.marks[inner].label == Label::Partial {
                    break;
                }
            }
            Border { inner, outer }
        });
        let partial_count = mark.partial.iter().filter(|&&child| child != NONE).count() as u32;
        (length == mark.full_count + partial_count).then_some(borders)
    }

    /// Dissolves a partial child at the border of a run, with its empty side outwards.
    fn open(&mut self, node: Id, border: Border) {
        if self.marks[border.inner].label == Label::Partial {
            self.arena.dissolve(node, border.inner, border.outer);
        }
    }
}
