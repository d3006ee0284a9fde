//! Unweighted trees, by Shiloach's algorithm (1979) with the correction of Esteban and
//! Ferrer-i-Cancho (2017).
//!
//! A tree is *anchored* if an edge leaves its root to the right; its cost then includes the
//! vertices that this edge passes. An optimal order either has the root's largest subtree alone
//! at one end, or has a certain number of the next largest at both ends.

use crate::{Graph, Stop};

/// The bytes of stack for each vertex, since the recursion can be as deep as the tree is large.
const STACK_PER_VERTEX: usize = 2048;

/// An optimal order of a tree, or `None` if `stop` fell due or there is no room for the stack.
pub fn best_tree_order(tree: &Graph, stop: &Stop) -> Option<Vec<u32>> {
    let solve = || {
        let mut solver = Solver { nodes: Vec::new(), layouts: Vec::new(), stop };
        let root = solver.plant(tree);
        let layout = solver.free(solver.whole(root))?;
        Some(solver.flatten(layout))
    };
    let thread = std::thread::Builder::new().stack_size((1 << 20) + STACK_PER_VERTEX * tree.n());
    std::thread::scope(|scope| thread.spawn_scoped(scope, solve).ok()?.join().expect("no panic"))
}

/// A rooted tree. Nodes never change, so subproblems share them, and with them their answers.
struct Node {
    vertex: u32,
    size: i64,
    /// The indices of the node's children, the largest subtree first.
    children: Vec<usize>,
    anchored: Option<Layout>,
}

/// A node without its first `skip` children.
#[derive(Clone, Copy)]
struct Tree {
    node: usize,
    skip: usize,
    size: i64,
}

#[derive(Clone, Copy)]
struct Layout {
    cost: i64,
    shape: usize,
}

enum Shape {
    Vertex(u32),
    /// Other shapes side by side, each perhaps mirrored.
    Row(Vec<(usize, bool)>),
}

struct Solver<'a> {
    nodes: Vec<Node>,
    layouts: Vec<Shape>,
    stop: &'a Stop,
}

