//! Whether a large symmetric matrix is positive definite, by a factorisation that can be stopped.
//!
//! Strips of the factor that are all zero are skipped, so a matrix whose factor has large blocks of
//! zeros takes less work than in a dense routine. The matrix of a semidefinite proof, for one,
//! takes half.

use multiversion::multiversion;
use multiversion::target::target_cfg_f;
use rayon::prelude::*;

use crate::Stop;
use crate::linalg::block::keep_lanes_together;

/// The number of rows in a strip, which a product takes at once: three cache lines of each column.
const STRIP: usize = 24;
/// The number of columns in a panel, which is factored as a whole: enough for products at full
/// speed.
const PANEL: usize = 8 * STRIP;
/// Up to this many columns are eliminated one by one. A wider set of columns is halved.
const NARROW: usize = 8;

/// Whether the Cholesky factorisation of a symmetric matrix with `size` rows runs to its end, with
/// all pivots positive and before `stop` is due. `column(at, top, entries)` must add column `at` of
/// the matrix, from row `top` down, to `entries`, which start as zeros. Only the lower triangle is
/// kept, in about `4·size²` bytes.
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
        let strips = pack(&done, height, PANEL.min(height));
        // The next panel is factored while the others are still being updated.
        is_definite =
            panels.iter_mut().enumerate().par_bridge().all(|(at, (later_height, later))| {
                if stop.is_due() {
                    return false;
                }
                update(later, *later_height, 0, &strips[at * PANEL / STRIP..]);
                at > 0 || factor(later, *later_height, 0)
            });
    }
    is_definite
}

