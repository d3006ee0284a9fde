//! Whether a 0/1 point of the betweenness model is an arrangement, and if not, why.
//!
//! The vertices between the ends of an edge are exactly those of a non-empty set when that set is
//! consecutive with each of the ends. There are none when the ends themselves are consecutive.

use super::PqTree;

/// Edges whose claims about some vertices admit no order, whatever else is claimed.
///
/// Both lists ascend, and the vertices include the ends of the edges.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Conflict {
    pub vertices: Vec<u32>,
    /// Indices into the list of edges.
    pub edges: Vec<u32>,
}

/// An order of `0..n` with exactly the vertices `inside[e]` strictly between the ends of each edge
/// `e`, if there is one.
///
/// # Panics
///
/// If `edges` and `inside` differ in length, an edge is a loop, or a vertex is out of range.
pub fn arrange(n: usize, edges: &[[u32; 2]], inside: &[Vec<u32>]) -> Option<Vec<u32>> {
    let claims = Claims::new(n, edges, inside);
    claims.tree(&indices(n), &indices(edges.len()))?.order()
}

/// A conflict from which no vertex and no edge can be left out, or `None` if [`arrange`] succeeds.
///
/// # Panics
///
/// As [`arrange`] does.
pub fn conflict(n: usize, edges: &[[u32; 2]], inside: &[Vec<u32>]) -> Option<Conflict> {
    let claims = Claims::new(n, edges, inside);
    let (vertices, mut edges) = (indices(n), indices(edges.len()));
    // Short edges are quick to check, so a failing trial should meet them first.
    edges.sort_by_key(|&e| inside[e as usize].len());
    if claims.tree(&vertices, &edges).is_some() {
        return None;
    }
    // One pass each is enough: what was needed stays needed when there are fewer claims.
    // Starting with the edges is up to twice as fast, but leaves more variables in the conflict.
    let vertices = shrink(vertices, |vertices| claims.tree(vertices, &edges).is_none());
    let mut edges = shrink(edges, |edges| claims.tree(&vertices, edges).is_none());
    edges.sort_unstable();
    Some(Conflict { vertices, edges })
}

struct Claims<'a> {
    n: usize,
    edges: &'a [[u32; 2]],
    inside: &'a [Vec<u32>],
}

impl<'a> Claims<'a> {
    fn new(n: usize, edges: &'a [[u32; 2]], inside: &'a [Vec<u32>]) -> Self {
        assert_eq!(edges.len(), inside.len(), "every edge needs one list of vertices");
        assert!(edges.iter().all(|[u, v]| u != v), "an edge is a loop");
        let mut vertices = edges.iter().flatten().chain(inside.iter().flatten());
        assert!(vertices.all(|&v| (v as usize) < n), "no such vertex");
        Self { n, edges, inside }
    }

    /// The orders that meet what `edges` claim about `vertices`, unless there is none.
    /// An edge with an end elsewhere claims nothing.
    fn tree(&self, vertices: &[u32], edges: &[u32]) -> Option<PqTree> {
        let mut kept = vec![false; self.n];
        vertices.iter().for_each(|&v| kept[v as usize] = true);
        let is_kept = |v: &&u32| kept[**v as usize];

        let mut tree = PqTree::new(self.n);
        let mut set = Vec::new();
        for &e in edges {
            let ends = self.edges[e as usize];
            if !ends.iter().all(|end| is_kept(&end)) {
                continue;
            }
            set.clear();
            set.extend(self.inside[e as usize].iter().filter(is_kept));
            if !demand(&mut tree, ends, &mut set) {
                return None;
            }
        }
        Some(tree)
    }
}

/// Keeps the orders with exactly `between` between `ends`, and tells whether any is left.
fn demand(tree: &mut PqTree, ends: [u32; 2], between: &mut Vec<u32>) -> bool {
    if between.is_empty() {
        return tree.reduce(&ends);
    }
    ends.into_iter().all(|end| {
        if between.contains(&end) {
            return false;
        }
        between.push(end);
        let possible = tree.reduce(between);
        between.pop();
        possible
    })
}

/// A minimal sublist of `items` that still `fails`, which must hold for all of them and be
/// monotone. Earlier items are kept in preference to later ones.
///
/// A block is dropped whole if possible and halved if not, so keeping k of n items takes
/// O(k log(2n/k)) trials.
fn shrink(mut items: Vec<u32>, fails: impl Fn(&[u32]) -> bool) -> Vec<u32> {
    // Blocks are taken from the right, so that dropping one does not shift those still to come.
    let mut blocks = vec![(0, items.len())];
    while let Some((start, end)) = blocks.pop() {
        let rest = [&items[..start], &items[end..]].concat();
        if fails(&rest) {
            items = rest;
        } else if end - start > 1 {
            let middle = start.midpoint(end);
            blocks.extend([(start, middle), (middle, end)]);
        }
    }
    items
}