impl Solver<'_> {
    fn free(&mut self, tree: Tree) -> Option<Layout> {
        let tree = self.rooted_at_centroid(tree);
        self.arrange(tree, false)
    }

    fn anchored(&mut self, node: usize) -> Option<Layout> {
        if self.nodes[node].anchored.is_none() {
            self.nodes[node].anchored = self.arrange(self.whole(node), true);
        }
        self.nodes[node].anchored
    }

    fn arrange(&mut self, tree: Tree, is_anchored: bool) -> Option<Layout> {
        let Some(&largest) = self.children(tree).first() else {
            return Some(self.layout(0, Shape::Vertex(self.nodes[tree.node].vertex)));
        };
        if self.stop.is_due() {
            return None;
        }
        let rest = Tree { skip: tree.skip + 1, size: tree.size - self.nodes[largest].size, ..tree };
        let left = self.anchored(largest)?;
        let (right, link) = if is_anchored {
            (self.free(rest)?, rest.size)
        } else {
            (self.arrange(rest, true)?, 1)
        };
        let one_end = self.layout(
            left.cost + right.cost + link,
            Shape::Row(vec![(left.shape, false), (right.shape, true)]),
        );
        match self.outer_count(tree, is_anchored) {
            0 => Some(one_end),
            count => self
                .both_ends(tree, count)
                .map(|other| if other.cost < one_end.cost { other } else { one_end }),
        }
    }

    /// How many subtrees after the largest may have to go to the ends. With the anchor's edge,
    /// they leave the root equally often to each side.
    fn outer_count(&self, tree: Tree, is_anchored: bool) -> usize {
        let mut sizes = self.children(tree).iter().map(|&child| self.nodes[child].size);
        let largest = sizes.next().expect("a child");
        let (mut remaining, mut best) = (tree.size - largest, 0);
        for (count, size) in (1..).zip(sizes.take_while(|&size| size >= largest / 2 + 2)) {
            remaining -= size;
            if (count % 2 == 1) == is_anchored && size >= (largest + 2) / 2 + (remaining + 2) / 2 {
                best = count;
            }
        }
        best
    }

    /// Subtrees 1, 3, … from the left end inwards, and 2, 4, … from the right end.
    fn both_ends(&mut self, tree: Tree, count: usize) -> Option<Layout> {
        let mut kept = self.children(tree).to_vec();
        let outer: Vec<_> = kept.drain(1..=count).collect();
        let core = self.add_node(self.nodes[tree.node].vertex, kept);
        let middle = self.free(self.whole(core))?;

        let mut cost = middle.cost + count.div_ceil(2) as i64 * (self.nodes[core].size - 1);
        let mut row = std::collections::VecDeque::from([(middle.shape, false)]);
        let mut passed = [0, 0];
        for (at, &child) in outer.iter().enumerate().rev() {
            let (layout, side) = (self.anchored(child)?, at % 2);
            cost += layout.cost + 1 + passed[side];
            passed[side] += self.nodes[child].size;
            if side == 0 {
                row.push_front((layout.shape, false))
            } else {
                row.push_back((layout.shape, true))
            }
        }
        let anchor = if count % 2 == 1 { passed[1] } else { 0 };
        Some(self.layout(cost + anchor, Shape::Row(row.into())))
    }

    fn rooted_at_centroid(&mut self, mut tree: Tree) -> Tree {
        while let Some(&heavy) =
            self.children(tree).first().filter(|&&child| 2 * self.nodes[child].size > tree.size)
        {
            let above =
                self.add_node(self.nodes[tree.node].vertex, self.children(tree)[1..].to_vec());
            let children = [&self.nodes[heavy].children[..], &[above]].concat();
            let root = self.add_node(self.nodes[heavy].vertex, children);
            tree = self.whole(root);
        }
        tree
    }

    /// Makes the nodes from the leaves up, and returns the root.
    fn plant(&mut self, tree: &Graph) -> usize {
        let mut node_of = vec![None; tree.n()];
        for v in tree.breadth_first(0, &mut vec![false; tree.n()]).into_iter().rev() {
            let children = tree.neighbours(v as usize).filter_map(|u| node_of[u]).collect();
            node_of[v as usize] = Some(self.add_node(v, children));
        }
        self.nodes.len() - 1
    }

    fn add_node(&mut self, vertex: u32, mut children: Vec<usize>) -> usize {
        children.sort_by_key(|&child| -self.nodes[child].size);
        let size = 1 + children.iter().map(|&child| self.nodes[child].size).sum::<i64>();
        self.nodes.push(Node { vertex, size, children, anchored: None });
        self.nodes.len() - 1
    }

    fn whole(&self, node: usize) -> Tree {
        Tree { node, skip: 0, size: self.nodes[node].size }
    }

    fn children(&self, tree: Tree) -> &[usize] {
        &self.nodes[tree.node].children[tree.skip..]
    }

    fn layout(&mut self, cost: i64, shape: Shape) -> Layout {
        self.layouts.push(shape);
        Layout { cost, shape: self.layouts.len() - 1 }
    }

    fn flatten(&self, layout: Layout) -> Vec<u32> {
        let mut order = Vec::new();
        let mut waiting = vec![(layout.shape, false)];
        while let Some((shape, mirrored)) = waiting.pop() {
            match &self.layouts[shape] {
                Shape::Vertex(v) => order.push(*v),
                Shape::Row(parts) if mirrored => {
                    waiting.extend(parts.iter().map(|&(part, flip)| (part, !flip)))
                }
                Shape::Row(parts) => waiting.extend(parts.iter().rev()),
            }
        }
        order
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::optimum;

    fn tree_of(parents: impl Iterator<Item = u32>) -> Graph {
        let edges: Vec<_> = parents.zip(1..).map(|(parent, v)| [parent, v]).collect();
        let weights = vec![1; edges.len()];
        Graph::new(edges.len() + 1, edges, weights)
    }

    fn cost(tree: &Graph) -> i64 {
        tree.cost(&best_tree_order(tree, &Stop::never()).unwrap())
    }

    #[test]
    fn matches_subsets_on_trees_with_large_branches() {
        let mut rng = fastrand::Rng::with_seed(15);
        for _ in 0..300 {
            let arms = rng.u32(2..5);
            let parent =
                |v: u32| if v <= arms { 0 } else { v - arms * rng.u32(1..=(v - 1) / arms) };
            let n = fastrand::Rng::with_seed(arms.into()).u32(15..18);
            let tree = tree_of((1..n).map(parent));
            assert_eq!(cost(&tree), optimum(&tree));
        }
    }

    #[test]
    fn complete_binary_trees_have_chungs_cost() {
        for levels in 2..14 {
            let tree = tree_of((1..(1 << levels) - 1).map(|v| (v - 1) / 2));
            let sign = if levels % 2 == 0 { 1 } else { -1 };
            assert_eq!(18 * cost(&tree), (1 << levels) * (6 * levels + 5) + 4 * sign - 36);
        }
    }

    #[test]
    fn deep_and_wide_trees_do_not_overflow_the_stack() {
        assert_eq!(cost(&tree_of(0..100_000)), 100_000);
        assert_eq!(cost(&tree_of((0..100_000).map(|_| 0))), 50_000 * 50_001);
    }
}
