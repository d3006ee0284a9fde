//! The rows of a layer: a sum of an odd number of its vectors, each with a sign, is at least 1 long.

use multiversion::multiversion;

use crate::linalg::block::Block;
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

    /// This row's share of the penalty: longer rows vary more, and so get less.
    #[inline(always)]
    pub fn softness(&self) -> f32 {
        [0.0, 1.0, 0.3, 0.14][usize::from(self.size / 2) % 4]
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Row {
    pub support: Support,
    pub multiplier: Multiplier,
}

impl Row {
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
            let value = row.multiplier.centre - penalty * row.support.softness() * slack;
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
        row.multiplier.step(penalty * row.support.softness() * slack, 0.0, params);
    }
}
