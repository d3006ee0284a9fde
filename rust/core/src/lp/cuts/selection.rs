//! Cuts for a simplex LP, where every row is dear: chosen by efficacy and orthogonality.

use rayon::prelude::*;

use super::{Family, Request, Row};

/// Rows are dropped that have a larger cosine than this with a better one.
const MOST_PARALLEL: f64 = 0.5;
/// Above the LP's feasibility tolerance, so that a row does move the solution.
const LEAST_VIOLATION: f64 = 1e-4;

/// Merged rows that cut off `x`, the point behind `request`: the most violated of each family,
/// and then the deepest, up to `most` in all.
pub fn select_rows(families: &[Family], request: &Request, x: &[f64], most: usize) -> Vec<Row> {
    let lift = |inequality| {
        let mut row = Row::default();
        // The row on the edges is sparser, and an LP would need many path rows to make up for it.
        row.lift_keeping_edges(&inequality, request.point);
        if row.violation(|column| x[column]) <= LEAST_VIOLATION {
            row.lift(&inequality, request.point);
        }
        row.merge();
        let violation = row.violation(|column| x[column]);
        let norm = row.entries.iter().map(|&(_, a)| f64::from(a).powi(2)).sum::<f64>().sqrt();
        (violation > LEAST_VIOLATION).then_some((violation, norm, row))
    };
    let (mut chosen, mut candidates) = (Vec::new(), Vec::new());
    for family in families {
        let found = (family.separate)(request);
        if request.stop.is_due() {
            return Vec::new();
        }
        let mut rows: Vec<_> = found.into_par_iter().filter_map(lift).collect();
        // A large rank row is nearly parallel to its parts, but implies what they never will.
        let most_violated = (0..rows.len()).max_by(|&a, &b| rows[a].0.total_cmp(&rows[b].0));
        chosen.extend(most_violated.map(|at| rows.swap_remove(at).2));
        candidates.append(&mut rows);
    }
    candidates.sort_by(|a, b| (b.0 / b.1).total_cmp(&(a.0 / a.1)));

    // For each column, the chosen rows that hold it, with their entry at unit length.
    let mut holders: Vec<Vec<(usize, f64)>> = vec![Vec::new(); x.len()];
    let mut cosines = vec![0.0; most];
    for (_, norm, row) in candidates {
        if chosen.len() >= most || request.stop.is_due() {
            break;
        }
        let unit = || row.entries.iter().map(|&(column, a)| (column as usize, f64::from(a) / norm));
        let overlaps = || {
            unit().flat_map(|(column, a)| {
                holders[column].iter().map(move |&(other, b)| (other, a * b))
            })
        };
        overlaps().for_each(|(other, product)| cosines[other] += product);
        let largest =
            overlaps().map(|(other, _)| std::mem::take(&mut cosines[other])).fold(0.0, f64::max);
        if largest <= MOST_PARALLEL {
            unit().for_each(|(column, a)| holders[column].push((chosen.len(), a)));
            chosen.push(row);
        }
    }
    chosen
}
