use super::*;
use crate::dendrogram::Dendrogram;
use crate::problem::inverse;
use crate::problem::placement::{Placement, place};
use crate::testing::{all_orders, random_layout, random_order};

/// Groups that `order` keeps: a random tree whose nodes have up to `width` children.
fn random_tree(order: &[u32], width: usize, rng: &mut Rng) -> Vec<Rule> {
    let (mut parts, mut groups) = (Vec::from_iter(order.iter().map(|&v| vec![v])), Vec::new());
    while parts.len() > width {
        let count = rng.usize(2..=width);
        let first = rng.usize(..=parts.len() - count);
        let group: Vec<_> = parts.drain(first..first + count).flatten().collect();
        groups.push(Rule::Together(group.clone()));
        parts.insert(first, group);
    }
    groups
}

/// A graph with a tree of groups, one group that may overlap others, and perhaps further rules.
fn random_problem(n: usize, has_inner_pins: bool, rng: &mut Rng) -> Graph {
    let order = random_order(n, rng);
    let mut rules = random_tree(&order, rng.usize(2..=n), rng);
    let first = rng.usize(..n - 1);
    rules.push(Rule::Together(order[first..rng.usize(first + 2..=n)].to_vec()));
    for _ in 0..rng.usize(..4) {
        let at = rng.usize(..n - 1);
        let pinned = if has_inner_pins { at } else { rng.usize(..2) * (n - 1) };
        rules.push(match rng.bool() {
            true => Rule::Before(order[at], order[rng.usize(at + 1..n)]),
            false => Rule::Pin(order[pinned], pinned as u32),
        });
    }
    let mut graph = random_layout(n, rng);
    if rng.bool() {
        let lengths = graph.lengths().collect();
        let rows = |u: usize, above: &mut [i64]| {
            graph.for_each_weight(u, |v, w| {
                if v > u {
                    above[v - u - 1] = w;
                }
            })
        };
        graph = Graph::from_rows(n, rows).with_lengths(lengths);
    }
    graph.with_rules(Rules::new(n, rules), order)
}

fn unguided(graph: &Graph) -> GroupSearch {
    GroupSearch { guide: None, ..GroupSearch::new(graph.clone(), 0, Default::default()) }
}

#[test]
fn small_problems_reach_the_optimum_without_a_guide() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..300 {
        let graph = random_problem(rng.usize(2..8), true, &mut rng);
        let allowed =
            all_orders(graph.n()).into_iter().filter(|it| rules(&graph).violation(it) == 0);
        let best = allowed.map(|order| graph.cost(&order)).min().unwrap();
        let mut search = unguided(&graph);
        search.run(100_000_000, best, &Stop::never());
        let Solution { cost, order } = search.incumbent();
        assert_eq!((*cost, graph.cost(order), rules(&graph).violation(order)), (best, best, 0));
    }
}

#[test]
fn each_sweep_of_a_descent_gains_and_obeys_all_rules() {
    let mut rng = Rng::with_seed(2);
    for _ in 0..200 {
        let graph = random_problem(rng.usize(2..70), true, &mut rng);
        let (search, mut order, stop) = (unguided(&graph), graph.first_order(), Stop::never());
        loop {
            let (problem, before) =
                ((&graph, nesting(&graph), &search.side_rules), graph.cost(&order));
            let mut sweep = Sweep::new(problem, &mut order, search.descent(), &mut rng, &stop);
            sweep.run();
            if !sweep.has_moved {
                break;
            }
            assert!(graph.cost(&order) < before && rules(&graph).violation(&order) == 0);
        }
    }
}

#[test]
fn any_offer_leaves_an_allowed_order() {
    let mut rng = Rng::with_seed(3);
    for seed in 0..30 {
        let graph = random_problem(rng.usize(20..120), true, &mut rng);
        let mut search = GroupSearch::new(graph.clone(), seed, Default::default());
        search.offer(random_order(graph.n(), &mut rng));
        search.run(3_000_000, 0, &Stop::never());
        let Solution { cost, order } = search.incumbent();
        assert_eq!(inverse(&inverse(order)), *order);
        assert_eq!((graph.cost(order), rules(&graph).violation(order)), (*cost, 0));
    }
}

#[test]
fn only_pins_away_from_the_ends_need_backtracking() {
    let mut rng = Rng::with_seed(4);
    for _ in 0..300 {
        let graph = random_problem(rng.usize(2..40), false, &mut rng);
        let preferred = random_order(graph.n(), &mut rng);
        let placement = place(rules(&graph), &preferred, 0, &Stop::never());
        assert!(matches!(placement, Placement::Found(it) if rules(&graph).violation(&it) == 0));
    }
}

#[test]
fn a_dendrogram_comes_close_to_its_optimum() {
    let mut rng = Rng::with_seed(5);
    for _ in 0..4 {
        let order = random_order(150, &mut rng);
        let tree = Rules::new(150, random_tree(&order, 2, &mut rng));
        let graph = Graph::from_rows(150, |_, above| above.fill_with(|| rng.i64(0..100)));
        let graph = graph.with_rules(tree, order);
        let mut exact = Dendrogram::new(&graph).unwrap();
        exact.run(u64::MAX, u64::MAX, &Stop::never());
        let target = (exact.optimum(&Stop::never()).unwrap().0 as f64 * 1.0005) as i64;
        let mut search = unguided(&graph);
        search.run(300_000_000, target, &Stop::never());
        assert!(search.incumbent().cost <= target);
    }
}

#[test]
fn a_deep_tree_keeps_to_its_work_and_to_a_stop() {
    let n = 1500;
    let chain = (2..n).map(|size| Rule::Together((0..size).collect())).collect();
    let edges = (0..n).map(|v| [v, (v + 7) % n]).collect();
    let graph = Graph::new(n as usize, edges, vec![1; n as usize]);
    let graph = graph.with_rules(Rules::new(n as usize, chain), (0..n).collect());
    let mut search = GroupSearch::new(graph, 0, Default::default());
    assert_eq!(search.run(u64::MAX, 0, &Stop::after(0.0)), 0);
    search.run(1, 0, &Stop::never());
    assert!((100_000_000..150_000_000).contains(&search.run(100_000_000, 0, &Stop::never())));
}
