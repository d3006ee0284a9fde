//! Bringing together the pairs of vertices that stand for the same edge.
//!
//! A counting sort deals the pairs into buckets by the high bits of the smaller end. The rest of
//! a pair then fits one integer, and each bucket is sorted within the cache.

use super::threads;

// The bits of the fields of a pair's sort key. From the lowest, the fields are the row, the
// direction, the larger end, and the low bits of the smaller end.
const ROW_BITS: u32 = 26;
const VERTEX_BITS: u32 = 24;
const BUCKET_BITS: u32 = 11;

/// The fewest pairs that are worth a thread. Fewer are sorted in less time than a thread takes to
/// start.
const PAIRS_PER_THREAD: usize = 1 << 16;

/// Room for the outcome of [`sort_pairs`], with an item for each pair in each slice.
pub struct SortedPairs<'a> {
    /// The distinct edges `u < v`, ascending.
    pub edges: &'a mut [[u32; 2]],
    /// The rows of the pairs that are no loops: by edge, then by direction, then ascending.
    pub rows: &'a mut [u64],
    /// Whether each of `rows` is the first of its edge.
    pub opens_edge: &'a mut [bool],
    /// Whether each of `rows` is the first of its edge in its direction.
    pub opens_arc: &'a mut [bool],
}

/// Sorts `pairs` of vertices below `n`, and returns how many edges and rows it has written.
///
/// # Panics
///
/// If there are more than 2^24 vertices or 2^26 pairs, or an end is no vertex.
pub fn sort_pairs(pairs: &[[i64; 2]], n: usize, sorted: SortedPairs) -> (usize, usize) {
    assert!(n <= 1 << VERTEX_BITS && pairs.len() <= 1 << ROW_BITS, "too large to sort");
    let vertex_bits = n.next_power_of_two().ilog2();
    let bucket_bits = BUCKET_BITS.min(pairs.len().max(1).ilog2());
    let low_bits = vertex_bits.saturating_sub(bucket_bits).min(VERTEX_BITS - BUCKET_BITS);
    let mut buckets = deal(pairs, n, low_bits, sorted.rows);
    threads::map(&mut buckets, pairs.len() / PAIRS_PER_THREAD, |keys| keys.sort_unstable());

    let (mut edges, mut rows) = (0, 0);
    for (bucket, keys) in buckets.into_iter().enumerate() {
        let mut previous = u64::MAX;
        for key in keys {
            let arc = *key >> ROW_BITS;
            let (edge, is_new) = (arc >> 1, arc >> 1 != previous >> 1);
            let u = ((bucket as u64) << low_bits) | (edge >> VERTEX_BITS);
            edges += usize::from(is_new);
            sorted.edges[edges - 1] = [u as u32, low(edge, VERTEX_BITS) as u32];
            (sorted.opens_edge[rows], sorted.opens_arc[rows]) = (is_new, arc != previous);
            (*key, previous) = (low(*key, ROW_BITS), arc);
            rows += 1;
        }
    }
    (edges, rows)
}

/// Writes the key of each pair that is no loop to its bucket, a part of `keys`.
fn deal<'a>(
    pairs: &[[i64; 2]],
    n: usize,
    low_bits: u32,
    mut keys: &'a mut [u64],
) -> Vec<&'a mut [u64]> {
    let ascending = |a: i64, b: i64| ((a as u64).min(b as u64), (a as u64).max(b as u64));
    let mut sizes = vec![0; (n >> low_bits) + 1];
    for &[a, b] in pairs {
        let (u, v) = ascending(a, b);
        assert!(v < n as u64, "an end is no vertex");
        sizes[(u >> low_bits) as usize] += usize::from(u != v);
    }
    let mut next: Vec<usize> =
        sizes.iter().scan(0, |sum, size| Some(std::mem::replace(sum, *sum + size))).collect();
    for (row, &[a, b]) in pairs.iter().enumerate().filter(|(_, [a, b])| a != b) {
        let (u, v) = ascending(a, b);
        let arc = (((low(u, low_bits) << VERTEX_BITS) | v) << 1) | u64::from(a > b);
        let place = &mut next[(u >> low_bits) as usize];
        keys[*place] = (arc << ROW_BITS) | row as u64;
        *place += 1;
    }
    sizes.iter().map(|&size| keys.split_off_mut(..size).expect("room for each pair")).collect()
}

fn low(number: u64, bits: u32) -> u64 {
    number & ((1 << bits) - 1)
}
