use fastrand::Rng;

use super::*;
use crate::problem::{Vertex, inverse};
use crate::stored::Stored;
use crate::testing::{all_orders, optimum, random_layout};

fn solved_here(
    graph: &Graph,
    region: &Region,
    cutoff: i64,
    start: Option<&WarmStart>,
) -> Relaxation {
    let mut relaxation = Relaxation::new(graph, usize::MAX, 0, Params::default());
    relaxation.enter(region, start);
    relaxation.run(u64::MAX, cutoff, &Stop::never());
    relaxation
}

fn on_threads<T: Send>(threads: usize, job: impl FnOnce() -> T + Send) -> T {
    rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(job)
}

fn solved(graph: &Graph, region: &Region, cutoff: i64, start: Option<&WarmStart>) -> Relaxation {
    on_threads(1, || solved_here(graph, region, cutoff, start))
}

#[test]
fn the_root_bound_is_valid_and_mostly_the_optimum() {
    let mut rng = Rng::with_seed(32);
    let mut closed = 0;
    for _ in 0..30 {
        let graph = random_layout(rng.usize(2..12), &mut rng);
        let best = optimum(&graph);
        // Asked for more than is true, it must stall.
        let bound = solved(&graph, &Region::default(), best + 1 + best / 100, None).bound();
        assert!(bound <= best);
        closed += usize::from(solved(&graph, &Region::default(), best, None).bound() == best);
    }
    assert!(closed >= 27, "{closed} closed");
}

#[test]
fn bounds_hold_in_regions_with_zeros_and_warm_starts() {
    let mut rng = Rng::with_seed(33);
    let (mut empty, mut raised) = (0, 0);
    for _ in 0..30 {
        let graph = random_layout(rng.usize(4..8), &mut rng);
        let start = solved(&graph, &Region::default(), optimum(&graph), None).warm_start();
        let triples = (0..rng.usize(1..10)).map(|_| {
            let mut chosen = rng.choose_multiple(0..graph.n() as Vertex, 3);
            rng.shuffle(&mut chosen);
            Triple::new(chosen[0], chosen[1], chosen[2])
        });
        let region = Region::default().without(triples.collect::<Vec<_>>());
        let is_inside = |order: &&Vec<u32>| !region.zeros().any(|it| it.holds(&inverse(order)));
        let best = all_orders(graph.n()).iter().filter(is_inside).map(|it| graph.cost(it)).min();
        let bound =
            solved(&graph, &region, 2 * best.unwrap_or(optimum(&graph)), Some(&start)).bound();
        assert!(bound <= best.unwrap_or(i64::MAX));
        empty += usize::from(best.is_none());
        raised += usize::from(best.is_some() && bound > optimum(&graph));
    }
    assert!(empty >= 1 && raised >= 5, "{empty} empty, {raised} raised");
}

#[test]
fn costs_and_pins_judge_an_order_as_the_graph_does() {
    let graph = random_layout(6, &mut Rng::with_seed(35));
    let (costs, pin) = ([0, 3].map(|uniform| Costs::new(&graph, uniform)), Pin::new(6, 2, 1, 0.0));
    for order in all_orders(6) {
        assert!(costs.iter().all(|costs| costs.of_order(&order) == graph.cost(&order)));
        if order[0] == 5 {
            assert_eq!(pin.allows(&order), order[2] == 2);
        }
    }
}

#[test]
fn an_iterate_resumes_with_the_uniform_part_that_it_was_stored_with() {
    let mut rng = Rng::with_seed(36);
    let edges: Vec<_> = (0..9).flat_map(|v| (0..v).map(move |u| [u, v])).collect();
    let weights = edges.iter().map(|_| rng.i64(5..15)).collect();
    let graph = Graph::new(9, edges, weights);
    let (best, region) = (optimum(&graph), Region::default());
    for (stored, resumed) in [(0.0, 9.0), (9.0, 0.0)] {
        let [mut first, mut second] = [stored, resumed].map(|kept_deviations| {
            Relaxation::new(&graph, usize::MAX, 0, Params { kept_deviations, ..Params::default() })
        });
        assert_ne!(first.costs.uniform, second.costs.uniform);
        first.enter(&region, None);
        first.run(u64::MAX, best, &Stop::never());
        second.enter(&region, WarmStart::from_bytes(&first.warm_start().to_bytes()).as_ref());
        assert_eq!(first.costs.scale, second.costs.scale);
        second.run(u64::MAX, best, &Stop::never());
        assert_eq!(second.bound(), best);
    }
}

#[test]
fn the_outcome_does_not_depend_on_the_threads() {
    let graph = random_layout(13, &mut Rng::with_seed(34));
    let job = || solved_here(&graph, &Region::default(), optimum(&graph), None);
    let vectors = |threads| on_threads(threads, job).warm_start().vectors;
    assert_eq!(vectors(1), vectors(3));
}
