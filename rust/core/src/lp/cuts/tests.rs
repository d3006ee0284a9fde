use std::sync::Arc;

use super::*;
use crate::exact::min_value;
use crate::lp::model::{Model, Subproblem};
use crate::testing::random_graph;

fn random_point(rng: &mut Rng) -> (Completion, Vec<f64>) {
    let model = Arc::new(Model::new(random_graph(rng.usize(3..11), rng)));
    let height = rng.f64();
    let x: Vec<f64> = (0..model.columns()).map(|_| (1.2 * height * rng.f64()).min(1.0)).collect();
    let mut point = Completion::new(Subproblem::whole(model));
    point.update(|column| x[column] as f32, &Stop::never());
    (point, x)
}

#[test]
fn every_family_finds_rows_that_are_violated_and_valid() {
    for family in Family::ALL {
        let mut rng = Rng::with_seed(10);
        let mut rows = 0;
        for seed in 0..150 {
            let (point, x) = random_point(&mut rng);
            let model = point.model();
            let (mut row, mut again) = (Row::default(), Row::default());
            for inequality in (family.separate)(&Request {
                point: &point,
                budget: 200,
                thorough: true,
                hubs_only: false,
                seed,
                params: &Params::default(),
                stop: &Stop::never(),
            }) {
                row.lift(&inequality, &point);
                again.derive(&row.cut(inequality.clone()), &point.subproblem);
                assert_eq!((&row.entries, row.rhs), (&again.entries, again.rhs));
                let term =
                    |&(column, a): &(u32, i32)| (model.triple(column as usize).unwrap(), a.into());
                let terms: Vec<_> = row.entries.iter().map(term).collect();
                assert!(min_value(model.n(), &terms) >= row.rhs, "{inequality:?}");
                assert!(row.violation(|column| x[column]) > -1e-3, "{inequality:?}");
                rows += 1;
            }
        }
        assert!(rows > 50, "{} found {rows} rows", family.name);
    }
}

#[test]
fn right_hand_sides_are_the_least_values() {
    let stars = (2..12).map(|size| (Shape::Star, size));
    let double_stars = (3..12).step_by(2).map(|size| (Shape::DoubleStar, size));
    let bicliques = (2..=4)
        .flat_map(|hubs| (2 * hubs..12).map(move |size| (Shape::Biclique { hubs }, size.into())));
    let facets = (0..11).map(|class| (Shape::Facet(class), 5));
    let cycles = [vec![true, false], vec![true; 3], vec![true, true, false, true], vec![true; 5]]
        .map(|marked| (Shape::Cycle { marked: marked[..].into() }, 1 + marked.len() as u16));
    for (shape, size) in stars.chain(double_stars).chain(bicliques).chain(facets).chain(cycles) {
        let inequality = Inequality::new(shape, 0..size);
        let mut terms = Vec::new();
        inequality.for_each_term(|triple, a| terms.push((triple, a.into())));
        assert_eq!(min_value(size.into(), &terms), inequality.rhs(), "{inequality:?}");
    }
}

#[test]
fn selected_rows_are_violated_and_far_from_parallel() {
    let mut rng = Rng::with_seed(11);
    let mut pairs = 0;
    for seed in 0..20 {
        let (point, x) = random_point(&mut rng);
        let request = Request {
            point: &point,
            budget: 500,
            thorough: true,
            hubs_only: false,
            seed,
            params: &Params::default(),
            stop: &Stop::never(),
        };
        let rows = select_rows(&Family::ALL, &request, &x, 30);
        let dot = |r: &Row, s: &Row| -> i32 {
            r.entries
                .iter()
                .flat_map(|a| s.entries.iter().filter(|b| a.0 == b.0).map(|b| a.1 * b.1))
                .sum()
        };
        assert!(rows.len() <= 30 && rows.iter().all(|row| row.violation(|column| x[column]) > 0.0));
        for (at, r) in rows.iter().enumerate() {
            for s in rows[..at].iter().skip(Family::ALL.len()) {
                assert!(4 * dot(r, s).max(0).pow(2) <= dot(r, r) * dot(s, s));
                pairs += 1;
            }
        }
    }
    assert!(pairs > 100);
}
