//! The tree that nested *together* groups form, with the precedences that other rules put on it.

use std::cmp::Reverse;
use std::ops::Range;

use crate::Graph;
use crate::problem::{Rule, inverse};

/// The most children of a node, since they are ordered by dynamic programming over their subsets.
pub const MAX_CHILDREN: usize = 16;

/// A vertex, a group, or the root.
#[derive(Clone, Debug, Default)]
pub struct Node {
    /// The places of its vertices in [`Tree::leaves`].
    pub leaves: Range<usize>,
    pub length: i64,
    /// The node's children, by their least vertices. A vertex has none, and any other node several.
    pub children: Vec<usize>,
    /// For each child, the set of its siblings that the rules put before it.
    pub earlier: Vec<u32>,
    /// The node's own signs, followed by those of each child's subtree.
    pub signs: Range<usize>,
}

impl Node {
    /// Each two children `p < q`, with the number of their *sign*, which is 1 if `p` comes first.
    pub fn pairs(&self) -> impl Iterator<Item = (usize, [usize; 2])> + use<> {
        let pairs = (0..self.children.len()).flat_map(|q| (0..q).map(move |p| [p, q]));
        (self.signs.start..).zip(pairs)
    }

    /// The number of the sign of two children, and its value if `first` comes before `second`.
    pub fn sign(&self, first: usize, second: usize) -> (usize, i64) {
        let (p, q) = (first.min(second), first.max(second));
        (self.signs.start + q * (q - 1) / 2 + p, if first < second { 1 } else { -1 })
    }

    /// Whether the rules put child `first` before child `second`.
    pub fn must_precede(&self, first: usize, second: usize) -> bool {
        self.earlier[second] >> first & 1 == 1
    }
}

pub struct Tree {
    /// The nodes in preorder, so that the root is the first.
    pub nodes: Vec<Node>,
    /// The vertices in preorder, and the place of each in that list.
    pub leaves: Vec<u32>,
    pub places: Vec<u32>,
    /// The most nodes above a vertex.
    pub height: usize,
}

impl Tree {
    /// The tree of a graph with at least two vertices, unless a node has too many children.
    ///
    /// A group that overlaps a larger one is left out, and so are pins away from the ends. The tree
    /// then allows more orders than the rules do.
    pub fn of(graph: &Graph) -> Option<Self> {
        let rules = graph.rules().map_or(&[][..], |rules| rules.all());
        let children = nest(graph.n(), rules);
        if graph.n() < 2 || children.iter().any(|children| children.len() > MAX_CHILDREN) {
            return None;
        }
        let mut tree = Self::in_preorder(graph, &children);
        for rule in rules {
            match *rule {
                Rule::Before(u, v) => tree.put_before(u, v),
                Rule::Pin(v, 0) => tree.put_at_end(v, true),
                Rule::Pin(v, place) if place as usize == graph.n() - 1 => tree.put_at_end(v, false),
                _ => {}
            }
        }
        Some(tree)
    }

    pub fn sign_count(&self) -> usize {
        self.nodes[0].signs.len()
    }

    /// The nodes above the vertex at `place`, from the root down, each with the child that leads on.
    pub fn path(&self, place: usize) -> impl Iterator<Item = (usize, usize)> {
        let step = move |at: usize| {
            let holds = |&child: &usize| self.nodes[child].leaves.contains(&place);
            Some((at, self.nodes[at].children.iter().position(holds)?))
        };
        std::iter::successors(step(0), move |&(at, child)| step(self.nodes[at].children[child]))
    }

    /// The order of the vertices in which the children of each node follow their `signs`. If those
    /// hold a cycle, children go by the number of siblings that they should follow.
    pub fn order(&self, signs: &[i64]) -> Vec<u32> {
        let (mut order, mut stack) = (Vec::new(), vec![0]);
        while let Some(node) = stack.pop().map(|at| &self.nodes[at]) {
            if node.children.is_empty() {
                order.push(self.leaves[node.leaves.start]);
            }
            let mut ranked: Vec<_> = node.children.iter().map(|&child| (0, child)).collect();
            node.pairs().for_each(|(sign, pair)| ranked[pair[usize::from(signs[sign] > 0)]].0 += 1);
            ranked.sort_unstable();
            stack.extend(ranked.iter().rev().map(|it| it.1));
        }
        order
    }

