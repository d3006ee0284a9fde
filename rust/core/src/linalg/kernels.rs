//! Products and transposes of dense matrices that are small enough to stay in the cache.

use multiversion::multiversion;
use multiversion::target::target_cfg_f;

#[cfg(any(test, target_arch = "x86_64"))]
use crate::linalg::block::LANES;
use crate::linalg::block::{Block, Matrix, floats, floats_mut};

/// The height of a product must be a multiple of this number of rows.
pub const TILE: usize = 4;

/// Sets `product` to the first `depth` columns of `left` times the first `depth` rows of `right`.
#[multiversion(targets("x86_64+avx512f+avx512vl+avx2+fma", "x86_64+avx2+fma"))]
pub fn multiply(left: &Matrix, right: &Matrix, depth: usize, product: &mut Matrix) {
    const IS_WIDE: bool = target_cfg_f!(target_feature = "avx512f");
    const HAS_FMA: bool = target_cfg_f!(any(target_feature = "fma", target_arch = "aarch64"));
    let mut column = 0;
    while column < right.width {
        // As many sums at once as the registers hold.
        column += match right.width - column {
            _ if !IS_WIDE => strip::<4, 1, HAS_FMA>(left, right, depth, column, product),
            1 => strip::<8, 1, HAS_FMA>(left, right, depth, column, product),
            2 => strip::<8, 2, HAS_FMA>(left, right, depth, column, product),
            4 | 7 | 8 => strip::<4, 4, HAS_FMA>(left, right, depth, column, product),
            _ => strip::<4, 3, HAS_FMA>(left, right, depth, column, product),
        };
    }
}

/// Fills `WIDTH` blocks of every row, from `column` on, and returns `WIDTH`.
#[inline(always)]
fn strip<const HEIGHT: usize, const WIDTH: usize, const HAS_FMA: bool>(
    left: &Matrix,
    right: &Matrix,
    depth: usize,
    column: usize,
    product: &mut Matrix,
) -> usize {
    let height = product.height();
    let whole = height - height % HEIGHT;
    for row in (0..whole).step_by(HEIGHT) {
        tile::<HEIGHT, WIDTH, HAS_FMA>(left, right, depth, [row, column], product);
    }
    if whole < height {
        tile::<TILE, WIDTH, HAS_FMA>(left, right, depth, [whole, column], product);
    }
    WIDTH
}

#[inline(always)]
fn tile<const HEIGHT: usize, const WIDTH: usize, const HAS_FMA: bool>(
    left: &Matrix,
    right: &Matrix,
    depth: usize,
    [row, column]: [usize; 2],
    product: &mut Matrix,
) {
    let mut rows = [&[][..]; HEIGHT];
    for (at, slot) in rows.iter_mut().enumerate() {
        *slot = &floats(left.row(row + at))[..depth];
    }
    let mut sums = [[Block::default(); WIDTH]; HEIGHT];
    for (k, line) in (0..depth).zip(right.blocks.chunks_exact(right.width)) {
        let line: [Block; WIDTH] = line[column..column + WIDTH].try_into().expect("WIDTH blocks");
        for (sums, row) in sums.iter_mut().zip(&rows) {
            let factor = row[k];
            for (sum, &block) in sums.iter_mut().zip(&line) {
                *sum = match HAS_FMA {
                    true => sum.zip(block, |sum, entry| entry.mul_add(factor, sum)),
                    false => *sum + block * factor,
                };
            }
        }
    }
    for (at, sums) in sums.iter().enumerate() {
        product.row_mut(row + at)[column..column + WIDTH].copy_from_slice(sums);
    }
}

/// Sets `image` to the transpose of `matrix`, whose height is a multiple of [`LANES`].
pub fn transpose(matrix: &Matrix, image: &mut Matrix) {
    #[cfg(target_arch = "x86_64")]
    if is_x86_feature_detected!("avx") {
        // SAFETY: the processor has just been found to have AVX.
        return unsafe { avx::transpose(matrix, image) };
    }
    transpose_plainly(matrix, image);
}

fn transpose_plainly(matrix: &Matrix, image: &mut Matrix) {
    for (row, blocks) in image.blocks.chunks_exact_mut(image.width).enumerate() {
        for (column, entry) in floats_mut(blocks).iter_mut().enumerate() {
            *entry = matrix.get(column, row);
        }
    }
}

/// The transpose in AVX instructions, since compilers do not find these shuffles by themselves.
#[cfg(target_arch = "x86_64")]
mod avx {
    use std::arch::x86_64::*;

    use super::*;

    #[target_feature(enable = "avx")]
    pub fn transpose(matrix: &Matrix, image: &mut Matrix) {
        let (quads, octets) = (matrix.width * LANES / 4, image.width * LANES / 8);
        let source: &[__m128] = bytemuck::cast_slice(&matrix.blocks);
        let target: &mut [__m256] = bytemuck::cast_slice_mut(&mut image.blocks);
        for (octet, rows) in source.chunks_exact(8 * quads).enumerate() {
            for (quad, columns) in (0..quads).zip(target.chunks_exact_mut(4 * octets)) {
                let pair = |row: usize| {
                    _mm256_set_m128(rows[(row + 4) * quads + quad], rows[row * quads + quad])
                };
                let (a, b, c, d) = (pair(0), pair(1), pair(2), pair(3));
                let (low_ab, low_cd) = (_mm256_unpacklo_ps(a, b), _mm256_unpacklo_ps(c, d));
                let (high_ab, high_cd) = (_mm256_unpackhi_ps(a, b), _mm256_unpackhi_ps(c, d));
                columns[octet] = _mm256_shuffle_ps::<0x44>(low_ab, low_cd);
                columns[octets + octet] = _mm256_shuffle_ps::<0xee>(low_ab, low_cd);
                columns[2 * octets + octet] = _mm256_shuffle_ps::<0x44>(high_ab, high_cd);
                columns[3 * octets + octet] = _mm256_shuffle_ps::<0xee>(high_ab, high_cd);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::*;

    fn random_matrix(height: usize, width: usize, rng: &mut Rng) -> Matrix {
        let mut matrix = Matrix::zeros(height, width);
        floats_mut(&mut matrix.blocks).fill_with(|| f32::from(rng.i8(..)));
        matrix
    }

    #[test]
    fn products_of_all_shapes_are_exact_on_small_integers() {
        let mut rng = Rng::with_seed(30);
        for (height, width) in (1..5).flat_map(|tiles| (1..10).map(move |w| (TILE * tiles, w))) {
            let depth = rng.usize(1..=2 * LANES);
            let (left, right) =
                (random_matrix(height, 2, &mut rng), random_matrix(depth, width, &mut rng));
            let mut product = Matrix::zeros(height, width);
            multiply(&left, &right, depth, &mut product);
            for (i, j) in (0..height).flat_map(|i| (0..width * LANES).map(move |j| (i, j))) {
                let sum: f32 = (0..depth).map(|k| left.get(i, k) * right.get(k, j)).sum();
                assert_eq!(product.get(i, j), sum);
            }
        }
    }

    #[test]
    fn both_transposes_agree() {
        let matrix = random_matrix(3 * LANES, 2, &mut Rng::with_seed(31));
        let (mut quick, mut plain) = (Matrix::zeros(2 * LANES, 3), Matrix::zeros(2 * LANES, 3));
        transpose(&matrix, &mut quick);
        transpose_plainly(&matrix, &mut plain);
        assert_eq!(floats(&quick.blocks), floats(&plain.blocks));
        assert_eq!(quick.get(5, 40), matrix.get(40, 5));
    }
}
