//! The scan of all triples for violated triangle inequalities.

use std::borrow::Cow;
use std::sync::LazyLock;

use fastrand::Rng;
use multiversion::multiversion;

use super::{Inequality, Request, Shape};
use crate::lp::model::MAX_VERTICES;
use crate::lp::paths::{Completion, Length, ONE};
use crate::params::params;
use crate::problem::{Triple, Vertex};

params! {
    /// The tuning values of triangle separation.
    pub struct Params {
        /// The violation that a triangle must exceed, in the fixed point of [`Length`], where 65535
        /// stands for 1. Smaller violations are rounding errors.
        min_violation: Length = 3,
        /// One pair of vertices in this many is scanned first, as a sample that tells which score a
        /// triangle needs to fit the budget. A larger stride is quicker and less exact.
        sample_stride: usize = 16,
        /// Each triangle's score is multiplied by a uniform random number raised to this power. A
        /// higher power spreads the chosen triangles more widely, and heeds their violation less.
        noise_power: i32 = 5,
    }
}

/// The number of scores that are tested against the threshold at a time.
const CHUNK: usize = 16;

/// High powers of uniform numbers. Scores multiplied by them spread the chosen triples over the
/// whole graph; the most violated ones alone are too much alike.
fn noise(power: i32) -> Cow<'static, [f32]> {
    fn draw(power: i32) -> Vec<f32> {
        let mut rng = Rng::with_seed(0);
        (0..2 * MAX_VERTICES).map(|_| rng.f32().powi(power).max(1e-20)).collect()
    }
    // On a small graph, drawing the table takes longer than the scan.
    static DEFAULT: LazyLock<Vec<f32>> = LazyLock::new(|| draw(Params::default().noise_power));
    if power == Params::default().noise_power { DEFAULT[..].into() } else { draw(power).into() }
}

#[derive(Clone, Copy)]
struct Scored {
    score: f32,
    vertices: [Vertex; 3],
}

pub fn separate(request: &Request) -> Vec<Inequality> {
    let Params { min_violation, sample_stride, noise_power } = request.params.triangle;
    let noise = noise(noise_power);
    let scan_from = |centre| Scan::new(request.point, centre, min_violation, &noise);
    let wanted = request.budget / 3 + 1;
    // Scores are positive, so their bits are in the same order.
    let best_first = |it: &Scored| !it.score.to_bits();

    let sample = |centre, rng: &mut Rng| {
        let (mut scan, mut found) = (scan_from(centre), Vec::new());
        for second in
            (centre as usize + 1 + rng.usize(..sample_stride)..scan.n).step_by(sample_stride)
        {
            scan.sample(second as Vertex, rng, &mut found);
        }
        found
    };
    let mut found = request.for_each_centre(sample);
    let rank = wanted / sample_stride;
    let threshold = if rank < found.len() {
        found.select_nth_unstable_by_key(rank, best_first).1.score
    } else {
        0.0
    };

    let mut found = request.for_each_centre(|centre, rng| scan_from(centre).all(threshold, rng));
    found.sort_unstable_by_key(best_first);
    found
        .iter()
        .take(wanted)
        .map(|found| Inequality::new(Shape::Triangle, found.vertices))
        .collect()
}

/// The triples whose least vertex is `first`. Up to symmetry that covers all, as long as
/// `first` runs over the representatives; the others need not come from earlier orbits.
struct Scan<'a> {
    point: &'a Completion,
    first: Vertex,
    n: usize,
    min_violation: Length,
    noise: &'a [f32],
    /// For the current second vertex, the two terms that have `first` as an end.
    same_side: Vec<Length>,
    scores: Vec<f32>,
}

impl<'a> Scan<'a> {
    fn new(point: &'a Completion, first: Vertex, min_violation: Length, noise: &'a [f32]) -> Self {
        let n = point.model().n();
        Self {
            point,
            first,
            n,
            min_violation,
            noise,
            same_side: vec![ONE; n],
            scores: vec![0.0; n + CHUNK],
        }
    }

