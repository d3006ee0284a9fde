//! A sample of centres that is spread evenly over the graph.
//!
//! A clique row loses the way from each member to the nearest centre, and centres side by side
//! compete for the same edges.

use std::collections::VecDeque;

use fastrand::Rng;

use crate::Graph;

/// Draws `count` centres. Each is the best of some `candidates`: far from those so far, and with
/// much weight on its own edges, through which all its flow must leave.
pub fn draw(graph: &Graph, count: usize, candidates: usize, rng: &mut Rng) -> Vec<u32> {
    let mut others: Vec<u32> = (0..graph.n() as u32).collect();
    if count >= graph.n() {
        return others;
    }
    let mut hops = vec![graph.n() as u32; graph.n()];
    let mut next = |_| {
        let merit = |&at: &usize| {
            let v = others[at] as usize;
            let weight: i64 = graph.half_edges(v).iter().map(|half| half.weight).sum();
            i128::from(hops[v]) * i128::from(weight)
        };
        let drawn = (0..candidates.max(1)).map(|_| rng.usize(..others.len()));
        let centre = others.swap_remove(drawn.max_by_key(merit).expect("a candidate"));
        approach(graph, centre as usize, &mut hops);
        centre
    };
    (0..count).map(&mut next).collect()
}

/// Updates `hops`, each vertex's number of edges to the nearest centre, for the new `centre`.
fn approach(graph: &Graph, centre: usize, hops: &mut [u32]) {
    hops[centre] = 0;
    let mut queue = VecDeque::from([centre]);
    while let Some(v) = queue.pop_front() {
        for u in graph.neighbours(v) {
            if hops[v] + 1 < hops[u] {
                hops[u] = hops[v] + 1;
                queue.push_back(u);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn centres_on_a_cycle_are_distinct_and_leave_no_wide_gap() {
        let n = 1000;
        let edges = (0..n).map(|v| [v.min((v + 1) % n), v.max((v + 1) % n)]).collect();
        let cycle = Graph::new(n as usize, edges, vec![1; n as usize]);
        let mut centres = draw(&cycle, 50, 16, &mut Rng::with_seed(42));
        centres.sort_unstable();
        assert_eq!(centres.len(), 50);
        assert!(centres.windows(2).all(|pair| (1..45).contains(&(pair[1] - pair[0]))));
    }
}
