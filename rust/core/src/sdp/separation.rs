//! Finding violated rows in one layer: all triangles, and larger rows by local search.

use fastrand::Rng;
use multiversion::multiversion;

use super::rows::{Row, Rows};
use super::support::{MAX_SIZE, Support};
use crate::linalg::block::{Block, LANES, Matrix, floats_mut};
use crate::params::params;

params! {
    /// How hard violated rows are sought, and how many are added.
    pub struct Params {
        /// The most vertices in a row. Longer rows tighten the bound, and the time that a row takes
        /// grows with the square of its size.
        max_size: usize = 7,
        /// The local searches in one layer for each size of row, per vertex of the graph. More find
        /// more rows, and take time in proportion.
        tries: f32 = 1.0,
        /// The share of the local searches that start from a row in use. The others start from
        /// random vertices.
        warm_share: f32 = 0.9,
        /// The most rows of each size that are added to one layer in a round, per vertex of the
        /// graph. More save rounds, and make each round dearer.
        max_new: f32 = 2.0,
        /// A row is added if its violation exceeds this value, or the threshold that
        /// `relative_violation` sets if that is lower. It keeps out rows that only noise violates.
        min_violation: f32 = 0.003,
        /// A row is also added if its violation exceeds this many times the residual, so that ever
        /// slighter violations count as the iterate converges.
        relative_violation: f32 = 10.0,
    }
}

/// Adds violated rows to the `rows` of layer `j`, in a graph of `n` vertices. `residual` is the
/// typical violation of the constraints that the relaxation already has.
pub fn separate(
    gram: &Matrix,
    [j, n]: [usize; 2],
    rows: &mut Rows,
    residual: f32,
    params: &Params,
    rng: &mut Rng,
) {
    let params = &Params {
        min_violation: params.min_violation.min(params.relative_violation * residual),
        ..*params
    };
    let mut allowed = vec![Block::default(); gram.width];
    floats_mut(&mut allowed)[..n].fill(1.0);
    floats_mut(&mut allowed)[j] = 0.0;
    let mut new = Vec::new();
    for size in (3..=params.max_size.min(MAX_SIZE).min(n - 1)).step_by(2) {
        let mut found = match size {
            3 => triangles(gram, &allowed, n, params.min_violation),
            _ => search(gram, &allowed, n, size, rows.as_slice(), params, rng),
        };
        found.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then_with(|| a.1.cmp(&b.1)));
        found.dedup_by_key(|found| found.1);
        let supports = found.into_iter().map(|found| found.1).filter(|it| !rows.contains(it));
        new.extend(supports.take((params.max_new * n as f32) as usize));
    }
    new.sort_unstable();
    new.dedup();
    rows.extend(new.iter().map(|&support| Row { support, age: 0, multiplier: Default::default() }));
}

/// For each pair of vertices, the most violated triangle whose third vertex is lower than both,
/// with twice its slack. Triangles that miss `min_violation` are left out.
#[multiversion(targets("x86_64+avx512f+avx512vl+avx2+fma", "x86_64+avx2+fma"))]
fn triangles(
    gram: &Matrix,
    allowed: &[Block],
    n: usize,
    min_violation: f32,
) -> Vec<(f32, Support)> {
    let mut found = Vec::new();
    let mut below = vec![Block::default(); gram.width];
    let is_allowed = |v: usize| allowed[v / LANES].0[v % LANES] > 0.0;
    for b in (0..n).filter(|&b| is_allowed(b)) {
        let below_b = &below[..b.div_ceil(LANES)];
        for a in (b + 1..n).filter(|&a| is_allowed(a)) {
            let (ab, mut deepest) = (gram.get(a, b), Deepest::default());
            for (at, ((&ac, &bc), &mask)) in
                gram.row(a).iter().zip(gram.row(b)).zip(below_b).enumerate()
            {
                let depth = ac.zip(bc, |ac, bc| max((ac + bc).abs() - ab, (ac - bc).abs() + ab));
                deepest.offer(at, depth * mask);
            }
            let (c, depth) = deepest.get();
            if depth > 1.0 + min_violation {
                let (ac, bc) = (gram.get(a, c), gram.get(b, c));
                let differ = (ac - bc).abs() + ab > (ac + bc).abs() - ab;
                let pull = if differ { ac - bc } else { ac + bc };
                let mut entries = [(false, a as u8), (differ, b as u8), (pull > 0.0, c as u8)];
                found.push((1.0 - depth, Support::new(&mut entries)));
            }
        }
        floats_mut(&mut below)[b] = 1.0;
    }
    found
}