    fn is_covered(&self, v: Vertex) -> bool {
        let orbits = &self.point.subproblem.orbits;
        orbits.layer(v) < orbits.layer(self.first)
    }

    fn sample(&mut self, second: Vertex, rng: &mut Rng, found: &mut Vec<Scored>) {
        if self.is_covered(second) {
            return;
        }
        for third in second + 1..self.n as Vertex {
            let term = |middle, end| self.point.distance(Triple::new(self.first, middle, end));
            let sum = term(second, third).saturating_add(term(third, second));
            self.same_side[third as usize] = if self.is_covered(third) { ONE } else { sum };
        }
        self.collect(second, 0.0, rng, found);
    }

    fn all(mut self, threshold: f32, rng: &mut Rng) -> Vec<Scored> {
        let (orbits, n, start) = (&self.point.subproblem.orbits, self.n, self.first as usize + 1);
        // `inside[u][v]` is how much u lies between `first` and v. Copied, it fits the cache.
        let width = n - start;
        let mut inside = Vec::with_capacity(width * width);
        for u in start as Vertex..n as Vertex {
            let inward = orbits.inward(u);
            let row = self.point.row(orbits.layer(u), inward[self.first as usize]);
            if orbits.is_representative(u) {
                inside.extend_from_slice(&row[start..]);
            } else if self.is_covered(u) {
                inside.resize(inside.len() + width, ONE);
            } else {
                inside.extend(inward[start..].iter().map(|&v| row[v as usize]));
            }
        }
        let mut found = Vec::new();
        for u in 0..width.saturating_sub(1) {
            if !self.is_covered((start + u) as Vertex) {
                let row = &inside[u * width..][u + 1..width];
                let column = inside[(u + 1) * width..].chunks_exact(width).map(|row| row[u]);
                for (sum, (&a, b)) in
                    self.same_side[start + u + 1..].iter_mut().zip(row.iter().zip(column))
                {
                    *sum = a.saturating_add(b);
                }
                self.collect((start + u) as Vertex, threshold, rng, &mut found);
            }
        }
        found
    }

    fn collect(&mut self, second: Vertex, threshold: f32, rng: &mut Rng, found: &mut Vec<Scored>) {
        let (model, first, start) = (self.point.model(), self.first, second as usize + 1);
        let apart = self.point.row(self.point.subproblem.orbits.layer(first), second);
        let hops = [model.hops(first as usize), model.hops(second as usize)];
        let noise = &self.noise[rng.usize(..MAX_VERTICES)..];
        let scores = &mut self.scores[..self.n - start];
        score(
            scores,
            [&apart[start..], &self.same_side[start..]],
            hops.map(|hops| &hops[start..]),
            hops[0][second as usize],
            self.min_violation,
            noise,
        );
        for (chunk, offset) in scores.chunks(CHUNK).zip((start..).step_by(CHUNK)) {
            let mut above = chunk
                .iter()
                .rev()
                .fold(0_u32, |bits, &score| bits << 1 | u32::from(score > threshold));
            while above != 0 {
                let at = above.trailing_zeros() as usize;
                found.push(Scored {
                    score: chunk[at],
                    vertices: [first, second, (offset + at) as Vertex],
                });
                above &= above - 1;
            }
        }
    }
}

/// Violation per hop, times noise: short rows are worth more, and cheaper to keep.
#[multiversion(targets("x86_64+avx512f+avx512bw+avx512vl", "x86_64+avx2"))]
fn score(
    scores: &mut [f32],
    terms: [&[Length]; 2],
    hops: [&[u16]; 2],
    base_hops: u16,
    min_violation: Length,
    noise: &[f32],
) {
    let count = scores.len();
    let (terms, hops, noise) =
        (terms.map(|row| &row[..count]), hops.map(|row| &row[..count]), &noise[..count]);
    for at in 0..count {
        let violation =
            (ONE - min_violation).saturating_sub(terms[0][at].saturating_add(terms[1][at]));
        scores[at] =
            f32::from(violation) * noise[at] / f32::from(base_hops + hops[0][at] + hops[1][at]);
    }
}
