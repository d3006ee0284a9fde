//! The two passes of a reduction, both from the leaves of the set upwards.

use std::collections::VecDeque;

use super::arena::{Arena, Id};
use super::marks::{Label, Marks};
use super::templates::Templates;

/// Working memory, kept between reductions so that they need not allocate.
#[derive(Clone, Debug, Default)]
pub struct Reducer {
    marks: Marks,
    climbing: VecDeque<Id>,
    /// Nodes that wait for none of their children.
    ready: Vec<Id>,
}

impl Reducer {
    /// Makes `set` consecutive in every order of the tree, or fails and leaves it unusable.
    pub fn reduce(&mut self, arena: &mut Arena, set: &[u32]) -> bool {
        self.marks.clear();
        self.ready.clear();
        for &leaf in set {
            if std::mem::replace(&mut self.marks[leaf].leaves, 1) == 0 {
                self.ready.push(leaf);
            }
        }
        if self.ready.len() < 2 {
            return true;
        }
        self.bubble(arena);
        self.apply_templates(arena).is_some()
    }

    /// Counts for each node the children that it must wait for.
    ///
    /// The paths climb in turns until they have all met. So the one in front passes their lowest
    /// common ancestor by no more steps than the last one needs to get there.
    fn bubble(&mut self, arena: &mut Arena) {
        self.climbing.clear();
        self.climbing.extend(&self.ready);
        let mut past_root = 0;
        while self.climbing.len() + past_root > 1
            && let Some(node) = self.climbing.pop_front()
        {
            let Some(parent) = arena.parent(node) else {
                past_root = 1;
                continue;
            };
            self.marks[parent].waiting += 1;
            if self.marks[parent].waiting == 1 {
                self.climbing.push_back(parent);
            }
        }
    }

    /// Rewrites children before their parents, up to the lowest node that has the whole set.
    fn apply_templates(&mut self, arena: &mut Arena) -> Option<()> {
        let size = self.ready.len() as u32;
        loop {
            let node = self.ready.pop().expect("some ancestor has the whole set");
            let leaves = self.marks[node].leaves;
            let full = self.marks[node].full_count == arena.child_count(node);
            let mut templates = Templates { arena, marks: &self.marks };
            if leaves == size {
                return if full { Some(()) } else { templates.gather(node) };
            }
            let (node, label) =
                if full { (node, Label::Full) } else { (templates.split(node)?, Label::Partial) };
            let parent = arena.parent(node).expect("the root has the whole set");
            self.marks.report(parent, node, label, leaves)?;
            if self.marks[parent].waiting == 0 {
                self.ready.push(parent);
            }
        }
    }
}
