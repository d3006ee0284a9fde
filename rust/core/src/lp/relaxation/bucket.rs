//! Rows that touch the same groups of layers, packed for sweeping.

use std::cell::Cell;
use std::hash::BuildHasher;
use std::sync::Arc;

use bytemuck::{Pod, Zeroable};
use fastrand::Rng;
use rustc_hash::{FxBuildHasher, FxHashSet};
use smallvec::SmallVec;

use super::variables::Variables;
use crate::lp::cuts::{Cut, Row};

/// What a sweep reads of a row, besides its entries.
#[derive(Clone, Copy)]
pub struct Header {
    /// The dual value as `γ·y / usual cost`: what the row adds to a `z` of the usual cost.
    pub dual: f64,
    pub rhs: i32,
    /// What a unit of `dual` adds to the left-hand side, if no variable is clipped at zero.
    norm: f32,
    start: u32,
    plain: u32,
    scaled: u32,
}

/// An entry whose coefficient is not 1, or whose share [`Variables`] does not know. The others, the
/// *plain* ones, are stored as their variable alone.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub struct Scaled {
    pub variable: u32,
    pub coefficient: i32,
    /// `coefficient × usual cost / cost`
    share: f32,
}

const SCALED_WORDS: u32 = 3;

/// The rest of what is known about a row.
pub struct Record {
    pub cut: Arc<Cut>,
    /// The dual value in fixed point, as last evaluated.
    pub multiplier: i64,
    fingerprint: u64,
    /// The number of rounds since the row last had a positive dual value.
    age: u32,
}

/// How a sweep steps.
#[derive(Clone, Copy)]
pub struct Sweep {
    /// Whether rows without a dual value are skipped.
    pub active_only: bool,
    pub over_relaxation: f64,
    /// Most variables of a row are clipped at zero and do not answer to a step, so they count only
    /// with this share towards its norm.
    pub clipped_share: f64,
}

#[derive(Default)]
pub struct Bucket {
    pub headers: Vec<Header>,
    pub records: Vec<Record>,
    pub words: Vec<u32>,
    fingerprints: FxHashSet<u64>,
}

impl Header {
    #[inline]
    fn words<'a>(&self, words: &'a [u32]) -> &'a [u32] {
        &words[self.start as usize..][..(self.plain + SCALED_WORDS * self.scaled) as usize]
    }

    #[inline]
    pub fn entries<'a>(&self, words: &'a [u32]) -> (&'a [u32], &'a [Scaled]) {
        let (plain, scaled) = self.words(words).split_at(self.plain as usize);
        (plain, bytemuck::cast_slice(scaled.as_chunks::<3>().0))
    }
}

impl Bucket {
    /// The words that a sweep reads, and a few for each row.
    pub fn size(&self) -> usize {
        self.words.len() + 8 * self.headers.len()
    }

    /// Adds a merged row, unless it is there already. `dual` is given the inverse of the row's
    /// squared norm, and returns its first dual value.
    pub fn insert(
        &mut self,
        row: &Row,
        cut: impl FnOnce() -> Arc<Cut>,
        dual: impl FnOnce(f64) -> f64,
        variables: &Variables,
        z: &[Cell<f64>],
    ) {
        let fingerprint = FxBuildHasher.hash_one((row.rhs, &row.entries));
        if !self.fingerprints.insert(fingerprint) {
            return;
        }
        let mut scaled = SmallVec::<[Scaled; 8]>::new();
        let start = self.words.len();
        for &(variable, coefficient) in &row.entries {
            let cost = variables.cost(variable);
            if coefficient == 1 && variables.is_plain(cost) {
                self.words.push(variable);
            } else if cost > 0 {
                let share = coefficient as f32 * variables.usual_cost as f32 / cost as f32;
                scaled.push(Scaled { variable, coefficient, share });
            }
        }
        let plain = &self.words[start..];
        let norm = plain.iter().map(|&v| variables.share(v)).sum::<f64>() as f32
            + scaled.iter().map(|entry| entry.coefficient as f32 * entry.share).sum::<f32>();
        // A row without entries shows the subproblem to be empty; its dual value then soars.
        let norm = norm.max(1e-20);
        let dual = dual(norm.recip().into());
        plain.iter().for_each(|&v| z[v as usize].update(|z| z + dual * variables.share(v)));
        scaled.iter().for_each(|entry| {
            z[entry.variable as usize].update(|z| z + dual * f64::from(entry.share))
        });
        self.headers.push(Header {
            dual,
            rhs: row.rhs as i32,
            norm,
            start: start as u32,
            plain: plain.len() as u32,
            scaled: scaled.len() as u32,
        });
        self.words.extend_from_slice(bytemuck::cast_slice(&scaled));
        self.records.push(Record { cut: cut(), multiplier: 0, fingerprint, age: 0 });
    }

