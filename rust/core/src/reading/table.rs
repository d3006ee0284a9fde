//! Lines that each have some ids and then some values.

use super::digits::leading_digits;
use super::threads;

/// The bytes of text in a chunk: enough to be worth a thread's while, and few enough to stay in its
/// cache.
const CHUNK_BYTES: usize = 1 << 19;

/// The least float that may stand for several integers.
const FLOAT_INTEGER_END: f64 = (1u64 << 53) as f64;

/// The fields that each line must have, and how strictly they are read.
#[derive(Clone, Copy)]
pub struct Layout {
    pub ids: usize,
    pub values: usize,
    /// The byte between fields; by default, any run of blanks.
    pub delimiter: Option<u8>,
    /// Whether to refuse all that could mean something else in a table of labels: comments, blank
    /// lines, `007`, `+7`, `nan`, `1d3`, and ids that are not whole. Otherwise an id that is not
    /// whole becomes -1.
    pub plain: bool,
}

/// The counts of what a parse has found.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Tally {
    pub rows: usize,
    /// The number of ids that were written otherwise than as digits, such as `1.0`.
    pub float_ids: usize,
}

/// A text in chunks of whole lines, each with the number of rows that it may have.
pub struct Lines<'a>(Vec<(&'a [u8], usize)>);

impl<'a> Lines<'a> {
    pub fn new(text: &'a [u8]) -> Self {
        let (mut rest, mut chunks) = (text.trim_ascii_end(), Vec::new());
        while !rest.is_empty() {
            let least = rest.len().min(CHUNK_BYTES);
            let (chunk, after) = rest.split_at(least + line_length(&rest[least..]));
            chunks.push(chunk);
            rest = after;
        }
        let threads = chunks.len() / 16;
        Self(threads::map(&mut chunks, threads, |&mut chunk| (chunk, count_rows(chunk))))
    }

    /// The number of lines that are not empty and do not begin with `#` or `%`.
    pub fn max_rows(&self) -> usize {
        self.0.iter().map(|&(_, rows)| rows).sum()
    }

    /// Fills the first rows of `ids` and `values`, which have room for `max_rows`, if all lines
    /// keep to `layout`.
    pub fn parse(&self, layout: Layout, ids: &mut [i64], values: &mut [f64]) -> Option<Tally> {
        let (mut free_ids, mut free_values) = (&mut *ids, &mut *values);
        let mut jobs = Vec::new();
        for &(text, rows) in &self.0 {
            let ids = free_ids.split_off_mut(..rows * layout.ids)?;
            jobs.push((text, ids, free_values.split_off_mut(..rows * layout.values)?));
        }
        let tallies = threads::map(&mut jobs, self.0.len(), |(text, ids, values)| {
            Cursor { rest: text, layout, tally: Tally::default() }.rows(ids, values)
        });

        // Lines of blanks, and indented comments, leave gaps between the chunks.
        let (mut total, mut start) = (Tally::default(), 0);
        for (tally, &(_, room)) in tallies.into_iter().zip(&self.0) {
            let Tally { rows, float_ids } = tally?;
            if total.rows < start {
                move_rows(ids, layout.ids, start..start + rows, total.rows);
                move_rows(values, layout.values, start..start + rows, total.rows);
            }
            total = Tally { rows: total.rows + rows, float_ids: total.float_ids + float_ids };
            start += room;
        }
        Some(total)
    }
}

fn move_rows<T: Copy>(table: &mut [T], width: usize, rows: std::ops::Range<usize>, to: usize) {
    table.copy_within(rows.start * width..rows.end * width, to * width);
}

/// The length of the first line, with its end.
fn line_length(text: &[u8]) -> usize {
    text.iter().position(|&byte| byte == b'\n').map_or(text.len(), |end| end + 1)
}

fn count_rows(chunk: &[u8]) -> usize {
    let opens_row = |byte: u8| (byte != b'\n') & (byte != b'#') & (byte != b'%');
    // Sums that fit a byte are added up in vector registers.
    let blocks = chunk.chunks(128).zip(chunk[1..].chunks(128)).map(|(before, after)| {
        let starts = before.iter().zip(after).map(|(&a, &b)| u8::from((a == b'\n') & opens_row(b)));
        usize::from(starts.sum::<u8>())
    });
    usize::from(opens_row(chunk[0])) + blocks.sum::<usize>()
}

struct Cursor<'a> {
    rest: &'a [u8],
    layout: Layout,
    tally: Tally,
}