fn indices(count: usize) -> Vec<u32> {
    (0..count as u32).collect()
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::*;
    use crate::testing::{all_orders, random_graph, random_order};

    fn between(order: &[u32], ends: [u32; 2]) -> Vec<u32> {
        let [a, b] = ends.map(|end| order.iter().position(|&v| v == end).unwrap());
        let mut between = order[a.min(b) + 1..a.max(b)].to_vec();
        between.sort_unstable();
        between
    }

    /// The betweenness of a random order, with up to `flips` variables changed.
    fn random_point(n: usize, edges: &[[u32; 2]], flips: usize, rng: &mut Rng) -> Vec<Vec<u32>> {
        let order = random_order(n, rng);
        let mut inside: Vec<_> = edges.iter().map(|&ends| between(&order, ends)).collect();
        for _ in 0..flips {
            let (e, v) = (rng.usize(..edges.len()), rng.u32(..n as u32));
            match inside[e].binary_search(&v) {
                Ok(at) => drop(inside[e].remove(at)),
                Err(at) if !edges[e].contains(&v) => inside[e].insert(at, v),
                Err(_) => {}
            }
        }
        inside
    }

    /// Whether `order` agrees with the claims that `part` covers.
    fn meets(order: &[u32], edges: &[[u32; 2]], inside: &[Vec<u32>], part: &Conflict) -> bool {
        let kept = |v: &&u32| part.vertices.contains(v);
        part.edges.iter().map(|&e| (edges[e as usize], &inside[e as usize])).all(|(ends, claim)| {
            ends.iter().filter(kept).count() < 2
                || between(order, ends).iter().filter(kept).eq(claim.iter().filter(kept))
        })
    }

    fn assert_minimal(found: &Conflict, possible: impl Fn(&Conflict) -> bool) {
        assert!(!possible(found));
        assert!(found.vertices.is_sorted() && found.edges.is_sorted());
        for at in 0..found.vertices.len() {
            let mut smaller = found.clone();
            smaller.vertices.remove(at);
            assert!(possible(&smaller));
        }
        for at in 0..found.edges.len() {
            let mut smaller = found.clone();
            smaller.edges.remove(at);
            assert!(possible(&smaller));
        }
    }

    #[test]
    fn orders_and_conflicts_match_brute_force() {
        let mut rng = Rng::with_seed(1);
        let mut conflicts = 0;
        for n in 2..=7 {
            let orders = all_orders(n);
            for _ in 0..150 {
                let graph = random_graph(n, &mut rng);
                let edges = graph.edges();
                let inside = random_point(n, edges, rng.usize(..4), &mut rng);
                let possible =
                    |part: &Conflict| orders.iter().any(|order| meets(order, edges, &inside, part));
                let whole = Conflict { vertices: indices(n), edges: indices(edges.len()) };
                match (arrange(n, edges, &inside), conflict(n, edges, &inside)) {
                    (Some(order), None) => {
                        assert!(orders.contains(&order) && meets(&order, edges, &inside, &whole));
                    }
                    (None, Some(found)) => {
                        assert_minimal(&found, possible);
                        conflicts += 1;
                    }
                    answers => panic!("the answers disagree: {answers:?}"),
                }
            }
        }
        assert!(conflicts > 100);
    }

    #[test]
    fn large_points_are_arranged_or_explained() {
        let mut rng = Rng::with_seed(2);
        let n = 300;
        let edges: Vec<_> = (0..800).map(|e| [e % 300, (e + rng.u32(1..300)) % 300]).collect();

        let inside = random_point(n, &edges, 0, &mut rng);
        let order = arrange(n, &edges, &inside).unwrap();
        assert!(edges.iter().zip(&inside).all(|(&ends, claim)| between(&order, ends) == *claim));

        let inside = random_point(n, &edges, 3, &mut rng);
        let claims = Claims::new(n, &edges, &inside);
        let found = conflict(n, &edges, &inside).unwrap();
        assert_minimal(&found, |part| claims.tree(&part.vertices, &part.edges).is_some());
    }

    #[test]
    fn a_cycle_of_neighbours_is_a_conflict_as_a_whole() {
        let edges: Vec<_> = (0..50).map(|v| [v, (v + 1) % 50]).collect();
        let whole = Conflict { vertices: indices(50), edges: indices(50) };
        assert_eq!(conflict(60, &edges, &vec![vec![]; 50]), Some(whole));
    }

    #[test]
    fn no_vertex_is_inside_its_own_edge() {
        let expected = Conflict { vertices: vec![0, 2], edges: vec![0] };
        assert_eq!(conflict(3, &[[0, 2]], &[vec![1, 2]]), Some(expected));
    }

    #[test]
    fn without_edges_any_order_will_do() {
        assert_eq!(arrange(0, &[], &[]), Some(vec![]));
        assert_eq!(arrange(3, &[], &[]), Some(vec![0, 1, 2]));
        assert_eq!(conflict(3, &[], &[]), None);
    }
}
