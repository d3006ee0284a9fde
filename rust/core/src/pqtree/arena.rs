//! The nodes of a tree, and edits that take constant time however many children they move.

use super::parents::Parents;

/// A node. The id of a leaf is its column.
pub type Id = u32;

/// Stands for a missing node, in half the room of an `Option`.
pub const NONE: Id = Id::MAX;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Leaf,
    P,
    Q,
}

#[derive(Clone, Copy, Debug)]
struct Node {
    kind: Kind,
    /// The node's parent when it was attached. That may have been dissolved since, so it is read
    /// through `Parents`.
    parent: Id,
    /// The node's two neighbours, in no particular order, so that a list of children can be spliced
    /// in either way round.
    siblings: [Id; 2],
    /// The outermost children.
    ends: [Id; 2],
    child_count: u32,
}

/// The nodes of one tree. Ids are never reused, because children go on naming a dissolved parent.
#[derive(Clone, Debug)]
pub struct Arena {
    nodes: Vec<Node>,
    parents: Parents,
    root: Id,
}

impl Arena {
    /// A P-node over `columns` leaves.
    pub fn new(columns: usize) -> Self {
        let mut arena = Self { nodes: Vec::new(), parents: Parents::default(), root: NONE };
        for _ in 0..columns {
            arena.add(Kind::Leaf);
        }
        arena.root = arena.add(Kind::P);
        for leaf in 0..columns as Id {
            arena.attach(arena.root, 1, leaf);
        }
        arena
    }

    pub fn kind(&self, node: Id) -> Kind {
        self.node(node).kind
    }

    pub fn child_count(&self, node: Id) -> u32 {
        self.node(node).child_count
    }

    pub fn ends(&self, node: Id) -> [Id; 2] {
        self.node(node).ends
    }

    pub fn siblings(&self, node: Id) -> [Id; 2] {
        self.node(node).siblings
    }

    /// The sibling of `node` on the other side than `from`.
    pub fn beyond(&self, node: Id, from: Id) -> Id {
        let [a, b] = self.siblings(node);
        if a == from { b } else { a }
    }

    pub fn parent(&mut self, node: Id) -> Option<Id> {
        let parent = self.node(node).parent;
        (parent != NONE).then(|| self.parents.heir(parent))
    }

    /// The nodes of the tree, with the children of each next to one another and in order.
    pub fn breadth_first(&self) -> Vec<Id> {
        let mut nodes = vec![self.root];
        let mut done = 0;
        while let Some(&node) = nodes.get(done) {
            let (mut from, mut child) = (NONE, self.ends(node)[0]);
            while child != NONE {
                nodes.push(child);
                (from, child) = (child, self.beyond(child, from));
            }
            done += 1;
        }
        nodes
    }

    /// A new node, detached and childless.
    pub fn add(&mut self, kind: Kind) -> Id {
        assert!(self.nodes.len() < NONE as usize, "too many nodes");
        let unlinked = [NONE; 2];
        let node = Node { kind, parent: NONE, siblings: unlinked, ends: unlinked, child_count: 0 };
        self.nodes.push(node);
        self.parents.grow();
        self.nodes.len() as Id - 1
    }

    /// Makes the detached `child` the outermost on one side of `parent`.
    pub fn attach(&mut self, parent: Id, side: usize, child: Id) {
        let end = self.ends(parent)[side];
        if end == NONE {
            self.node_mut(parent).ends = [child; 2];
        } else {
            self.node_mut(parent).ends[side] = child;
            substitute(&mut self.node_mut(end).siblings, NONE, child);
        }
        self.node_mut(parent).child_count += 1;
        self.node_mut(child).parent = parent;
        self.node_mut(child).siblings = [end, NONE];
    }

    pub fn detach(&mut self, parent: Id, child: Id) {
        let [a, b] = self.siblings(child);
        self.redirect(parent, a, child, b);
        self.redirect(parent, b, child, a);
        self.node_mut(parent).child_count -= 1;
    }

    /// Puts the detached `new` in the place of `old`, which keeps its children.
    pub fn replace(&mut self, old: Id, new: Id) {
        let Node { parent, siblings, .. } = *self.node(old);
        self.node_mut(new).parent = parent;
        self.node_mut(new).siblings = siblings;
        match self.parent(old) {
            Some(parent) => siblings.into_iter().for_each(|s| self.redirect(parent, s, old, new)),
            None => self.root = new,
        }
    }

    /// Replaces `child` by its own children, with their side 0 towards its sibling `facing`.
    pub fn dissolve(&mut self, parent: Id, child: Id, facing: Id) {
        let siblings = [facing, self.beyond(child, facing)];
        for (end, sibling) in self.ends(child).into_iter().zip(siblings) {
            self.redirect(parent, sibling, child, end);
            substitute(&mut self.node_mut(end).siblings, NONE, sibling);
        }
        self.node_mut(parent).child_count += self.child_count(child) - 1;
        self.parents.bequeath(child, parent);
    }

    pub fn reverse(&mut self, node: Id) {
        self.node_mut(node).ends.reverse();
    }

    /// Points the link from `sibling` to `old` at `new`. Where there is no sibling, that link is
    /// an end of the parent.
    fn redirect(&mut self, parent: Id, sibling: Id, old: Id, new: Id) {
        let links = match sibling {
            NONE => &mut self.node_mut(parent).ends,
            _ => &mut self.node_mut(sibling).siblings,
        };
        substitute(links, old, new);
    }

    fn node(&self, node: Id) -> &Node {
        &self.nodes[node as usize]
    }

    fn node_mut(&mut self, node: Id) -> &mut Node {
        &mut self.nodes[node as usize]
    }
}

fn substitute(links: &mut [Id; 2], old: Id, new: Id) {
    debug_assert!(links.contains(&old));
    links[usize::from(links[0] != old)] = new;
}
