//! Whether a large symmetric matrix is positive definite, by a factorisation that can be stopped.

use rayon::prelude::*;

use crate::Stop;

/// Wide enough for products at full speed.
const PANEL: usize = 256;
/// Columns that are eliminated one by one.
const NARROW: usize = 8;

/// Whether the factorisation runs to its end. `column` adds a column of the matrix, from the given
/// row down, to zeros. Only the lower triangle is kept, in about `4·size²` bytes.
pub fn completes(
    size: usize,
    column: impl Fn(usize, usize, &mut [f64]) + Sync,
    stop: &Stop,
) -> bool {
    let fill = |first: usize| {
        let mut panel = vec![0.0; (size - first) * PANEL.min(size - first)];
        (first..)
            .zip(panel.chunks_mut(size - first))
            .for_each(|(at, entries)| column(at, first, entries));
        (size - first, panel)
    };
    let panels =
        (0..size).into_par_iter().step_by(PANEL).map(|first| (!stop.is_due()).then(|| fill(first)));
    let Some(mut panels) = panels.collect::<Option<Vec<_>>>() else { return false };
    let mut is_definite =
        panels.first_mut().is_none_or(|(height, first)| factor(first, *height, 0));
    while is_definite && !panels.is_empty() {
        let (height, done) = panels.remove(0);
        // The next panel is factored while the others are still being updated.
        is_definite =
            panels.iter_mut().enumerate().par_bridge().all(|(at, (later_height, later))| {
                if stop.is_due() {
                    return false;
                }
                update(later, *later_height, 0, &done, height);
                at > 0 || factor(later, *later_height, 0)
            });
    }
    is_definite
}

/// Factors columns of this `height`, the first of which has its diagonal entry in row `top`.
fn factor(columns: &mut [f64], height: usize, top: usize) -> bool {
    let width = columns.len() / height;
    if width > NARROW {
        let (left, right) = columns.split_at_mut(width / 2 * height);
        return factor(left, height, top) && {
            update(right, height, top + width / 2, left, height);
            factor(right, height, top + width / 2)
        };
    }
    (0..width).all(|at| {
        let (earlier, rest) = columns.split_at_mut(at * height);
        let column = &mut rest[top + at..height];
        for other in earlier.chunks(height).map(|other| &other[top + at..]) {
            column.iter_mut().zip(other).for_each(|(entry, below)| *entry -= below * other[0]);
        }
        let pivot = column[0].sqrt();
        column.iter_mut().for_each(|entry| *entry /= pivot);
        pivot > 0.0
    })
}

/// Takes the factored columns `done` out of `columns`, from row `top` down. Both end in one row.
fn update(columns: &mut [f64], height: usize, top: usize, done: &[f64], done_height: usize) {
    let (rows, width, depth) = (height - top, columns.len() / height, done.len() / done_height);
    assert!(width <= rows && rows <= done_height);
    let (below, target) = (done[done_height - rows..].as_ptr(), columns[top..].as_mut_ptr());
    let (stride, target_stride) = (done_height as isize, height as isize);
    // SAFETY: each matrix lies within the last `rows` rows of whole columns of its slice.
    unsafe {
        matrixmultiply::dgemm(
            rows,
            depth,
            width,
            -1.0,
            below,
            1,
            stride,
            below,
            stride,
            1,
            1.0,
            target,
            1,
            target_stride,
        );
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_tells_a_barely_definite_matrix_from_a_barely_indefinite_one() {
        // The least eigenvalue of diagonal·I − J is diagonal − size.
        let size = 2 * PANEL + 7;
        let is_definite = |diagonal: f64, stop: &Stop| {
            let column = |at: usize, first: usize, entries: &mut [f64]| {
                entries.fill(-1.0);
                entries[at - first] += diagonal;
            };
            completes(size, column, stop)
        };
        assert!(is_definite(size as f64 + 1e-6, &Stop::never()));
        assert!(!is_definite(size as f64 - 1e-6, &Stop::never()));
        assert!(!is_definite(2.0 * size as f64, &Stop::after(0.0)));
    }
}