    fn in_preorder(graph: &Graph, children: &[Vec<usize>]) -> Self {
        let (mut nodes, mut leaves) = (Vec::<Node>::new(), Vec::new());
        let (mut stack, mut signs, mut height) = (vec![(graph.n(), None::<usize>, 0)], 0, 0);
        while let Some((item, parent, depth)) = stack.pop() {
            let (at, count, first_leaf) = (nodes.len(), children[item].len(), leaves.len());
            parent.into_iter().for_each(|parent| nodes[parent].children.push(at));
            leaves.extend((count == 0).then_some(item as u32));
            let own_signs = signs..signs + count * count.saturating_sub(1) / 2;
            (signs, height) = (own_signs.end, height.max(depth));
            nodes.push(Node {
                leaves: first_leaf..leaves.len(),
                length: if count == 0 { graph.length(item) } else { 0 },
                children: Vec::new(),
                earlier: vec![0; count],
                signs: own_signs,
            });
            stack.extend(children[item].iter().rev().map(|&child| (child, Some(at), depth + 1)));
        }
        for at in (0..nodes.len()).rev() {
            if let Some(&last) = nodes[at].children.last() {
                nodes[at].leaves.end = nodes[last].leaves.end;
                nodes[at].signs.end = nodes[last].signs.end;
                nodes[at].length = nodes[at].children.iter().map(|&it| nodes[it].length).sum();
            }
        }
        Self { nodes, places: inverse(&leaves), leaves, height }
    }

    fn put_before(&mut self, u: u32, v: u32) {
        let [to_u, to_v] = [u, v].map(|v| self.path(self.places[v as usize] as usize));
        let parting = to_u.zip(to_v).find(|(a, b)| a != b);
        if let Some(((at, first), (_, second))) = parting {
            self.nodes[at].earlier[second] |= 1 << first;
        }
    }

    fn put_at_end(&mut self, v: u32, is_first: bool) {
        for (at, own) in self.path(self.places[v as usize] as usize).collect::<Vec<_>>() {
            let earlier = &mut self.nodes[at].earlier;
            for other in (0..earlier.len()).filter(|&other| other != own) {
                let (first, second) = if is_first { (own, other) } else { (other, own) };
                earlier[second] |= 1 << first;
            }
        }
    }
}

/// The children of each item, by their least vertices. The items are the `n` vertices, the root, and
/// the groups that fit into the larger ones.
fn nest(n: usize, rules: &[Rule]) -> Vec<Vec<usize>> {
    let sorted = |rule: &Rule| match rule {
        Rule::Together(group) if group.len() > 1 => {
            let mut group = group.clone();
            group.sort_unstable();
            Some((Reverse(group.len()), group))
        }
        _ => None,
    };
    let mut groups: Vec<_> = rules.iter().filter_map(sorted).collect();
    groups.sort_unstable();
    // For each item: its parent so far, its least vertex and its number of vertices.
    let mut items: Vec<_> = (0..n).map(|v| (n, v, 1)).chain([(n, 0, n)]).collect();
    for (Reverse(size), group) in groups {
        let (parent, least, _) = items[group[0] as usize];
        if size < items[parent].2 && group.iter().all(|&v| items[v as usize].0 == parent) {
            let new = items.len();
            group.iter().for_each(|&v| items[v as usize].0 = new);
            items.push((parent, least, size));
        }
    }
    let mut children = vec![Vec::new(); items.len()];
    (0..items.len()).filter(|&item| item != n).for_each(|item| children[items[item].0].push(item));
    children.iter_mut().for_each(|children| children.sort_unstable_by_key(|&item| items[item].1));
    children
}
