//! An estimate of the least eigenvalue of a symmetric matrix, by Lanczos's method. The estimate
//! lies above the eigenvalue, so it is no lower bound.

use crate::Stop;

/// Estimates the least eigenvalue of the matrix that `apply` multiplies by, in up to `steps` steps
/// from the vector `start`. Without reorthogonalisation some eigenvalues come up twice, which does
/// the least one no harm.
pub fn least_eigenvalue(
    apply: impl Fn(&[f64]) -> Vec<f64>,
    start: Vec<f64>,
    steps: usize,
    stop: &Stop,
) -> f64 {
    let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
    let (mut previous, mut vector) = (vec![0.0; start.len()], start);
    // The tridiagonal matrix: each diagonal entry, and the off-diagonal entry before it.
    let mut entries = Vec::new();
    for _ in 0..steps {
        let norm = dot(&vector, &vector).sqrt();
        if norm < 1e-9 || !entries.is_empty() && stop.is_due() {
            break;
        }
        vector.iter_mut().for_each(|entry| *entry /= norm);
        let mut next = apply(&vector);
        let diagonal = dot(&next, &vector);
        for ((next, now), before) in next.iter_mut().zip(&vector).zip(&previous) {
            *next -= diagonal * now + norm * before;
        }
        entries.push([diagonal, if entries.is_empty() { 0.0 } else { norm }]);
        previous = std::mem::replace(&mut vector, next);
    }
    bisect(&entries)
}

/// The least eigenvalue of a tridiagonal matrix, by bisection.
fn bisect(entries: &[[f64; 2]]) -> f64 {
    let is_below_all = |shift: f64| {
        let pivot = |last: f64, &[diagonal, off]: &[f64; 2]| {
            Some(diagonal - shift - off * off / last).filter(|&pivot| pivot > 0.0)
        };
        entries.iter().try_fold(1.0, pivot).is_some()
    };
    let radius =
        entries.iter().map(|[diagonal, off]| diagonal.abs() + 2.0 * off).fold(0.0, f64::max);
    let (mut low, mut high) = (-2.0 * radius, radius);
    for _ in 0..60 {
        let middle = low.midpoint(high);
        *(if is_below_all(middle) { &mut low } else { &mut high }) = middle;
    }
    low
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_finds_the_least_entry_of_a_diagonal_matrix() {
        let apply = |x: &[f64]| (0..).zip(x).map(|(at, x)| (f64::from(at) - 3.0) * x).collect();
        let estimate = least_eigenvalue(apply, vec![1.0; 50], 80, &Stop::never());
        assert!((estimate + 3.0).abs() < 1e-9);
    }
}
