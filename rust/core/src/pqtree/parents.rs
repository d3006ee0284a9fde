//! A union-find that lets a node adopt all children of another without visiting them.

use super::arena::Id;

#[derive(Clone, Copy, Debug)]
struct Entry {
    link: Id,
    rank: u8,
    /// In a representative: the one node of its set that is still in the tree.
    heir: Id,
}

/// Tells which node has the children that were once given to another.
#[derive(Clone, Debug, Default)]
pub struct Parents(Vec<Entry>);

impl Parents {
    /// Registers the next node.
    pub fn grow(&mut self) {
        let node = self.0.len() as Id;
        self.0.push(Entry { link: node, rank: 0, heir: node });
    }

    pub fn heir(&mut self, node: Id) -> Id {
        let representative = self.find(node);
        self.0[representative].heir
    }

    /// Hands the children of `node` to `heir`.
    pub fn bequeath(&mut self, node: Id, heir: Id) {
        let (a, b) = (self.find(node), self.find(heir));
        let (low, high) = if self.0[a].rank <= self.0[b].rank { (a, b) } else { (b, a) };
        self.0[low].link = high as Id;
        self.0[high].rank = self.0[high].rank.max(self.0[low].rank + 1);
        self.0[high].heir = heir;
    }

    fn find(&mut self, node: Id) -> usize {
        let mut at = node as usize;
        while self.0[at].link as usize != at {
            self.0[at].link = self.0[self.0[at].link as usize].link;
            at = self.0[at].link as usize;
        }
        at
    }
}
