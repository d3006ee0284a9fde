//! Products of one square matrix, which may be far larger than the cache, with narrow matrices that
//! are stacked one above the other.

use multiversion::multiversion;
use multiversion::target::target_cfg_f;

use crate::linalg::block::{Block, Matrix, floats};

/// The number of blocks side by side that use the registers best. A caller that splits a stack among
/// threads should give each this many blocks in all of its matrices' rows together.
pub const BEST_WIDTH: usize = 2;

/// Sets each matrix in `product` to the rows of `square` from `top` on, times the matching matrix in
/// `stack`. The rows of both have `width` blocks, and `product` tells by its size how many rows of
/// `square` are wanted.
#[multiversion(targets("x86_64+avx512f+avx512vl+avx2+fma", "x86_64+avx2+fma"))]
pub fn multiply(square: &Matrix, top: usize, stack: &[Block], width: usize, product: &mut [Block]) {
    const IS_WIDE: bool = target_cfg_f!(target_feature = "avx512f");
    const HAS_FMA: bool = target_cfg_f!(any(target_feature = "fma", target_arch = "aarch64"));
    let n = square.height();
    let columns = stack.len() / n;
    let mut job = Job { square, top, n, height: product.len() / columns, stack, width, product };
    let mut column = 0;
    while column < columns {
        // A tile has as many sums as the registers hold.
        column += match columns - column {
            _ if !IS_WIDE => job.strip::<6, 1, HAS_FMA>(column),
            1 => job.strip::<12, 1, HAS_FMA>(column),
            _ => job.strip::<12, BEST_WIDTH, HAS_FMA>(column),
        };
    }
}

/// The arguments of [`multiply`]. A *column* is one block wide, and belongs to one matrix.
struct Job<'a> {
    square: &'a Matrix,
    top: usize,
    n: usize,
    /// The number of rows of each product.
    height: usize,
    stack: &'a [Block],
    width: usize,
    product: &'a mut [Block],
}

impl Job<'_> {
    /// Fills `WIDTH` columns, from the `first` on, and returns `WIDTH`.
    #[inline(always)]
    fn strip<const HEIGHT: usize, const WIDTH: usize, const HAS_FMA: bool>(
        &mut self,
        first: usize,
    ) -> usize {
        let width = self.width;
        let start = |column: usize, height: usize| column / width * height * width + column % width;
        let columns: [&[Block]; WIDTH] = std::array::from_fn(|at| {
            &self.stack[start(first + at, self.n)..][..(self.n - 1) * width + 1]
        });
        for row in (0..self.height).step_by(HEIGHT) {
            // The last tile repeats its last row to fill up.
            let rows: [&[f32]; HEIGHT] = std::array::from_fn(|at| {
                &floats(self.square.row(self.top + (row + at).min(self.height - 1)))[..self.n]
            });
            let sums = tile::<HEIGHT, WIDTH, HAS_FMA>(rows, columns, width);
            for (row, sums) in (row..self.height).zip(&sums) {
                for (column, &sum) in (first..).zip(sums) {
                    self.product[start(column, self.height) + row * width] = sum;
                }
            }
        }
        WIDTH
    }
}

/// The products of `rows` with `columns`, whose entries lie `stride` blocks apart.
#[inline(always)]
fn tile<const HEIGHT: usize, const WIDTH: usize, const HAS_FMA: bool>(
    rows: [&[f32]; HEIGHT],
    columns: [&[Block]; WIDTH],
    stride: usize,
) -> [[Block; WIDTH]; HEIGHT] {
    let depth = rows[0].len();
    assert!(rows.iter().all(|row| row.len() == depth));
    assert!(columns.iter().all(|column| column.len() > (depth - 1) * stride));
    let mut sums = [[Block::default(); WIDTH]; HEIGHT];
    for k in 0..depth {
        let mut line = [Block::default(); WIDTH];
        for (block, column) in line.iter_mut().zip(&columns) {
            // SAFETY: the second assertion above covers each `k` below `depth`.
            *block = unsafe { *column.get_unchecked(k * stride) };
        }
        for (sums, row) in sums.iter_mut().zip(&rows) {
            // SAFETY: by the first assertion above, each row has `depth` entries.
            let factor = unsafe { *row.get_unchecked(k) };
            for (sum, &block) in sums.iter_mut().zip(&line) {
                *sum = match HAS_FMA {
                    true => sum.zip(block, |sum, entry| entry.mul_add(factor, sum)),
                    false => *sum + block * factor,
                };
            }
        }
    }
    sums
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::*;
    use crate::linalg::block::{LANES, floats_mut};

    #[test]
    fn products_of_all_shapes_are_exact_on_small_integers() {
        let mut rng = Rng::with_seed(32);
        for _ in 0..60 {
            let (n, width, count) = (rng.usize(1..40), rng.usize(1..4), rng.usize(1..4));
            let top = rng.usize(..n);
            let height = rng.usize(1..=n - top);
            let mut square = Matrix::zeros(n, n.div_ceil(LANES));
            let mut stack = Matrix::zeros(count * n, width);
            floats_mut(&mut square.blocks).fill_with(|| f32::from(rng.i8(..)));
            floats_mut(&mut stack.blocks).fill_with(|| f32::from(rng.i8(..)));
            let mut product = Matrix::zeros(count * height, width);
            multiply(&square, top, &stack.blocks, width, &mut product.blocks);
            for (row, lane) in (0..count * height).map(|row| (row, rng.usize(..width * LANES))) {
                let (matrix, i) = (row / height, top + row % height);
                let term = |k: usize| square.get(i, k) * stack.get(matrix * n + k, lane);
                assert_eq!(product.get(row, lane), (0..n).map(term).sum::<f32>());
            }
        }
    }
}
