//! Cuts for a simplex LP, where every row is costly: chosen by efficacy and orthogonality.

use rayon::prelude::*;

use super::{Family, Request, Row};
use crate::params::params;

params! {
    /// The tuning values of cut selection.
    pub struct Params {
        /// The terms that each family may propose for each row that is wanted. More leave a wider
        /// choice, and take longer to lift.
        terms_per_row: usize = 30,
        /// The greatest cosine between a row and a better one that is already chosen. A row that is
        /// more nearly parallel adds too little.
        max_parallelism: f64 = 0.5,
        /// The violation that a row must exceed. It lies above the LP's feasibility tolerance, so
        /// that the row does move the solution.
        min_violation: f64 = 1e-4,
    }
}

/// Merged rows that cut off `x`, the point behind `request`: the most violated of each family,
/// and then the deepest, up to `max_rows` in all.
pub fn select_rows(families: &[Family], request: &Request, x: &[f64], max_rows: usize) -> Vec<Row> {
    let Params { max_parallelism, min_violation, .. } = request.params.selection;
    let lift = |inequality| {
        let mut row = Row::default();
        // The row on the edges is sparser, and an LP would need many path rows to make up for it.
        row.lift_keeping_edges(&inequality, request.point);
        if row.violation(|column| x[column]) <= min_violation {
            row.lift(&inequality, request.point);
        }
        row.merge();
        let violation = row.violation(|column| x[column]);
        let norm = row.entries.iter().map(|&(_, a)| f64::from(a).powi(2)).sum::<f64>().sqrt();
        (violation > min_violation).then_some((violation, norm, row))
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
    let mut cosines = vec![0.0; max_rows];
    for (_, norm, row) in candidates {
        if chosen.len() >= max_rows || request.stop.is_due() {
            break;
        }
        let unit = || row.entries.iter().map(|&(column, a)| (column as usize, f64::from(a) / norm));
        let overlaps = || {
            unit().flat_map(|(column, a)| {
                holders[column].iter().map(move |&(other, b)| (other, a * b))
            })
        };
        overlaps().for_each(|(other, product)| cosines[other] += product);
        let parallelism =
            overlaps().map(|(other, _)| std::mem::take(&mut cosines[other])).fold(0.0, f64::max);
        if parallelism <= max_parallelism {
            unit().for_each(|(column, a)| holders[column].push((chosen.len(), a)));
            chosen.push(row);
        }
    }
    chosen
}
