//! Random graphs and brute force, for the tests.

use fastrand::Rng;

use crate::Graph;
use crate::problem::{Rule, Rules};

/// A connected graph of random density. Its weights are all 1, small, or wide apart.
pub fn random_graph(n: usize, rng: &mut Rng) -> Graph {
    let density = rng.f64().powi(2);
    let mut edges = Vec::new();
    for v in 1..n as u32 {
        let parent = rng.u32(..v);
        edges.extend((0..v).filter(|&u| u == parent || rng.f64() < density).map(|u| [u, v]));
    }
    let kind = rng.u8(..4);
    let weight = |_| match kind {
        0 => rng.i64(1..10),
        1 => 10_i64.pow(rng.u32(..7)),
        _ => 1,
    };
    let weights = edges.iter().map(weight).collect();
    Graph::new(n, edges, weights)
}

/// A graph as from [`random_graph`]. Half of these graphs have vertex lengths, which are nearly
/// equal, small, or wide apart.
pub fn random_layout(n: usize, rng: &mut Rng) -> Graph {
    let max = [1, 1, 1, 2, 9, 1000][rng.usize(..6)];
    random_graph(n, rng).with_lengths((0..n).map(|_| rng.i64(1..=max)).collect())
}

/// A few rules, which often clash.
pub fn random_rules(n: usize, rng: &mut Rng) -> Rules {
    let rule = |_| {
        let vertices = random_order(n, rng);
        match rng.u8(..3) {
            0 => Rule::Pin(vertices[0], rng.u32(..n as u32)),
            1 => Rule::Before(vertices[0], vertices[1]),
            _ => Rule::Together(vertices[..rng.usize(2..=n)].to_vec()),
        }
    };
    Rules::new(n, (0..n.min(5)).map(rule).collect())
}

pub fn random_order(n: usize, rng: &mut Rng) -> Vec<u32> {
    let mut order: Vec<u32> = (0..n as u32).collect();
    rng.shuffle(&mut order);
    order
}

pub fn all_orders(n: usize) -> Vec<Vec<u32>> {
    (0..n as u32).fold(vec![vec![]], |orders, v| {
        let insert = |order: &Vec<u32>, at| [&order[..at], &[v], &order[at..]].concat();
        (orders.iter()).flat_map(|order| (0..=order.len()).map(|at| insert(order, at))).collect()
    })
}

pub fn optimum(graph: &Graph) -> i64 {
    graph.cost(&crate::exact::best_order(graph, &crate::Stop::never()).unwrap())
}
