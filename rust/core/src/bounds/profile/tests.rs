use super::*;
use crate::testing::{optimum, random_layout};

fn finished(graph: &Graph, cost: i64) -> (i64, CutProfile) {
    let mut profile = CutProfile::new(graph.clone(), cost, 0, Params::default());
    profile.add_spectral(0, &Stop::never());
    let spectral = profile.bound();
    while !profile.is_done() {
        profile.run(100_000, 0, &Stop::never());
    }
    (spectral, profile)
}

fn clique(n: u32) -> Graph {
    let edges: Vec<_> = (0..n).flat_map(|v| (0..v).map(move |u| [u, v])).collect();
    Graph::new(n as usize, edges.clone(), vec![1; edges.len()])
}

#[test]
fn bounds_are_valid_and_mostly_above_the_spectral_one() {
    let (mut rng, mut raised) = (Rng::with_seed(1), 0);
    for _ in 0..200 {
        let graph = random_layout(rng.usize(2..11), &mut rng);
        let best = optimum(&graph);
        let (spectral, profile) = finished(&graph, best);
        assert!(profile.bound() <= best);
        raised += usize::from(profile.bound() > spectral);
    }
    assert!(raised > 100, "{raised}");
}

#[test]
fn the_spectral_bound_is_exact_if_weights_are_products_of_lengths() {
    assert_eq!(finished(&clique(9), 120).0, 120);
    let (edges, lengths) = (clique(6).edges().to_vec(), vec![1, 2, 3, 5, 8, 8]);
    let weights = edges.iter().map(|&[u, v]| lengths[u as usize] * lengths[v as usize]).collect();
    let graph = Graph::new(6, edges, weights).with_lengths(lengths);
    assert_eq!(finished(&graph, optimum(&graph)).0, optimum(&graph));
}

#[test]
fn a_parabola_that_is_barely_too_high_does_not_hold() {
    // As a share of the total weight, and relative to the lengths, λ₂ is 81/36.
    let form = Form::new(clique(9));
    let holds = |value: f64| {
        Parabola::new(&form, 3.0, [value / 9.0; 9].into_iter()).holds(&form, &Stop::never())
    };
    assert!(holds(2.25) && !holds(2.25 + 1e-9));
}
