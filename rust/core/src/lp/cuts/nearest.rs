//! Separation through optimisation: the deepest inequality `a·v ≥ b` with `a ≥ 0` that holds
//! on a polytope, given only a way to minimise over it.
//!
//! Its normal points from the query to the nearest point of the polytope's dominant. That is a
//! non-negative least-squares problem, solved here by Lawson and Hanson's active-set method
//! with columns generated on demand.

use crate::params::params;

params! {
    /// The tuning values of the active-set method.
    pub struct Params {
        /// The most changes of the active set, per dimension of the query. Each change may call the
        /// oracle that minimises over the polytope.
        max_steps_per_dimension: usize = 8,
        /// A query whose Euclidean distance from the polytope is below this value counts as inside,
        /// and gets no inequality.
        min_distance: f64 = 1e-4,
        /// The search ends once the best vertex of the polytope cannot improve the distance by this
        /// share. A lower share gives a deeper inequality for more calls of the oracle.
        tolerance: f64 = 1e-3,
    }
}

/// The normal of the deepest inequality that cuts off `query`, or `None` if none is found.
/// `minimise(a)` must return a vertex `v` of the polytope with the least `a·v`.
pub fn separating_normal(
    query: &[f64],
    params: &Params,
    mut minimise: impl FnMut(&[f64]) -> Vec<f64>,
) -> Option<Vec<f64>> {
    let dimension = query.len();
    // A column is a vertex less the query, and then 1; or a unit ray, and then 0.
    let mut vertex_column = |normal: &[f64]| -> Vec<f64> {
        minimise(normal).iter().zip(query).map(|(v, q)| v - q).chain([1.0]).collect()
    };
    let mut active = vec![(vertex_column(&vec![1.0; dimension]), 0.0)];
    let mut normal = Vec::new();
    for _ in 0..params.max_steps_per_dimension * dimension {
        fit(&mut active)?;
        let mix =
            |at: usize| active.iter().map(|(column, weight)| column[at] * weight).sum::<f64>();
        normal = (0..dimension).map(|at| mix(at) / mix(dimension)).collect();
        let squared = dot(&normal, &normal);
        if squared.is_nan() || squared < params.min_distance * params.min_distance {
            return None;
        }
        let lowest = (0..dimension).min_by(|&a, &b| normal[a].total_cmp(&normal[b]))?;
        let column = if normal[lowest] < -1e-6 * squared.sqrt() {
            (0..=dimension).map(|at| f64::from(at == lowest)).collect()
        } else {
            let column = vertex_column(&normal);
            if dot(&column, &normal) > (1.0 - params.tolerance) * squared {
                break;
            }
            column
        };
        active.push((column, 0.0));
    }
    Some(normal)
}

/// Moves the weights to the mix that is nearest to `(0, …, 0, 1)`, and drops each column whose
/// weight reaches zero on the way. `None` if the columns are dependent.
fn fit(active: &mut Vec<(Vec<f64>, f64)>) -> Option<()> {
    loop {
        let goal = least_squares(active)?;
        let falling = (0..active.len()).filter(|&at| goal[at] <= 0.0);
        let blocking = falling
            .map(|at| (active[at].1 / (active[at].1 - goal[at]), at))
            .min_by(|a, b| a.0.total_cmp(&b.0));
        let share = blocking.map_or(1.0, |(share, _)| share);
        active
            .iter_mut()
            .zip(goal)
            .for_each(|((_, weight), goal)| *weight += share * (goal - *weight));
        match blocking {
            Some((_, at)) => drop(active.swap_remove(at)),
            None => return Some(()),
        }
    }
}

/// Solves the normal equations by Gauss–Jordan elimination.
fn least_squares(active: &[(Vec<f64>, f64)]) -> Option<Vec<f64>> {
    let equation = |(column, _): &(Vec<f64>, f64)| -> Vec<f64> {
        active.iter().map(|(other, _)| dot(column, other)).chain(column.last().copied()).collect()
    };
    let mut rows: Vec<_> = active.iter().map(equation).collect();
    for at in 0..rows.len() {
        let scale = Some(rows[at][at]).filter(|&scale| scale > 1e-13)?;
        let pivot: Vec<_> = rows[at].iter().map(|entry| entry / scale).collect();
        for row in &mut rows {
            let factor = row[at];
            row.iter_mut().zip(&pivot).for_each(|(entry, pivot)| *entry -= factor * pivot);
        }
        rows[at] = pivot;
    }
    Some(rows.iter().map(|row| row[active.len()]).collect())
}

pub fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}
