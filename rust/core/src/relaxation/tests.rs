use std::sync::Arc;

use super::*;
use crate::cuts::Row;
use crate::exact::least_value;
use crate::model::Model;
use crate::testing::{optimum, random_graph};

fn relaxation_of(model: &Arc<Model>, seed: u64) -> Relaxation {
    Relaxation::new(Subproblem::whole(model.clone()), Family::ALL.to_vec(), seed)
}

#[test]
fn every_row_and_bound_is_valid() {
    let mut rng = Rng::with_seed(8);
    let (mut rows, mut closed) = (0, 0);
    for seed in 0..60 {
        let model = Arc::new(Model::new(random_graph(rng.usize(3..10), &mut rng)));
        let mut relaxation = relaxation_of(&model, seed);
        let mut row = Row::default();
        for round in 0..60 {
            relaxation.round(&Stop::never());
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

#[test]
fn threads_do_not_make_runs_differ() {
    let model = Arc::new(Model::new(random_graph(45, &mut Rng::with_seed(9))));
    let threads = rayon::ThreadPoolBuilder::new().num_threads(3).build().unwrap();
    let run = || {
        let mut relaxation = relaxation_of(&model, 0);
        (0..5).for_each(|_| _ = relaxation.round(&Stop::never()));
        (relaxation.fractional_bound(), relaxation.estimate())
    };
    assert_eq!(threads.install(run), threads.install(run));
}
