use fastrand::Rng;

use super::PqTree;
use crate::testing::{all_orders, random_order};

fn positions(order: &[u32]) -> Vec<usize> {
    let mut positions = vec![usize::MAX; order.len()];
    order.iter().enumerate().for_each(|(at, &column)| positions[column as usize] = at);
    assert!(!positions.contains(&usize::MAX), "not a permutation");
    positions
}

fn is_consecutive(positions: &[usize], set: &[u32]) -> bool {
    let places = set.iter().map(|&column| positions[column as usize]);
    places.clone().min().zip(places.max()).is_none_or(|(first, last)| last - first < set.len())
}

/// At most `longest` consecutive columns of `order`, shuffled.
fn random_interval(order: &[u32], longest: usize, rng: &mut Rng) -> Vec<u32> {
    let length = rng.usize(..=longest.min(order.len()));
    let mut set = order[rng.usize(..=order.len() - length)..][..length].to_vec();
    rng.shuffle(&mut set);
    set
}

fn count(tree: &PqTree) -> usize {
    tree.count_factors().iter().map(|&factor| factor as usize).product()
}

#[test]
fn verdict_count_and_orders_match_brute_force() {
    let mut rng = Rng::with_seed(1);
    for n in 0..=7 {
        let mut all = all_orders(n);
        all.sort();
        for _ in 0..300 {
            let mut tree = PqTree::new(n);
            let mut left: Vec<_> = all.iter().collect();
            for _ in 0..8 {
                // Sets drawn from all orders alone would fail before the tree has any depth.
                let source = match rng.choice(&left) {
                    Some(order) if rng.u8(..5) > 0 => order,
                    _ => rng.choice(&all).unwrap(),
                };
                let set = random_interval(source, n, &mut rng);
                left.retain(|order| is_consecutive(&positions(order), &set));

                assert_eq!(tree.reduce(&set), !left.is_empty());
                assert_eq!(count(&tree), left.len());
                assert_eq!(tree.order().is_some(), !left.is_empty());
                let mut orders: Vec<_> = tree.orders().collect();
                orders.sort();
                assert!(orders.iter().eq(left.iter().copied()));
            }
        }
    }
}

/// Some templates only meet in trees that are too large to start from all orders.
#[test]
fn a_reduction_filters_the_orders_of_a_larger_tree() {
    let mut rng = Rng::with_seed(2);
    for _ in 0..500 {
        let n = rng.usize(8..20);
        let planted = random_order(n, &mut rng);
        let mut tree = PqTree::new(n);
        while count(&tree) > 1000 {
            assert!(tree.reduce(&random_interval(&planted, rng.usize(2..n), &mut rng)));
        }
        let before: Vec<_> = tree.orders().collect();
        for _ in 0..10 {
            let mut source = rng.choice(&before).unwrap().clone();
            if rng.bool() {
                source.swap(rng.usize(..n), rng.usize(..n));
            }
            let set = random_interval(&source, n, &mut rng);
            let mut expected = before.clone();
            expected.retain(|order| is_consecutive(&positions(order), &set));
            expected.sort();

            let mut tree = tree.clone();
            assert_eq!(tree.reduce(&set), !expected.is_empty());
            let mut orders: Vec<_> = tree.orders().collect();
            orders.sort();
            assert_eq!(orders, expected);
        }
    }
}

#[test]
fn planted_intervals_come_out_consecutive() {
    let mut rng = Rng::with_seed(3);
    for (longest, rows) in [(3, 2000), (10, 300), (10, 5000), (100, 200), (2000, 500)] {
        let planted = random_order(2000, &mut rng);
        let sets: Vec<_> =
            (0..rows).map(|_| random_interval(&planted, longest, &mut rng)).collect();
        let mut tree = PqTree::new(planted.len());
        assert!(sets.iter().all(|set| tree.reduce(set)));
        for order in tree.orders().take(10) {
            let positions = positions(&order);
            assert!(sets.iter().all(|set| is_consecutive(&positions, set)));
        }
    }
}

#[test]
fn a_repeated_column_counts_once() {
    let mut tree = PqTree::new(3);
    assert!(tree.reduce(&[1, 1]) && tree.reduce(&[0, 2, 0]));
    assert_eq!(count(&tree), 4);
}

#[test]
#[should_panic(expected = "no such column")]
fn a_column_out_of_range_is_refused() {
    PqTree::new(3).reduce(&[0, 3]);
}

/// The tree of the sets `0..k` for every k, linked directly since their sizes add up to n²/2.
fn nested(columns: u32) -> PqTree {
    let mut tree = PqTree::new(columns as usize);
    let arena = tree.arena.as_mut().unwrap();
    let root = arena.parent(0).unwrap();
    let mut inner = 0;
    arena.detach(root, inner);
    for leaf in 1..columns - 1 {
        let node = arena.add(super::Kind::P);
        arena.detach(root, leaf);
        arena.attach(node, 1, inner);
        arena.attach(node, 1, leaf);
        inner = node;
    }
    arena.attach(root, 0, inner);
    tree
}

#[test]
fn a_deep_tree_fits_a_small_stack() {
    const COLUMNS: u32 = 100_001;
    let work = || {
        let mut tree = nested(COLUMNS);
        assert_eq!(tree.count_factors(), vec![2; COLUMNS as usize - 1]);
        assert_eq!(tree.order(), Some((0..COLUMNS).collect()));
        assert_eq!(tree.orders().take(5).count(), 5);
        drop(tree.clone());

        // Joining the deepest leaf to the highest fixes every level on the way.
        assert!(tree.reduce(&[0, COLUMNS - 1]));
        assert_eq!(count(&tree), 2);
    };
    std::thread::Builder::new().stack_size(64 << 10).spawn(work).unwrap().join().unwrap();
}
