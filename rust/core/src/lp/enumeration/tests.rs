use std::sync::Arc;

use fastrand::Rng;

use super::*;
use crate::Graph;
use crate::lp::cuts::Family;
use crate::lp::model::Model;
use crate::lp::relaxation::{self, Relaxation};
use crate::problem::{Region, Triple};
use crate::testing::{optimum, random_layout};

/// Every attempt is made, and none is abandoned.
fn unlimited() -> Params {
    Params { max_gap: 1e3, work_share: 1e6, level_share: 1.0, ..Params::default() }
}

/// A relaxation after some rounds with a cutoff too high for any attempt.
fn after_rounds(graph: &Graph, region: Region, rounds: usize, enumeration: Params) -> Relaxation {
    let subproblem = Subproblem::new(Arc::new(Model::new(graph.clone())), region);
    let params = relaxation::Params { enumeration, ..Default::default() };
    let mut relaxation = Relaxation::new(subproblem, Family::ALL.to_vec(), false, 0, params);
    (0..rounds).for_each(|_| _ = relaxation.run(1, i64::MAX, &Stop::never()));
    relaxation.with_enumeration()
}

/// A random layout. One in three has twins added, and one in five costs near the limit.
fn case(rng: &mut Rng) -> Graph {
    let graph = random_layout(rng.usize(3..12), rng);
    let (mut edges, mut weights) = (graph.edges().to_vec(), graph.weights().to_vec());
    let mut lengths: Vec<_> = graph.lengths().collect();
    for _ in 0..if rng.u8(..3) == 0 { 3 } else { 0 } {
        let original = rng.usize(..3);
        for edge in Graph::new(lengths.len(), edges.clone(), weights.clone()).half_edges(original) {
            edges.push([edge.head, lengths.len() as u32]);
            weights.push(edge.weight);
        }
        lengths.push(lengths[original]);
    }
    if rng.u8(..5) == 0 {
        let factor = (1 << 57) / (weights.iter().sum::<i64>() * lengths.iter().sum::<i64>());
        weights.iter_mut().for_each(|weight| *weight = *weight * factor + rng.i64(0..2));
    }
    Graph::new(lengths.len(), edges, weights).with_lengths(lengths)
}

#[test]
fn any_dual_values_lead_to_the_optimum_of_the_subsets() {
    let (mut rng, mut symmetric) = (Rng::with_seed(32), 0);
    for _ in 0..400 {
        let graph = case(&mut rng);
        let (best, region) = (optimum(&graph), Region::whole(&graph));
        symmetric += usize::from(!region.generators().is_empty());
        // With a cutoff just above the optimum, the best order has the least slack to spare.
        let cutoff = best + if rng.bool() { 1 } else { 1 + rng.i64(0..=best / 5) };
        let rounds = [0, 1, 3, 25][rng.usize(..4)];
        let mut relaxation = after_rounds(&graph, region, rounds, unlimited());
        relaxation.run(1, cutoff, &Stop::never());
        let mut order = relaxation.optimal_order().expect("an order below the cutoff").to_vec();
        assert_eq!((relaxation.bound(), graph.cost(&order)), (best, best));
        assert!(relaxation.is_stalled(cutoff));
        order.sort_unstable();
        assert!(order.into_iter().eq(0..graph.n() as u32));
    }
    assert!(symmetric > 100, "{symmetric} symmetric");
}

#[test]
fn a_cutoff_that_no_order_beats_becomes_the_bound() {
    let (mut rng, mut raised) = (Rng::with_seed(33), 0);
    for _ in 0..100 {
        let graph = case(&mut rng);
        let best = optimum(&graph);
        let bound_with = |params| {
            let mut relaxation = after_rounds(&graph, Region::whole(&graph), 0, params);
            relaxation.run(1, best, &Stop::never());
            assert!(relaxation.optimal_order().is_none());
            relaxation.bound()
        };
        assert_eq!(bound_with(unlimited()), best);
        raised += usize::from(bound_with(Params { work_share: 0.0, ..unlimited() }) < best);
    }
    assert!(raised > 30, "{raised} raised");
}

#[test]
fn an_abandoned_attempt_and_a_narrowed_region_prove_nothing() {
    let mut rng = Rng::with_seed(34);
    for _ in 0..50 {
        let graph = random_layout(12, &mut rng);
        let narrowed = Region::default().without([Triple::new(0, 1, 2)]);
        let few = Params { max_prefixes: 13, ..unlimited() };
        for (region, params) in [(Region::default(), few), (narrowed, unlimited())] {
            let mut relaxation = after_rounds(&graph, region, 0, params);
            let cutoff = 3 * optimum(&graph);
            relaxation.run(1, cutoff, &Stop::never());
            assert!(relaxation.optimal_order().is_none() && relaxation.bound() < cutoff);
        }
    }
}
