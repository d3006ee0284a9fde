use super::*;
use crate::testing::{optimum, random_layout, random_order};

fn bound(relaxation: &GroupedRelaxation) -> i64 {
    relaxation.prove(&Stop::never()).expect("a proof").bound
}

fn run(relaxation: &mut GroupedRelaxation, rounds: usize, max_row_size: usize) {
    (0..rounds).for_each(|_| relaxation.round(max_row_size, &Stop::never()));
}

#[test]
fn bounds_are_valid_at_every_stage_and_mostly_exact_in_the_end() {
    let (mut rng, mut exact) = (Rng::with_seed(1), 0);
    for seed in 0..100 {
        let n = rng.usize(2..12);
        let (graph, order) = (random_layout(n, &mut rng), random_order(n, &mut rng));
        let (best, count) = (optimum(&graph), rng.usize(1..=n));
        let mut relaxation = GroupedRelaxation::new(graph, &order, count, seed, Params::default());
        for (rounds, max_row_size, count) in [(0, 0, 0), (3, 0, n / 2), (3, 3, n), (30, 7, n)] {
            run(&mut relaxation, rounds, max_row_size);
            assert!(bound(&relaxation) <= best);
            relaxation.refine(count, rng.usize(1..=64));
        }
        exact += usize::from(bound(&relaxation) as f64 >= 0.999 * best as f64);
    }
    assert!(exact > 60, "{exact}");
}

#[test]
fn splitting_groups_keeps_the_bound() {
    let mut rng = Rng::with_seed(2);
    for seed in 0..10 {
        let (graph, order) = (random_layout(30, &mut rng), random_order(30, &mut rng));
        let (scale, mut params) = (graph.total_weight() * graph.total_length(), Params::default());
        params.proof.sweeps = 300;
        let mut relaxation = GroupedRelaxation::new(graph, &order, 4, seed, params);
        run(&mut relaxation, 10, 3);
        let before = bound(&relaxation);
        relaxation.refine(11, 16);
        assert!((bound(&relaxation) - before).abs() <= scale / 1000 + 1);
    }
}

#[test]
fn the_number_of_threads_changes_nothing() {
    let mut rng = Rng::with_seed(3);
    let (graph, order) = (random_layout(70, &mut rng), random_order(70, &mut rng));
    let diagonals = |threads| {
        rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(|| {
            let mut relaxation =
                GroupedRelaxation::new(graph.clone(), &order, 5, 0, Params::default());
            run(&mut relaxation, 2, 0);
            relaxation.refine(9, 32);
            run(&mut relaxation, 2, 5);
            relaxation.prove(&Stop::never()).unwrap().diagonals
        })
    };
    assert_eq!(diagonals(1), diagonals(3));
}

#[test]
fn a_proof_that_is_stopped_claims_nothing() {
    let graph = random_layout(9, &mut Rng::with_seed(4));
    let order = graph.first_order();
    let relaxation = GroupedRelaxation::new(graph, &order, 3, 0, Params::default());
    assert!(relaxation.prove(&Stop::after(0.0)).is_none());
}
