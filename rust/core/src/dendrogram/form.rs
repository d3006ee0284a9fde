//! Twice the cost of an order that keeps the tree, as a quadratic form in the tree's signs.
//!
//! Two vertices part at one node, into its children `p` and `q`. If `p` comes first, twice their
//! distance is the lengths of `p` and `q`, plus twice those of the siblings between them, plus
//! twice the second's offset from the centre of `q`, less twice the first's from that of `p`. An
//! offset is linear in the signs below, so the sign of `p` and `q` is *coupled* to those signs alone.

use rayon::prelude::*;

use super::tree::{Node, Tree};
use crate::Graph;

pub struct Form {
    pub tree: Tree,
    /// What twice the cost would be if all siblings touched and all vertices stood at the centres.
    pub constant: i64,
    /// For each sign, the weight between its two children.
    pub across: Vec<i64>,
    /// For each sign, its coefficients with the signs under its first child and then its second.
    pub couplings: Vec<Vec<i64>>,
}

impl Form {
    /// The number of couplings in the form of `tree`. Building it takes up to 24 bytes for each.
    pub fn size(tree: &Tree) -> usize {
        let of_node = |node: &Node| {
            node.children.len().saturating_sub(1) * node.signs.len().max(node.leaves.len())
        };
        tree.nodes.iter().map(of_node).sum()
    }

    pub fn new(graph: &Graph, tree: Tree) -> Self {
        let places = (0..graph.n()).into_par_iter();
        let to_siblings: Vec<_> = places.map(|at| weights_to_siblings(graph, &tree, at)).collect();
        // The children of a node have their siblings' entries from here on, in each of those lists.
        let mut firsts = vec![0; tree.nodes.len()];
        for (at, node) in tree.nodes.iter().enumerate() {
            node.children.iter().for_each(|&it| firsts[it] = firsts[at] + node.children.len() - 1);
        }
        let of_pair = |at: usize, [p, q]: [usize; 2]| {
            let mut couplings = Vec::new();
            let [across, _] = [(p, q - 1, -1), (q, p, 1)].map(|(own, sibling, side)| {
                let child = tree.nodes[at].children[own];
                let members = &to_siblings[tree.nodes[child].leaves.clone()];
                let weights = members.iter().map(|weights| side * weights[firsts[at] + sibling]);
                side * push_fields(&tree, child, weights, &mut couplings)
            });
            (across, couplings)
        };
        let nodes = tree.nodes.par_iter().enumerate();
        let (across, couplings): (Vec<_>, _) = nodes
            .flat_map_iter(|(at, node)| node.pairs().map(move |(_, pair)| of_pair(at, pair)))
            .unzip();
        let touching = |node: &Node| {
            let length = |child: usize| tree.nodes[node.children[child]].length;
            node.pairs().map(|(sign, [p, q])| across[sign] * (length(p) + length(q))).sum::<i64>()
        };
        Self { constant: tree.nodes.iter().map(touching).sum(), across, couplings, tree }
    }

    /// The couplings of the sign of `child` and `sibling` in `node` with the signs under `child`.
    pub fn couplings_under(&self, node: &Node, child: usize, sibling: usize) -> &[i64] {
        let all = &self.couplings[node.sign(child, sibling).0];
        let count = self.tree.nodes[node.children[child]].signs.len();
        if child < sibling { &all[..count] } else { &all[all.len() - count..] }
    }
}

/// The weights from the vertex at `place` to the siblings of each node on its path from the root.
fn weights_to_siblings(graph: &Graph, tree: &Tree, place: usize) -> Vec<i64> {
    let siblings = |(at, own): (usize, usize)| {
        let children = tree.nodes[at].children.iter().enumerate();
        children.filter(move |it| it.0 != own).map(|it| tree.nodes[*it.1].leaves.start as u32)
    };
    // The siblings cover all other places, so the last that starts at or before a place holds it.
    let mut starts: Vec<(u32, usize)> = tree.path(place).flat_map(siblings).zip(0..).collect();
    starts.sort_unstable();
    let mut weights = vec![0; starts.len()];
    graph.for_each_weight(tree.leaves[place] as usize, |v, weight| {
        let other = tree.places[v];
        weights[starts[starts.partition_point(|it| it.0 <= other) - 1].1] += weight;
    });
    weights
}

/// Appends the coefficient of each sign under `top` in the sum of twice each vertex's offset times
/// its entry of `weights`. Returns the sum of those weights.
fn push_fields(
    tree: &Tree,
    top: usize,
    weights: impl Iterator<Item = i64>,
    fields: &mut Vec<i64>,
) -> i64 {
    let (mut sums, leaves) = (vec![0], &tree.nodes[top].leaves);
    weights.for_each(|weight| sums.push(sums[sums.len() - 1] + weight));
    let weight =
        |node: &Node| sums[node.leaves.end - leaves.start] - sums[node.leaves.start - leaves.start];
    for node in tree.nodes[top..].iter().take_while(|node| node.leaves.start < leaves.end) {
        fields.extend(node.pairs().map(|(_, pair)| {
            let [p, q] = pair.map(|child| &tree.nodes[node.children[child]]);
            weight(q) * p.length - weight(p) * q.length
        }));
    }
    sums[leaves.len()]
}
