use std::sync::Arc;

use super::*;
use crate::exact::min_value;
use crate::lp::cuts::Row;
use crate::lp::model::Model;
use crate::problem::inverse;
use crate::stored::Stored;
use crate::testing::{all_orders, optimum, random_graph, random_layout, random_order};

fn relaxation_of(model: &Arc<Model>, region: Region, seed: u64) -> Relaxation {
    let subproblem = Subproblem::new(model.clone(), region);
    let relaxation =
        Relaxation::new(subproblem, Family::ALL.to_vec(), false, seed, Params::default());
    Relaxation { stage: LAST_STAGE, ..relaxation }
}

#[test]
fn every_row_and_bound_is_valid() {
    let mut rng = Rng::with_seed(8);
    let (mut rows, mut closed) = (0, 0);
    for seed in 0..60 {
        let model = Arc::new(Model::new(random_layout(rng.usize(3..10), &mut rng)));
        let mut relaxation = relaxation_of(&model, Region::default(), seed);
        let mut row = Row::default();
        for round in 0..60 {
            relaxation.round(i64::MAX, &Stop::never());
            for cut in relaxation.iterate.cuts().filter(|_| round % 10 == 0) {
                row.derive(cut, &relaxation.point.subproblem);
                let term =
                    |&(column, a): &(u32, i32)| (model.triple(column as usize).unwrap(), a.into());
                let terms: Vec<_> = row.entries.iter().map(term).collect();
                assert!(min_value(model.n(), &terms) >= row.rhs, "{cut:?}");
                rows += 1;
            }
        }
        assert!(relaxation.bound() <= optimum(model.graph()));
        closed += usize::from(relaxation.bound() == optimum(model.graph()));
    }
    assert!(rows > 5000 && closed > 50, "{rows} rows, {closed} closed");
}

/// The least cost in a region, by brute force.
fn optimum_in(region: &Region, model: &Model) -> Option<i64> {
    let inside = |position: &Vec<u32>| region.zeros().all(|triple| !triple.holds(position));
    let positions = all_orders(model.n()).into_iter().filter(inside);
    positions.map(|position| model.graph().cost(&inverse(&position))).min()
}

#[test]
fn bounds_and_fixings_are_valid_down_a_branch() {
    let mut rng = Rng::with_seed(12);
    let (mut raised, mut fixed) = (0, 0);
    for seed in 0..60 {
        let model = Arc::new(Model::new(random_layout(rng.usize(4..8), &mut rng)));
        let mut relaxation = relaxation_of(&model, Region::whole(model.graph()), seed);
        while let Some(least) = optimum_in(relaxation.region(), &model) {
            (0..15).for_each(|_| _ = relaxation.round(i64::MAX, &Stop::never()));
            assert!(relaxation.bound() <= least);
            raised += usize::from(relaxation.bound() > optimum(model.graph()));

            let narrowed = relaxation.fix_by_reduced_cost(least + 1);
            assert_eq!(optimum_in(&narrowed, &model), Some(least));
            fixed += narrowed.zeros().count() - relaxation.region().zeros().count();

            let v = random_order(model.n(), &mut rng);
            let children = relaxation
                .region()
                .split(Triple::new(v[0] as u16, v[1] as u16, v[2] as u16), model.graph());
            assert_eq!(
                children.iter().filter_map(|child| optimum_in(child, &model)).min(),
                Some(least)
            );
            relaxation.enter(children[rng.usize(..2)].clone(), &relaxation.warm_start());
        }
    }
    assert!(raised > 50 && fixed > 50, "{raised} bounds raised, {fixed} columns fixed");
}

fn round_trip<T: Stored>(value: &T) -> T {
    T::from_bytes(&value.to_bytes()).unwrap()
}

#[test]
fn a_serialised_node_resumes_to_the_same_bound() {
    let mut rng = Rng::with_seed(14);
    let (mut computed, mut symmetric) = (0, 0);
    for seed in 0..30 {
        let model = Arc::new(Model::new(random_layout(rng.usize(5..14), &mut rng)));
        let mut parent = relaxation_of(&model, Region::whole(model.graph()), seed);
        (0..3).for_each(|_| _ = parent.round(i64::MAX, &Stop::never()));
        let start = parent.warm_start();
        // `memory` leaves out length prefixes and computed shapes, which count on tiny graphs,
        // and the tuning state, whose names and values take up to 200 bytes here.
        let (bytes, memory) = (start.to_bytes().len(), start.memory());
        assert!(bytes <= 2 * memory + 200, "{bytes} bytes for {memory} in memory");
        let shapes = start.rows.iter().map(|(cut, _)| &cut.inequality.shape);
        computed += shapes.filter(|shape| matches!(shape, Shape::Computed(_))).count();

        let resume = |region: Region, start: &WarmStart| {
            let mut child = relaxation_of(&model, Region::default(), seed);
            child.enter(region, start);
            (0..3).for_each(|_| _ = child.round(i64::MAX, &Stop::never()));
            (child.bound(), child.fractional_bound(), child.estimate(), child.rows())
        };
        for region in parent.region().split(Triple::new(0, 1, 2), model.graph()) {
            symmetric += usize::from(region.orbit_count(model.n()) < model.n());
            assert_eq!(resume(round_trip(&region), &round_trip(&start)), resume(region, &start));
        }
    }
    assert!(computed > 0 && symmetric > 0, "{computed} computed, {symmetric} symmetric");
}

#[test]
fn a_resumed_relaxation_takes_over_all_tuning_state_and_can_do_without() {
    let model = Arc::new(Model::new(random_graph(12, &mut Rng::with_seed(15))));
    let mut first = relaxation_of(&model, Region::default(), 0);
    (0..5).for_each(|_| _ = first.round(i64::MAX, &Stop::never()));
    let mut start = round_trip(&first.warm_start());
    let tuning_after = |start: &WarmStart| {
        let mut next = relaxation_of(&model, Region::default(), 0);
        next.enter(Region::default(), start);
        next.warm_start().progress.tuning
    };
    assert_eq!(tuning_after(&start), start.progress.tuning);

    start.progress.tuning = Tuning::default();
    let untuned = relaxation_of(&model, Region::default(), 0).warm_start().progress.tuning;
    assert_eq!(tuning_after(&start), untuned);
}

#[test]
fn threads_do_not_make_runs_differ() {
    let model = Arc::new(Model::new(random_graph(45, &mut Rng::with_seed(9))));
    let threads = rayon::ThreadPoolBuilder::new().num_threads(3).build().unwrap();
    let run = || {
        let mut relaxation = relaxation_of(&model, Region::default(), 0);
        (0..5).for_each(|_| _ = relaxation.round(i64::MAX, &Stop::never()));
        (relaxation.fractional_bound(), relaxation.estimate())
    };
    assert_eq!(threads.install(run), threads.install(run));
}