impl Cursor<'_> {
    fn rows(mut self, ids: &mut [i64], values: &mut [f64]) -> Option<Tally> {
        let layout = self.layout;
        while !self.rest.is_empty() {
            self.skip_blanks();
            if matches!(self.next(), b'\n' | b'#' | b'%') {
                if layout.plain {
                    return None;
                }
                self.advance(line_length(self.rest));
                continue;
            }
            let (row, last) = (self.tally.rows, layout.ids + layout.values - 1);
            for column in 0..layout.ids {
                ids[row * layout.ids + column] = self.id()?;
                self.end_field(column == last)?;
            }
            for column in 0..layout.values {
                values[row * layout.values + column] = self.value()?;
                self.end_field(layout.ids + column == last)?;
            }
            self.tally.rows += 1;
        }
        Some(self.tally)
    }

    #[inline(always)]
    fn id(&mut self) -> Option<i64> {
        if let Some(integer) = self.integer() {
            return Some(integer);
        }
        self.tally.float_ids += 1;
        let field = self.rest;
        let float = self.float()?;
        let is_whole = float as i64 as f64 == float;
        if !self.layout.plain {
            return Some(if is_whole || float >= FLOAT_INTEGER_END { float as i64 } else { -1 });
        }
        let (_, digits) = leading_digits(field);
        let has_point = matches!(field[digits..], [b'.', b'0'..=b'9', ..]);
        (is_whole && digits > 0 && has_point && float < FLOAT_INTEGER_END).then_some(float as i64)
    }

    #[inline(always)]
    fn value(&mut self) -> Option<f64> {
        self.integer().map(|integer| integer as f64).or_else(|| self.float())
    }

    /// Takes a field of nothing but digits.
    #[inline(always)]
    fn integer(&mut self) -> Option<i64> {
        let (integer, digits) = leading_digits(self.rest);
        let goes_on =
            matches!(self.rest.get(digits), Some(b'0'..=b'9' | b'.' | b'e' | b'E' | b'd' | b'D'));
        if digits == 0 || goes_on || (self.layout.plain && self.next() == b'0' && digits > 1) {
            return None;
        }
        self.advance(digits);
        Some(integer)
    }

    #[inline(always)]
    fn float(&mut self) -> Option<f64> {
        let (mut float, mut length) = fast_float2::parse_partial::<f64, _>(self.rest).ok()?;
        if self.layout.plain {
            if !float.is_finite() || matches!(self.rest, [b'+', ..] | [b'0', b'0'..=b'9', ..]) {
                return None;
            }
        } else if matches!(self.rest.get(length), Some(b'd' | b'D')) {
            (float, length) = fortran_float(self.rest, length)?;
        }
        self.advance(length);
        Some(float)
    }

    /// Goes on to the next field, or from the last one to the next line.
    #[inline(always)]
    fn end_field(&mut self, is_last: bool) -> Option<()> {
        let end = if is_last { b'\n' } else { self.layout.delimiter.unwrap_or(b' ') };
        if self.next() == end {
            self.advance(1);
        } else {
            let before = self.rest.len();
            self.skip_blanks();
            if is_last || self.layout.delimiter.is_some() {
                (self.next() == end).then(|| self.advance(1))?;
            } else if self.rest.len() == before {
                return None;
            }
        }
        if !is_last {
            self.skip_blanks();
        }
        Some(())
    }

    #[inline(always)]
    fn skip_blanks(&mut self) {
        while matches!(self.next(), b' ' | b'\t' | 0x0b | 0x0c)
            && Some(self.next()) != self.layout.delimiter
        {
            self.advance(1);
        }
    }

    /// The next byte. The end of the text reads as the end of a line.
    #[inline(always)]
    fn next(&self) -> u8 {
        self.rest.first().copied().unwrap_or(b'\n')
    }

    #[inline(always)]
    fn advance(&mut self, bytes: usize) {
        self.rest = self.rest.get(bytes..).unwrap_or_default();
    }
}

/// The number that `text` begins with, which has a `D` for an `E` at `mark`, and its length.
#[cold]
fn fortran_float(text: &[u8], mark: usize) -> Option<(f64, usize)> {
    let length = text.iter().position(u8::is_ascii_whitespace).unwrap_or(text.len());
    let mut field = text[..length].to_vec();
    field[mark] = b'e';
    Some((fast_float2::parse(field).ok()?, length))
}
