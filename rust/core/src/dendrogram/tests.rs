use super::*;
use crate::problem::{Rule, Rules, inverse};
use crate::testing::{optimum, random_layout, random_order};

/// Random nested runs of `order`, in which a node has up to `width` children.
fn nested_groups(order: &[u32], width: usize, rng: &mut Rng) -> Vec<Rule> {
    let mut runs: Vec<Vec<u32>> = order.iter().map(|&v| vec![v]).collect();
    let mut groups = Vec::new();
    while runs.len() > 1 {
        let count = rng.usize(2..=width.min(runs.len()));
        let first = rng.usize(..=runs.len() - count);
        let merged = runs[first..first + count].concat();
        groups.push(Rule::Together(merged.clone()));
        runs.splice(first..first + count, [merged]);
    }
    groups
}

fn random_problem(n: usize, width: usize, rng: &mut Rng) -> Graph {
    let order = random_order(n, rng);
    let (mut rules, places) = (nested_groups(&order, width, rng), inverse(&order));
    for _ in 0..rng.usize(..4) {
        let (u, v) = (rng.u32(..n as u32), rng.u32(..n as u32));
        rules.extend((places[u as usize] < places[v as usize]).then_some(Rule::Before(u, v)));
    }
    for place in [0, n - 1] {
        rules.extend((rng.u8(..5) == 0).then_some(Rule::Pin(order[place], place as u32)));
    }
    random_layout(n, rng).with_rules(Rules::new(n, rules), order)
}

#[test]
fn the_recursion_finds_the_optimum_in_any_number_of_runs() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..400 {
        let graph = random_problem(rng.usize(2..14), [2, 2, 3, 7][rng.usize(..4)], &mut rng);
        let (mut dendrogram, mut work) = (Dendrogram::new(&graph).unwrap(), 100);
        while !dendrogram.is_done() {
            dendrogram.run(work, u64::MAX, &Stop::never());
            work *= 2;
        }
        let (bound, order) = dendrogram.optimum(&Stop::never()).unwrap();
        assert_eq!(graph.rules().unwrap().violation(&order), 0);
        assert_eq!((bound, graph.cost(&order)), (optimum(&graph), bound));
    }
}

#[test]
fn the_relaxation_is_valid_and_close_on_binary_trees() {
    let (mut rng, mut close) = (Rng::with_seed(2), 0);
    for seed in 0..200 {
        let width = [2, 4][seed as usize % 2];
        let graph = random_problem(rng.usize(2..13), width, &mut rng);
        let dendrogram = Dendrogram::new(&graph).unwrap();
        let (order, proved) =
            dendrogram.relax(10 * (seed as usize % 3), seed, &Params::default(), &Stop::never());
        let (bound, best) = (proved.unwrap().0, optimum(&graph));
        assert!(bound <= best);
        assert!(width > 2 || graph.rules().unwrap().violation(&order) == 0);
        close += usize::from(width == 2 && bound as f64 > 0.95 * graph.cost(&order) as f64);
    }
    assert!(close > 80, "{close}");
}

/// A path whose first `k` vertices form a group, for each `k`.
fn caterpillar(n: u32) -> Graph {
    let groups = (2..n).map(|size| Rule::Together((0..size).collect())).collect();
    let path =
        Graph::new(n as usize, (1..n).map(|v| [v - 1, v]).collect(), vec![1; n as usize - 1]);
    path.with_rules(Rules::new(n as usize, groups), (0..n).collect())
}

#[test]
fn the_deepest_tree_fits_a_small_stack_and_a_deeper_one_is_given_up() {
    let solve = |n: u32| {
        let mut dendrogram = Dendrogram::new(&caterpillar(n)).unwrap();
        dendrogram.run(u64::MAX, u64::MAX, &Stop::never());
        dendrogram.optimum(&Stop::never()).map(|found| found.0)
    };
    let thread = std::thread::Builder::new().stack_size(1 << 20);
    assert_eq!(thread.spawn(move || solve(1001)).unwrap().join().unwrap(), Some(1000));
    assert_eq!(solve(1002), None);
}

#[test]
fn the_recursion_gives_up_beyond_the_steps_of_the_checker() {
    let mut dendrogram = Dendrogram::new(&caterpillar(50)).unwrap();
    dendrogram.run(u64::MAX, 20, &Stop::never());
    assert!(dendrogram.is_done() && dendrogram.optimum(&Stop::never()).is_none());
}