/// Violated rows of `size` vertices with their slacks, found by a local search that exchanges one
/// vertex at a time.
#[multiversion(targets("x86_64+avx512f+avx512vl+avx2+fma", "x86_64+avx2+fma"))]
fn search(
    gram: &Matrix,
    allowed: &[Block],
    n: usize,
    size: usize,
    rows: &[Row],
    params: &Params,
    rng: &mut Rng,
) -> Vec<(f32, Support)> {
    let mut found = Vec::new();
    let mut walk = Walk { gram, pull: allowed.to_vec(), free: allowed.to_vec() };
    let mut entries = Vec::with_capacity(size);
    for _ in 0..(params.tries * n as f32) as usize {
        walk.pull.fill(Block::default());
        walk.free.copy_from_slice(allowed);
        entries.clear();
        if !rows.is_empty() && rng.f32() < params.warm_share {
            entries.extend(rows[rng.usize(..rows.len())].support.entries());
            while entries.len() > size - 2 {
                entries.swap_remove(rng.usize(..entries.len()));
            }
            entries.iter().for_each(|&entry| walk.add(entry));
        }
        while entries.len() < size {
            let v = match entries.len() + 1 < size {
                true => rng.usize(..n),
                false => walk.best(),
            };
            if walk.is_free(v) {
                entries.push(walk.against(v));
                walk.add(entries[entries.len() - 1]);
            }
        }
        let mut unchanged = 1;
        for at in (0..size).cycle().take(4 * size) {
            walk.remove(entries[at]);
            let entry = walk.against(walk.best());
            walk.add(entry);
            unchanged =
                if std::mem::replace(&mut entries[at], entry) == entry { unchanged + 1 } else { 1 };
            if unchanged == size {
                break;
            }
        }
        let slack = (entries.iter().map(|&(v, sign)| sign * walk.pull(v)).sum::<f32>() - 1.0) / 2.0;
        if slack < -params.min_violation {
            let mut signed = [(false, 0); MAX_SIZE];
            signed
                .iter_mut()
                .zip(&entries)
                .for_each(|(to, &(v, sign))| *to = (sign < 0.0, v as u8));
            found.push((slack, Support::new(&mut signed[..size])));
        }
    }
    found
}

/// The state of a local search over the vector `b` of a row.
struct Walk<'a> {
    gram: &'a Matrix,
    /// The product `G b` of the Gram matrix and the row's vector.
    pull: Vec<Block>,
    /// For each vertex, 1 if it may enter the row and 0 otherwise.
    free: Vec<Block>,
}

impl Walk<'_> {
    #[inline(always)]
    fn add(&mut self, (v, sign): (usize, f32)) {
        self.shift(v, sign, 0.0);
    }

    #[inline(always)]
    fn remove(&mut self, (v, sign): (usize, f32)) {
        self.shift(v, -sign, 1.0);
    }

    #[inline(always)]
    fn shift(&mut self, v: usize, amount: f32, free: f32) {
        for (pull, &entry) in self.pull.iter_mut().zip(self.gram.row(v)) {
            *pull += entry * amount;
        }
        // A whole block is written, since reading one right after a part of it stalls.
        let block = &mut self.free[v / LANES];
        *block = block
            .zip(LANE_NUMBERS, |old, lane| if lane == (v % LANES) as f32 { free } else { old });
    }

    #[inline(always)]
    fn is_free(&self, v: usize) -> bool {
        self.free[v / LANES].0[v % LANES] > 0.0
    }

    #[inline(always)]
    fn pull(&self, v: usize) -> f32 {
        self.pull[v / LANES].0[v % LANES]
    }

    /// The free vertex that can shorten the sum of the vectors most.
    #[inline(always)]
    fn best(&self) -> usize {
        let mut deepest = Deepest::default();
        for (at, (&pull, &free)) in self.pull.iter().zip(&self.free).enumerate() {
            deepest.offer(at, pull.zip(free, |pull, free| (pull.abs() + 1.0) * free));
        }
        deepest.get().0
    }

    /// The vertex `v`, with the sign that makes the sum of the vectors shorter.
    #[inline(always)]
    fn against(&self, v: usize) -> (usize, f32) {
        (v, -1.0_f32.copysign(self.pull(v)))
    }
}

const LANE_NUMBERS: Block =
    Block([0., 1., 2., 3., 4., 5., 6., 7., 8., 9., 10., 11., 12., 13., 14., 15.]);

/// The running maximum of non-negative floats, and its index. The index replaces the lowest byte of
/// each float, so that one integer maximum finds both.
#[derive(Default)]
struct Deepest([i32; LANES]);

impl Deepest {
    #[inline(always)]
    fn offer(&mut self, block: usize, values: Block) {
        for lane in 0..LANES {
            let key = values.0[lane].to_bits() as i32 & !0xff | (block * LANES + lane) as i32;
            self.0[lane] = self.0[lane].max(key);
        }
    }

    #[inline(always)]
    fn get(&self) -> (usize, f32) {
        let key = self.0.into_iter().fold(0, i32::max);
        (key as usize & 0xff, f32::from_bits(key as u32))
    }
}

