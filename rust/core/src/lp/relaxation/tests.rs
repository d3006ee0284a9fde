use std::sync::Arc;

use super::*;
use crate::exact::least_value;
use crate::lp::cuts::Row;
use crate::lp::model::Model;
use crate::problem::inverse;
use crate::testing::{all_orders, optimum, random_graph, random_order};

fn relaxation_of(model: &Arc<Model>, region: Region, seed: u64) -> Relaxation {
    let relaxation =
        Relaxation::new(Subproblem::new(model.clone(), region), Family::ALL.to_vec(), false, seed);
    Relaxation { thorough: true, ..relaxation }
}

#[test]
fn every_row_and_bound_is_valid() {
    let mut rng = Rng::with_seed(8);
    let (mut rows, mut closed) = (0, 0);
    for seed in 0..60 {
        let model = Arc::new(Model::new(random_graph(rng.usize(3..10), &mut rng)));
        let mut relaxation = relaxation_of(&model, Region::default(), seed);
        let mut row = Row::default();
        for round in 0..60 {
            relaxation.round(i64::MAX, &Stop::never());
            for cut in relaxation.iterate.cuts().filter(|_| round % 10 == 0) {
                row.derive(cut, &relaxation.point.subproblem);
                let term =
                    |&(column, a): &(u32, i32)| (model.triple(column as usize).unwrap(), a.into());
                let terms: Vec<_> = row.entries.iter().map(term).collect();
                assert!(least_value(model.n(), &terms) >= row.rhs, "{cut:?}");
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
        let model = Arc::new(Model::new(random_graph(rng.usize(4..8), &mut rng)));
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
