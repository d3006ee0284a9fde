//! The tree of all orders that keep the groups: their PQ-tree, laid out for walks from the root.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

use super::{Rule, inverse};
use crate::pqtree::{PqTree, Shape};

/// A vertex, or a set of vertices that every allowed order keeps consecutive.
#[derive(Clone, Debug, Default)]
pub struct Node {
    /// The numbers of its children. A vertex has none.
    pub children: Range<usize>,
    /// Whether the children keep their order or its reverse, as overlapping groups make them.
    pub is_chain: bool,
    /// The number of its vertices.
    pub size: usize,
    /// One of its vertices.
    pub member: u32,
}

#[derive(Clone, Debug)]
pub struct Nesting {
    /// The nodes in breadth-first order, so that the root is the first.
    pub nodes: Vec<Node>,
    parents: Vec<usize>,
    /// The node of each vertex.
    leaves: Vec<usize>,
}

impl Nesting {
    /// The tree of the groups among `rules`, unless those clash.
    pub fn of(n: usize, rules: &[Rule]) -> Option<Self> {
        let mut tree = PqTree::new(n);
        for rule in rules {
            if let Rule::Together(group) = rule {
                tree.reduce(group).then_some(())?;
            }
        }
        let shapes = tree.orders().into_shapes();
        let mut nodes = vec![Node::default(); shapes.len()];
        let (mut parents, mut leaves) = (vec![0; shapes.len()], vec![0; n]);
        for (at, shape) in shapes.iter().enumerate().rev() {
            nodes[at] = match shape.clone() {
                Shape::Leaf(member) => {
                    leaves[member as usize] = at;
                    Node { size: 1, member, ..Node::default() }
                }
                Shape::P(children) | Shape::Q(children) => {
                    parents[children.clone()].fill(at);
                    Node {
                        is_chain: matches!(shape, Shape::Q(_)) && children.len() > 2,
                        size: nodes[children.clone()].iter().map(|child| child.size).sum(),
                        member: nodes.get(children.start).map_or(0, |child| child.member),
                        children,
                    }
                }
            };
        }
        Some(Self { nodes, parents, leaves })
    }

    /// An order that keeps the groups, in which siblings go by their mean places in `preferred`.
    /// It also obeys the *before* rules and the pins at the ends, if any order does. An allowed
    /// order comes back unchanged.
    pub fn project(&self, preferred: &[u32], rules: &[Rule]) -> Vec<u32> {
        let (keys, later) = (self.keys(preferred, rules), self.later_siblings(rules));
        let mut waiting = vec![0; self.nodes.len()];
        later.iter().flatten().for_each(|&sibling| waiting[sibling] += 1);
        let (mut order, mut stack) = (Vec::with_capacity(preferred.len()), vec![0]);
        while let Some(node) = stack.pop().map(|at| &self.nodes[at]) {
            let (children, bottom) = (node.children.clone(), stack.len());
            if children.is_empty() {
                order.extend((node.size == 1).then_some(node.member));
            } else if node.is_chain {
                let demand = children.clone().find_map(|at| later[at].first().map(|&it| at < it));
                match demand.unwrap_or(keys[children.start] < keys[children.end - 1]) {
                    true => stack.extend(children.rev()),
                    false => stack.extend(children),
                }
            } else {
                let entry = |at: usize| Reverse((keys[at], at));
                let mut ready: BinaryHeap<_> =
                    children.clone().filter(|&at| waiting[at] == 0).map(entry).collect();
                while let Some(Reverse((_, at))) = ready.pop() {
                    stack.push(at);
                    for &sibling in &later[at] {
                        waiting[sibling] -= 1;
                        ready.extend((waiting[sibling] == 0).then(|| entry(sibling)));
                    }
                }
                // Rules that form a cycle leave some children waiting.
                stack.extend(children.filter(|&at| waiting[at] > 0));
                stack[bottom..].reverse();
            }
        }
        order
    }

    /// The mean place of each node in `preferred`, or far beyond the end to which it is pinned.
    fn keys(&self, preferred: &[u32], rules: &[Rule]) -> Vec<i64> {
        let (n, mut sums) = (preferred.len() as i64, vec![0; self.nodes.len()]);
        for (&leaf, place) in self.leaves.iter().zip(inverse(preferred)) {
            sums[leaf] = i64::from(place);
        }
        for rule in rules {
            match *rule {
                Rule::Pin(v, 0) => sums[self.leaves[v as usize]] = -2 * n * n,
                Rule::Pin(v, place) if i64::from(place) == n - 1 => {
                    sums[self.leaves[v as usize]] = 2 * n * n
                }
                _ => {}
            }
        }
        (1..sums.len()).rev().for_each(|at| sums[self.parents[at]] += sums[at]);
        sums.iter().zip(&self.nodes).map(|(sum, node)| sum / node.size.max(1) as i64).collect()
    }

    /// For each node, the siblings that *before* rules put after it.
    fn later_siblings(&self, rules: &[Rule]) -> Vec<Vec<usize>> {
        let mut later = vec![Vec::new(); self.nodes.len()];
        for rule in rules {
            if let Rule::Before(u, v) = *rule {
                let mut ends = [u, v].map(|v| self.leaves[v as usize]);
                while self.parents[ends[0]] != self.parents[ends[1]] {
                    let deeper = usize::from(ends[1] > ends[0]);
                    ends[deeper] = self.parents[ends[deeper]];
                }
                later[ends[0]].push(ends[1]);
            }
        }
        later
    }
}
