use super::line::Line;
use super::*;
use crate::testing::{optimum, random_layout, random_order};

fn complete(n: u32, mut weight: impl FnMut(u32, u32) -> i64) -> Graph {
    let edges: Vec<_> = (0..n).flat_map(|v| (0..v).map(move |u| [u, v])).collect();
    let weights = edges.iter().map(|&[u, v]| weight(u, v)).collect();
    Graph::new(n as usize, edges, weights)
}

/// Similarities that fall with the distance between shuffled points on a line, and the best order.
fn points_on_a_line(n: u32, rng: &mut Rng) -> (Graph, Vec<u32>) {
    let x = random_order(n as usize, rng);
    let graph = complete(n, |u, v| i64::from(n - x[u as usize].abs_diff(x[v as usize])));
    (graph, crate::problem::inverse(&x))
}

fn searched(graph: &Graph, params: Params, work: u64) -> DenseSearch {
    let mut search = DenseSearch::new(graph.clone(), 0, params);
    search.run(work, 0, &Stop::never());
    search
}

fn has_better_insertion(graph: &Graph, order: &[u32]) -> bool {
    let (n, cost) = (order.len(), graph.cost(order));
    (0..n * n).any(|index| {
        let mut moved = order.to_vec();
        let v = moved.remove(index / n);
        moved.insert(index % n, v);
        graph.cost(&moved) < cost
    })
}

#[test]
fn the_gain_of_moves_is_the_fall_in_cost() {
    let mut rng = Rng::with_seed(1);
    for n in 2..50 {
        let graph = complete(n, |_, _| rng.i64(1000..1020));
        let graph = graph.with_lengths((0..n).map(|_| rng.i64(1..=4)).collect());
        let matrix = Matrix::new(&graph, &Stop::never()).unwrap();
        let start = random_order(graph.n(), &mut rng);
        let mut line = Line::new(&matrix, &start);
        for temperature in [1e6, 1e3, 0.0] {
            for batch in 0..matrix.batches.len() {
                line.move_batch(&matrix, batch, temperature, &mut rng);
            }
            assert_eq!(line.gain as i64, graph.cost(&start) - graph.cost(&line.order()));
        }
    }
}

#[test]
fn a_splice_takes_the_better_of_each_stretch() {
    let (graph, best) = points_on_a_line(40, &mut Rng::with_seed(11));
    let matrix = Matrix::new(&graph, &Stop::never()).unwrap();
    let (mut first, mut second) = (best.clone(), best.clone());
    first[3..9].reverse();
    second[20..31].rotate_left(4);
    for _ in 0..2 {
        assert_eq!(splice::splice(&matrix, &first, &second, &mut 0), Some(best.clone()));
        assert_eq!(splice::splice(&matrix, &best, &second, &mut 0), None);
        second.reverse();
    }
}

#[test]
fn no_insertion_improves_a_full_descent() {
    let mut rng = Rng::with_seed(2);
    let params = Params { descent_tolerance: 0.0, first_work: 0, ..Params::default() };
    for _ in 0..100 {
        let graph = random_layout(rng.usize(2..40), &mut rng);
        let Solution { cost, order } = searched(&graph, params, 1).incumbent;
        assert_eq!(graph.cost(&order), cost);
        assert!(!has_better_insertion(&graph, &order));
    }
}

#[test]
fn the_first_run_sorts_many_points_on_a_line() {
    let (graph, best) = points_on_a_line(700, &mut Rng::with_seed(3));
    for spectral_steps in [0, 10] {
        let params = Params { spectral_steps, descent_tolerance: 0.0, ..Params::default() };
        assert_eq!(searched(&graph, params, 1).incumbent.cost, graph.cost(&best));
    }
}

#[test]
fn a_large_uniform_part_leaves_the_matrix_exact() {
    let mut rng = Rng::with_seed(4);
    let graph = complete(12, |_, _| (1 << 50) + rng.i64(0..2));
    assert!(Matrix::new(&graph, &Stop::never()).unwrap().is_exact);
    assert_eq!(searched(&graph, Params::default(), 3_000_000).incumbent.cost, optimum(&graph));
}

#[test]
fn light_edges_count_beside_huge_weights_and_lengths() {
    let mut rng = Rng::with_seed(5);
    for (heavy, long) in [(1 << 55, 1), (1 << 25, 1 << 33), (1, 1 << 50)] {
        let graph = complete(10, |u, v| if u + v == 1 { heavy } else { rng.i64(1..10) });
        let graph = graph.with_lengths((0..10).map(|v| if v == 5 { long } else { 2 }).collect());
        assert_eq!(searched(&graph, Params::default(), 5_000_000).incumbent.cost, optimum(&graph));
    }
}

#[test]
fn a_seed_and_a_thread_count_fix_the_outcome() {
    let mut rng = Rng::with_seed(6);
    let graph = complete(150, |_, _| rng.i64(1..10));
    let params = Params { round_work: 500_000, ..Params::default() };
    let pool = rayon::ThreadPoolBuilder::new().num_threads(3).build().unwrap();
    let order = || pool.install(|| searched(&graph, params, 20_000_000).incumbent.order);
    assert_eq!(order(), order());
}

#[test]
fn a_run_pauses_within_a_trial() {
    let mut rng = Rng::with_seed(7);
    let mut search = searched(&complete(300, |_, _| rng.i64(1..10)), Params::default(), 1);
    let work = 200_000 * search.walkers.len() as u64;
    for _ in 0..100 {
        assert!((work..2 * work).contains(&search.run(work, 0, &Stop::never())));
    }
}

#[test]
fn a_stopped_search_goes_on_in_the_next_run() {
    let (graph, best) = points_on_a_line(40, &mut Rng::with_seed(8));
    assert!(Matrix::new(&graph, &Stop::after(0.0)).is_none());
    let mut search = DenseSearch::new(graph.clone(), 0, Params::default());
    assert_eq!(search.run(u64::MAX, 0, &Stop::after(0.0)), 0);
    search.run(u64::MAX, graph.cost(&best), &Stop::never());
    assert_eq!(search.incumbent.cost, graph.cost(&best));
}

#[test]
fn an_offer_with_a_flaw_is_mended() {
    let mut rng = Rng::with_seed(9);
    let graph = complete(120, |_, _| rng.i64(1..10));
    let good = searched(&graph, Params::default(), 100_000_000).incumbent;
    let mut search = searched(&graph, Params::default(), 1);
    assert!(search.incumbent.cost > good.cost);
    let mut flawed = good.order;
    flawed.swap(0, 1);
    search.offer(flawed);
    search.run(1, 0, &Stop::never());
    assert!(search.incumbent.cost <= good.cost);
}

#[test]
fn only_an_order_that_trials_agree_on_is_confirmed() {
    let mut rng = Rng::with_seed(10);
    let (easy, _) = points_on_a_line(40, &mut rng);
    let hard = complete(100, |_, _| rng.i64(1..10));
    let work = 50_000_000 * rayon::current_num_threads() as u64;
    assert!(!searched(&easy, Params::default(), 1).is_confirmed());
    assert!(searched(&easy, Params::default(), work).is_confirmed());
    assert!(!searched(&hard, Params::default(), work).is_confirmed());
}