/// The greater of two floats. Unlike `f32::max`, this is one instruction.
#[inline(always)]
fn max(a: f32, b: f32) -> f32 {
    if a > b { a } else { b }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::sdp::layers::square;
    use crate::testing::random_order;

    fn gram_of(n: usize, entry: impl Fn(usize, usize) -> f32) -> Matrix {
        let mut gram = square(n);
        for (a, b) in (0..n).flat_map(|a| (0..n).map(move |b| (a, b))) {
            floats_mut(gram.row_mut(a))[b] = entry(a, b);
        }
        gram
    }

    /// The Gram matrix of random unit vectors in three dimensions, which violates many rows.
    fn random_gram(n: usize, rng: &mut Rng) -> Matrix {
        let vectors: Vec<_> = (0..n).map(|_| [(); 3].map(|()| rng.f32() - 0.5)).collect();
        let dot = |a: usize, b: usize| (0..3).map(|k| vectors[a][k] * vectors[b][k]).sum::<f32>();
        gram_of(n, |a, b| dot(a, b) / (dot(a, a) * dot(b, b)).sqrt())
    }

    /// Half of `bᵀG b − 1`, for the vector `b` with these `entries`.
    fn slack(gram: &Matrix, entries: &[(usize, f32)]) -> f32 {
        let products = entries.iter().flat_map(|&(a, first)| {
            entries.iter().map(move |&(b, second)| first * second * gram.get(a, b))
        });
        (products.sum::<f32>() - 1.0) / 2.0
    }

    fn entries_of(rows: &Rows) -> Vec<Vec<(usize, f32)>> {
        rows.as_slice().iter().map(|row| row.support.entries().collect()).collect()
    }

    #[test]
    fn rows_are_violated_and_distinct_and_have_an_odd_number_of_other_vertices() {
        let (mut rng, mut longest) = (Rng::with_seed(54), 0);
        let params = Params { max_size: MAX_SIZE, ..Params::default() };
        for n in 2..40 {
            let (gram, j, mut rows) = (random_gram(n, &mut rng), rng.usize(..n), Rows::default());
            (0..2).for_each(|_| separate(&gram, [j, n], &mut rows, 1.0, &params, &mut rng));
            assert!(rows.as_slice().is_sorted_by(|a, b| a.support < b.support));
            for entries in entries_of(&rows) {
                let mut others = (0..n).filter(|&v| v != j).collect::<Vec<_>>();
                others.retain(|&v| entries.iter().any(|entry| entry.0 == v));
                assert!(others.len() == entries.len() && entries.len() % 2 == 1);
                assert!(slack(&gram, &entries) < 1e-4 - params.min_violation);
                longest = longest.max(entries.len());
            }
        }
        assert_eq!(longest, MAX_SIZE);
    }

    #[test]
    fn each_pair_gets_the_most_violated_triangle_that_brute_force_finds() {
        let (mut rng, mut violated) = (Rng::with_seed(55), 0);
        let params = Params { max_size: 3, max_new: 1e3, ..Params::default() };
        for n in [4, 7, LANES, LANES + 1, 2 * LANES + 5] {
            let (gram, j, mut rows) = (random_gram(n, &mut rng), rng.usize(..n), Rows::default());
            separate(&gram, [j, n], &mut rows, 1.0, &params, &mut rng);
            let (found, below) = (entries_of(&rows), |end| (0..end).filter(move |&v| v != j));
            for (a, b) in below(n).flat_map(|a| below(a).map(move |b| (a, b))) {
                let signs = [(1.0, 1.0), (1.0, -1.0), (-1.0, 1.0), (-1.0, -1.0)];
                let all = below(b).flat_map(|c| signs.map(|(s, t)| [(a, 1.0), (b, s), (c, t)]));
                let least = all.map(|entries| slack(&gram, &entries)).fold(0.0, f32::min);
                if least < -params.min_violation - 1e-3 {
                    let is_of_pair = |row: &&Vec<(usize, f32)>| {
                        row.iter().all(|&(v, _)| v == a || v <= b)
                            && row.iter().filter(|entry| entry.0 >= b).count() == 2
                    };
                    let row = found.iter().find(is_of_pair).expect("a triangle");
                    assert!((slack(&gram, row) - least).abs() < 1e-3);
                    violated += 1;
                }
            }
        }
        assert!(violated > 300, "{violated} violated");
    }

    #[test]
    fn the_only_violated_row_is_found_whatever_its_size() {
        let mut rng = Rng::with_seed(56);
        let params = Params { max_size: MAX_SIZE, tries: 4.0, ..Params::default() };
        for size in (3..=MAX_SIZE).step_by(2) {
            // The corners of a regular simplex sum to zero, and no fewer of them violate a row.
            // All other vectors are orthogonal to everything.
            let n = size + 6;
            let order = random_order(n, &mut rng);
            let mut planted: Vec<_> =
                order[..size].iter().map(|&v| (rng.bool(), v as u8)).collect();
            let mut signs = vec![0.0; n];
            for &(is_negative, v) in &planted {
                signs[usize::from(v)] = if is_negative { -1.0 } else { 1.0 };
            }
            let entry = |a: usize, b: usize| -signs[a] * signs[b] / (size - 1) as f32;
            let gram = gram_of(n, |a, b| if a == b { 1.0 } else { entry(a, b) });
            let mut rows = Rows::default();
            separate(&gram, [order[size] as usize, n], &mut rows, 1.0, &params, &mut rng);
            let found: Vec<_> = rows.as_slice().iter().map(|row| row.support).collect();
            assert_eq!(found, [Support::new(&mut planted)]);
        }
    }
}