    /// Drops the rows that have had no dual value for over `max_age` calls, and shuffles the rest.
    /// Rows of one length stay together, so that the processor foresees where loops end.
    pub fn purge(&mut self, max_age: u32, rng: &mut Rng) {
        let mut keys = Vec::with_capacity(self.headers.len());
        for (at, (header, record)) in (0..).zip(self.headers.iter().zip(&mut self.records)) {
            record.age = if header.dual > 0.0 { 0 } else { record.age + 1 };
            if record.age > max_age {
                self.fingerprints.remove(&record.fingerprint);
            } else {
                let kind = u64::from(header.scaled.min(255) << 8 | header.plain.min(255));
                keys.push(kind << 48 | u64::from(rng.u16(..)) << 32 | at);
            }
        }
        keys.sort_unstable();
        let kept = || keys.iter().map(|&key| key as u32 as usize);
        let mut records: Vec<_> = self.records.drain(..).map(Some).collect();
        self.records.extend(kept().filter_map(|at| records[at].take()));
        let mut words = Vec::with_capacity(self.words.len());
        let repack = |at: usize| {
            let start = words.len() as u32;
            words.extend_from_slice(self.headers[at].words(&self.words));
            Header { start, ..self.headers[at] }
        };
        self.headers = kept().map(repack).collect();
        self.words = words;
    }

    /// One step of dual coordinate ascent on each row, or only on those with a dual value.
    /// `share` must give [`Variables::share`].
    #[inline(never)]
    pub fn sweep(&mut self, z: &[Cell<f64>], share: impl Fn(u32) -> f64, sweep: Sweep) {
        // SAFETY: `insert` has indexed `z` with every stored variable, and the relaxation never
        // resizes `z` while it keeps the rows.
        let z = |variable: u32| unsafe { z.get_unchecked(variable as usize) };
        let x = |variable| clipped(z(variable).get());
        for header in &mut self.headers {
            if sweep.active_only && header.dual == 0.0 {
                continue;
            }
            let (plain, scaled) = header.entries(&self.words);
            let (mut lhs, mut norm) = (0.0, 0.0);
            for &variable in plain {
                lhs += x(variable);
                norm += if_positive(x(variable), share(variable));
            }
            for &Scaled { variable, coefficient, share } in scaled {
                lhs += f64::from(coefficient) * x(variable);
                norm += if_positive(x(variable), f64::from(coefficient as f32 * share));
            }
            norm += sweep.clipped_share * (f64::from(header.norm) - norm);
            let step = sweep.over_relaxation * (f64::from(header.rhs) - lhs) / norm;
            let step = if step > -header.dual { step } else { -header.dual };
            if step != 0.0 {
                header.dual += step;
                plain.iter().for_each(|&v| z(v).update(|z| z + step * share(v)));
                scaled.iter().for_each(|entry| {
                    z(entry.variable).update(|z| z + step * f64::from(entry.share))
                });
            }
        }
    }
}

/// `max(z, 0)`, exactly. Beside [`if_positive`], the compiler would turn a comparison into a branch,
/// which the processor cannot foresee.
#[inline(always)]
fn clipped(z: f64) -> f64 {
    0.5 * (z + z.abs())
}

/// `value` if `x` is positive, and 0 if it is 0; neither may be negative. Taken as a minimum, this
/// needs two instructions and no branch.
#[inline(always)]
fn if_positive(x: f64, value: f64) -> f64 {
    let limit = x * 1e100;
    if limit < value { limit } else { value }
}
