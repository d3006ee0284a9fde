//! Rows that tighten the relaxation of a maximum cut, in which unit vectors stand for signs: a sum of
//! an odd number of the vectors, each with a sign, is at least 1 long.

pub mod separation;

use multiversion::multiversion;

use crate::linalg::block::{Block, Matrix, floats_mut};
use crate::sdp::multiplier::{self, Multiplier};

/// The most vertices in a row.
pub const MAX_SIZE: usize = 7;

/// The most blocks in a vector.
pub const MAX_WIDTH: usize = 4;

/// The vertices of a row with their signs. Equal rows compare equal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Support {
    size: u16,
    /// Twice each vertex, plus 1 if its sign is negative. They ascend, and the first is even.
    codes: [u16; MAX_SIZE],
}

impl Support {
    /// The row of these distinct vertices, each below 2¹⁵, with their signs.
    pub fn new(entries: &[(usize, f32)]) -> Self {
        let mut codes = [0; MAX_SIZE];
        let used = &mut codes[..entries.len()];
        for (code, &(v, sign)) in used.iter_mut().zip(entries) {
            *code = 2 * v as u16 + u16::from(sign < 0.0);
        }
        used.sort_unstable();
        let flip = used[0] & 1;
        used.iter_mut().for_each(|code| *code ^= flip);
        Self { size: entries.len() as u16, codes }
    }