/// Factors `columns` in place, and returns whether all pivots were positive. Each column has
/// `height` entries, and the first has its diagonal entry in row `top`.
fn factor(columns: &mut [f64], height: usize, top: usize) -> bool {
    let width = columns.len() / height;
    if width > NARROW {
        let (left, right) = columns.split_at_mut(width / 2 * height);
        return factor(left, height, top) && {
            update(right, height, top + width / 2, &pack(left, height, top + width / 2));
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

/// A strip's part of one column.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
struct Entries([[f64; 8]; STRIP / 8]);

/// Cuts `columns` into strips of rows, from row `top` down. A strip that is all zero is left empty,
/// so that [`update`] skips it.
fn pack(columns: &[f64], height: usize, top: usize) -> Vec<Vec<Entries>> {
    let strip = |first: usize| {
        let parts = columns.chunks(height).map(|column| &column[first..height.min(first + STRIP)]);
        let padded = |part: &[f64]| {
            let mut entries = Entries::default();
            entries.0.as_flattened_mut()[..part.len()].copy_from_slice(part);
            entries
        };
        let is_zero = parts.clone().flatten().all(|&entry| entry == 0.0);
        if is_zero { Vec::new() } else { parts.map(padded).collect() }
    };
    (top..height).step_by(STRIP).map(strip).collect()
}

/// Subtracts the contribution of columns that are already factored, given as `strips`, from
/// `columns`. The strips begin at row `top`.
#[multiversion(targets("x86_64+avx512f+avx512vl+avx2+fma", "x86_64+avx2+fma"))]
fn update(columns: &mut [f64], height: usize, top: usize, strips: &[Vec<Entries>]) {
    const WIDTH: usize = if target_cfg_f!(target_feature = "avx512f") { 8 } else { 2 };
    const HAS_FMA: bool = target_cfg_f!(any(target_feature = "fma", target_arch = "aarch64"));
    for (row, below) in (top..).step_by(STRIP).zip(strips).filter(|strip| !strip.1.is_empty()) {
        for (first, tile) in (0..).step_by(WIDTH).zip(columns.chunks_mut(WIDTH * height)) {
            let beside = &strips[first / STRIP];
            if !beside.is_empty() {
                let products = products::<WIDTH, HAS_FMA>(below, beside, first % STRIP);
                for (column, products) in tile.chunks_mut(height).zip(&products) {
                    for (entry, product) in column[row..].iter_mut().zip(products.0.as_flattened())
                    {
                        *entry -= product;
                    }
                }
            }
        }
    }
}

/// The dot products of all rows of `below` with `WIDTH` rows of `beside`, from `first` on.
#[inline(always)]
fn products<const WIDTH: usize, const HAS_FMA: bool>(
    below: &[Entries],
    beside: &[Entries],
    first: usize,
) -> [Entries; WIDTH] {
    let mut sums = [Entries::default(); WIDTH];
    for (&Entries(left), Entries(right)) in below.iter().zip(beside) {
        let factors = &right.as_flattened()[first..first + WIDTH];
        for (Entries(sums), &factor) in sums.iter_mut().zip(factors) {
            for (sums, left) in sums.iter_mut().zip(left) {
                for (sum, entry) in sums.iter_mut().zip(left) {
                    *sum =
                        if HAS_FMA { entry.mul_add(factor, *sum) } else { entry * factor + *sum };
                }
                keep_lanes_together();
            }
        }
    }
    sums
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::*;

    /// The lower triangle, by rows, of a positive definite matrix that is zero but for its diagonal,
    /// a few blocks, a few lone entries and its last row. Its blocks do not line up with the strips.
    fn patchy_matrix(size: usize, rng: &mut Rng) -> Vec<Vec<f64>> {
        let mut rows: Vec<_> = (1..=size).map(|length| vec![0.0; length]).collect();
        for side in [1, 1, 1, 1, 1, 1, 5, STRIP, STRIP + 7] {
            let top = rng.usize(..size);
            let left = rng.usize(..=top);
            for row in rows.iter_mut().skip(top).take(side) {
                row.iter_mut().skip(left).take(side).for_each(|entry| *entry = rng.f64() - 0.5);
            }
        }
        // The last pivot then depends on every entry of the factor.
        rows[size - 1].fill_with(|| rng.f64() - 0.5);
        (0..size).for_each(|at| rows[at][at] = 30.0);
        rows
    }

    /// The square of the last pivot, by the textbook's factorisation, which skips nothing.
    fn last_pivot_squared(mut rows: Vec<Vec<f64>>) -> f64 {
        for i in 0..rows.len() {
            for j in 0..=i {
                let rest = rows[i][j] - (0..j).map(|k| rows[i][k] * rows[j][k]).sum::<f64>();
                rows[i][j] = if i == j { rest.sqrt() } else { rest / rows[j][j] };
            }
        }
        rows.last().unwrap().last().unwrap().powi(2)
    }

    #[test]
    fn skipping_zero_blocks_keeps_the_last_pivot_of_the_plain_factorisation() {
        let mut rng = Rng::with_seed(53);
        let sizes = [1, NARROW + 1, STRIP, 2 * STRIP + 1, PANEL, PANEL + 1, 2 * PANEL + STRIP + 5];
        for size in sizes.repeat(3) {
            let rows = patchy_matrix(size, &mut rng);
            let room = last_pivot_squared(rows.clone());
            let completes_without = |amount: f64| {
                let column = |at: usize, top: usize, entries: &mut [f64]| {
                    (at..size).for_each(|row| entries[row - top] = rows[row][at]);
                    entries[at - top] -= if at == size - 1 { amount } else { 0.0 };
                };
                completes(size, column, &Stop::never())
            };
            assert!(completes_without(room - 1e-10), "size {size}");
            assert!(!completes_without(room + 1e-10), "size {size}");
        }
    }

    #[test]
    fn a_strip_is_skipped_exactly_if_all_its_entries_are_zero() {
        let (height, top) = (3 * STRIP + 10, 5);
        for at in 0..2 * height {
            let mut columns = vec![0.0; 2 * height];
            columns[at] = -1e-300;
            let strips = pack(&columns, height, top);
            let kept = (0..strips.len()).filter(|&strip| !strips[strip].is_empty());
            assert!(kept.eq((at % height).checked_sub(top).map(|row| row / STRIP)));
        }
    }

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
