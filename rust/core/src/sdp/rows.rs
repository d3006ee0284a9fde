//! The inequalities of one layer.
//!
//! An odd number of signs cannot sum to zero, so `bᵀG b ≥ 1` if `b` has an odd number of entries ±1
//! and `G` is the layer's Gram matrix. The *slack* of a row is half of `bᵀG b − 1`.

use super::multiplier::Multiplier;
use super::support::Support;
use crate::bits::members;
use crate::linalg::block::{Matrix, floats, floats_mut};

#[derive(Clone, Copy, Debug)]
pub struct Row {
    pub support: Support,
    /// The number of consecutive rounds in which the row's multiplier has been zero.
    pub age: u8,
    pub multiplier: Multiplier,
}

/// Rows in the order of their supports, so that those of one shape are handled by one loop.
#[derive(Clone, Debug, Default)]
pub struct Rows {
    rows: Vec<Row>,
    /// For each shape, the index in `rows` at which its rows end. A shape is a size and a number of
    /// positive entries.
    ends: Vec<usize>,
    /// A number that is greater than every vertex of every row.
    limit: usize,
}

/// Calls `$function::<SIZE, POSITIVES>` for the shape of `$rows`.
macro_rules! by_shape {
    ($function:ident($rows:ident $(, $argument:expr)*)) => {
        by_shape!(@ $function, $rows, ($rows $(, $argument)*),
            (3, 2), (3, 3), (5, 3), (5, 4), (5, 5), (7, 4), (7, 5), (7, 6), (7, 7),
            (9, 5), (9, 6), (9, 7), (9, 8), (9, 9), (11, 6), (11, 7), (11, 8), (11, 9), (11, 10), (11, 11), (13, 7), (13, 8), (13, 9), (13, 10), (13, 11), (13, 12), (13, 13))
    };
    (@ $function:ident, $rows:ident, $arguments:tt, $(($size:literal, $positives:literal)),*) => {
        match ($rows[0].support.size, $rows[0].support.positives) {
            $(($size, $positives) => $function::<$size, $positives> $arguments,)*
            _ => unreachable!("a row has an odd number of entries, from 3 to 13"),
        }
    };
}

impl Rows {
    pub fn new(rows: Vec<Row>) -> Self {
        let mut this = Self::default();
        this.extend(rows);
        this
    }

    /// The number of entries of the Gram matrix that the rows read, counted with repeats.
    pub fn term_count(&self) -> usize {
        let terms = |support: Support| usize::from(support.size * support.constant());
        self.shapes().map(|rows| rows.len() * terms(rows[0].support)).sum()
    }

    pub fn as_slice(&self) -> &[Row] {
        &self.rows
    }

    pub fn contains(&self, support: &Support) -> bool {
        self.rows.binary_search_by_key(&support.key(), |row| row.support.key()).is_ok()
    }

    /// Adds `rows`, none of which may be present already.
    pub fn extend(&mut self, rows: impl IntoIterator<Item = Row>) {
        for row in rows {
            self.limit =
                self.limit.max(1 + usize::from(row.support.vertices.into_iter().fold(0, u8::max)));
            self.rows.push(row);
        }
        self.rows.sort_by_key(|row| row.support.key());
        self.find_ends();
    }

    /// Calls `keep` with each row and its slack. It may change the row's multiplier, and returns
    /// whether the row stays.
    pub fn revise(&mut self, gram: &Matrix, mut keep: impl FnMut(&mut Row, f32) -> bool) {
        self.check(gram);
        let mut slacks = Vec::with_capacity(self.rows.len());
        for rows in self.shapes() {
            by_shape!(measure(rows, gram, &mut slacks));
        }
        let mut slacks = slacks.into_iter();
        self.rows.retain_mut(|row| keep(row, slacks.next().expect("a slack for each row")));
        self.find_ends();
    }

    /// Adds the derivative of the rows' terms of the augmented Lagrangian to `prices`, which the
    /// caller then adds to its transpose.
    pub fn price(&self, gram: &Matrix, penalty: f32, prices: &mut Matrix) {
        self.check(gram);
        self.check(prices);
        for rows in self.shapes() {
            by_shape!(price(rows, gram, penalty * rows[0].support.weight(), prices));
        }
    }

    fn shapes(&self) -> impl Iterator<Item = &[Row]> {
        self.ends.iter().scan(0, |start, &end| Some(&self.rows[std::mem::replace(start, end)..end]))
    }

    fn find_ends(&mut self) {
        let shape = |row: &Row| (row.support.size, row.support.positives);
        self.ends.clear();
        while let Some(first) = self.rows.get(self.ends.last().copied().unwrap_or(0)) {
            self.ends.push(self.rows.partition_point(|row| shape(row) <= shape(first)));
        }
    }

    /// Asserts that all vertices of the rows lie within `matrix`. The inner loops rely on this in
    /// place of a bounds check for each term.
    fn check(&self, matrix: &Matrix) {
        assert!(self.limit <= matrix.height().min(matrix.columns()));
    }
}

fn measure<const SIZE: usize, const POSITIVES: usize>(
    rows: &[Row],
    gram: &Matrix,
    slacks: &mut Vec<f32>,
) {
    slacks.extend(rows.iter().map(|row| slack::<SIZE, POSITIVES>(row, gram)));
}

#[inline(never)]
fn price<const SIZE: usize, const POSITIVES: usize>(
    rows: &[Row],
    gram: &Matrix,
    penalty: f32,
    prices: &mut Matrix,
) {
    const BATCH: usize = usize::BITS as usize;
    let (columns, prices) = (prices.columns(), floats_mut(&mut prices.blocks));
    for batch in rows.chunks(BATCH) {
        // Marking the rows that bind first avoids a branch that cannot be predicted.
        let (mut forces, mut binding) = ([0.0; BATCH], 0);
        for (force, row) in forces.iter_mut().zip(batch).rev() {
            *force = row.multiplier.centre - penalty * slack::<SIZE, POSITIVES>(row, gram);
            binding = 2 * binding + usize::from(*force > 0.0);
        }
        for at in members(binding) {
            let force = forces[at];
            for_each_term::<SIZE, POSITIVES>(&batch[at], columns, |index, is_alike| {
                // SAFETY: `Rows::check` has found all vertices within `prices`.
                let price = unsafe { prices.get_unchecked_mut(index) };
                *price = if is_alike { *price - force } else { *price + force };
            });
        }
    }
}

#[inline(always)]
fn slack<const SIZE: usize, const POSITIVES: usize>(row: &Row, gram: &Matrix) -> f32 {
    let (entries, mut alike, mut unlike) = (floats(&gram.blocks), (SIZE / 2) as f32, -0.0);
    for_each_term::<SIZE, POSITIVES>(row, gram.columns(), |index, is_alike| {
        // SAFETY: `Rows::check` has found all vertices within `gram`.
        let entry = unsafe { entries.get_unchecked(index) };
        if is_alike { alike += entry } else { unlike += entry }
    });
    alike - unlike
}

/// Visits the place of each pair of the row's vertices in a matrix, and whether their signs agree.
#[inline(always)]
fn for_each_term<const SIZE: usize, const POSITIVES: usize>(
    row: &Row,
    columns: usize,
    mut visit: impl FnMut(usize, bool),
) {
    let vertex = |at: usize| usize::from(row.support.vertices[at]);
    for a in 1..SIZE {
        for b in 0..SIZE {
            if b < a {
                visit(vertex(a) * columns + vertex(b), (a < POSITIVES) == (b < POSITIVES));
            }
        }
    }
}