    /// Each vertex with its sign, 1 or −1.
    #[inline(always)]
    pub fn entries(&self) -> impl ExactSizeIterator<Item = (usize, f32)> + Clone {
        let entry = |&code: &u16| (usize::from(code / 2), [1.0, -1.0][usize::from(code & 1)]);
        self.codes[..usize::from(self.size)].iter().map(entry)
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Row {
    pub support: Support,
    pub multiplier: Multiplier,
    /// The factor on the penalty for this row.
    pub softness: f32,
}

impl Row {
    /// A row without a multiplier. A longer row varies more, and so gets less of the penalty.
    fn new(support: Support) -> Self {
        let softness = 6.0 / f32::from(support.size * (support.size - 1));
        Self { support, multiplier: Multiplier::default(), softness }
    }

    /// The signed sum of the row's vectors, and by how much its squared length exceeds 1.
    #[inline(always)]
    fn slack<const WIDTH: usize>(&self, vectors: &[[Block; WIDTH]]) -> ([Block; WIDTH], f32) {
        let mut sum = [Block::default(); WIDTH];
        for (v, sign) in self.support.entries() {
            add_times(&mut sum, &vectors[v], sign);
        }
        let mut squares = Block::default();
        for block in sum {
            squares += block * block;
        }
        (sum, squares.sum() - 1.0)
    }
}

#[inline(always)]
fn add_times<const WIDTH: usize>(sum: &mut [Block; WIDTH], vector: &[Block; WIDTH], factor: f32) {
    for at in 0..WIDTH {
        sum[at] += vector[at] * factor;
    }
}

/// Calls a function whose generic argument is the `width` of the vectors.
macro_rules! with_width {
    ($width:expr, $function:ident($($argument:expr),*)) => {
        match $width {
            1 => $function::<1>($($argument),*),
            2 => $function::<2>($($argument),*),
            3 => $function::<3>($($argument),*),
            _ => $function::<MAX_WIDTH>($($argument),*),
        }
    };
}

/// Adds the pull of the augmented Lagrangian's `rows` on the `vectors` to `pulls`.
pub fn add_pulls(rows: &[Row], vectors: &[Block], width: usize, penalty: f32, pulls: &mut [Block]) {
    with_width!(width, add_pulls_of_width(rows, vectors, penalty, pulls));
}

#[multiversion(targets("x86_64+avx512f+avx512vl+avx2+fma", "x86_64+avx2+fma"))]
fn add_pulls_of_width<const WIDTH: usize>(
    rows: &[Row],
    vectors: &[Block],
    penalty: f32,
    pulls: &mut [Block],
) {
    let (vectors, pulls) = (vectors.as_chunks::<WIDTH>().0, pulls.as_chunks_mut::<WIDTH>().0);
    // Slacks are found for a batch first, so that no row waits for the one before it.
    let mut active = [([Block::default(); WIDTH], 0.0, 0); 32];
    for batch in rows.chunks(active.len()) {
        let mut count = 0;
        for (at, row) in batch.iter().enumerate() {
            let (sum, slack) = row.slack(vectors);
            let value = row.multiplier.centre - penalty * row.softness * slack;
            active[count] = (sum, value, at);
            count += usize::from(value > 0.0);
        }
        for (sum, value, at) in &active[..count] {
            for (v, sign) in batch[*at].support.entries() {
                add_times(&mut pulls[v], sum, value * sign);
            }
        }
    }
}

/// Adds the `rows`, at the running means of their multipliers, to a matrix of `pulls`. Then takes the
/// diagonal out of that matrix, and returns it.
pub fn freeze(rows: &[Row], pulls: &mut Matrix) -> Vec<f32> {
    for row in rows {
        for (i, first) in row.support.entries() {
            for (k, second) in row.support.entries() {
                floats_mut(pulls.row_mut(i))[k] += row.multiplier.mean * first * second;
            }
        }
    }
    (0..pulls.height()).map(|i| std::mem::take(&mut floats_mut(pulls.row_mut(i))[i])).collect()
}

/// Rows whose multipliers are whole numbers, as a proof has them.
#[derive(Clone, Debug, Default)]
pub struct WholeRows(Vec<(Support, f64)>);

impl WholeRows {
    /// Rounds the running means of the multipliers, times `unit`.
    pub fn new(rows: &[Row], unit: f64) -> Self {
        let whole = |row: &Row| (row.support, (f64::from(row.multiplier.mean) * unit).round());
        Self(rows.iter().map(whole).filter(|row| row.1 > 0.0).collect())
    }

    /// The sum of the multipliers.
    pub fn sum(&self) -> f64 {
        self.0.iter().map(|row| row.1).sum()
    }

    /// The sum of the magnitudes of all terms in `Σ u·b·bᵀ`.
    pub fn mass(&self) -> f64 {
        self.0.iter().map(|(support, multiplier)| multiplier * f64::from(support.size.pow(2))).sum()
    }

    /// A function that subtracts a column of `Σ u·b·bᵀ`, from a top row down, from some entries. The
    /// matrix has `n` rows.
    pub fn column_subtracter(&self, n: usize) -> impl Fn(usize, usize, &mut [f64]) {
        let mut rows_at = vec![Vec::new(); n];
        for (support, multiplier) in &self.0 {
            for (i, sign) in support.entries() {
                rows_at[i].push((support, multiplier * f64::from(sign)));
            }
        }
        move |i, top, entries| {
            for (support, multiplier) in &rows_at[i] {
                for (k, sign) in support.entries().filter(|entry| entry.0 >= top) {
                    entries[k - top] -= multiplier * f64::from(sign);
                }
            }
        }
    }
}

/// The rows of some layers, as a certificate lists them.
#[derive(Clone, Debug, Default)]
pub struct RowList {
    /// The number of rows in each layer.
    pub counts: Vec<u32>,
    /// The number of vertices in each row.
    pub sizes: Vec<u32>,
    /// The rows' vertices, each doubled, plus 1 if its sign is negative.
    pub entries: Vec<u32>,
    pub multipliers: Vec<i64>,
}

impl RowList {
    pub fn push_layer(&mut self, rows: &WholeRows) {
        self.counts.push(rows.0.len() as u32);
        for (Support { size, codes }, multiplier) in &rows.0 {
            self.entries.extend(codes[..usize::from(*size)].iter().map(|&code| u32::from(code)));
            self.sizes.push(u32::from(*size));
            self.multipliers.push(*multiplier as i64);
        }
    }
}

/// Steps each row's multiplier against its slack.
pub fn step(
    rows: &mut [Row],
    vectors: &[Block],
    width: usize,
    penalty: f32,
    params: &multiplier::Params,
) {
    with_width!(width, step_of_width(rows, vectors, penalty, params));
}

#[multiversion(targets("x86_64+avx512f+avx512vl+avx2+fma", "x86_64+avx2+fma"))]
fn step_of_width<const WIDTH: usize>(
    rows: &mut [Row],
    vectors: &[Block],
    penalty: f32,
    params: &multiplier::Params,
) {
    for row in rows {
        let slack = row.slack(vectors.as_chunks::<WIDTH>().0).1;
        row.multiplier.step(penalty * row.softness * slack, 0.0, params);
    }
}
