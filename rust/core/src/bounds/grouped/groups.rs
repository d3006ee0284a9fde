//! The groups of vertices, and how they are split.
//!
//! The equations of the triples hold only for a group's mean, so the relaxation gains most where a
//! group's members stray from that mean. Each vertex gets a *profile*: its terms in those equations.
//! A group is split across the principal axis of its members' profiles, which makes the equations of
//! its two parts as violated as can be.

use rayon::prelude::*;

use crate::linalg::block::{Block, Matrix, dot};
use crate::params::params;

params! {
    /// Which groups are split first, and where.
    pub struct Params {
        /// The gain of a split is the product of the parts' lengths over their sum, times the
        /// distance between their mean profiles to this power. At 0, the longest group is halved.
        /// At 2, stray vertices get tiny groups of their own, which converge slowly.
        contrast: f64 = 1.25,
        /// The steps of the power method for a principal axis, which need not be exact.
        axis_steps: usize = 8,
        /// A profile has an entry for each pair of this many groups, spread evenly over the length.
        /// More tell vertices apart better, and take memory.
        sample: usize = 24,
    }
}

#[derive(Clone, Debug)]
pub struct Group {
    pub members: Vec<usize>,
    /// The members' share of the total length.
    pub share: f64,
}

impl Group {
    fn new(members: Vec<usize>, shares: &[f64]) -> Self {
        Self { share: members.iter().map(|&v| shares[v]).sum(), members }
    }
}

/// A partition of the vertices, whose lengths are given as `shares` of their total.
#[derive(Clone, Debug)]
pub struct Groups(Vec<Group>);

impl Groups {
    /// Up to `count` runs of `order` that are about equally long.
    pub fn runs(order: &[u32], count: usize, shares: &[f64]) -> Self {
        let (mut runs, mut passed) = (vec![Vec::new(); count], 0.0);
        for v in order.iter().map(|&v| v as usize) {
            runs[(((passed + shares[v] / 2.0) * count as f64) as usize).min(count - 1)].push(v);
            passed += shares[v];
        }
        runs.retain(|run| !run.is_empty());
        Self(runs.into_iter().map(|run| Group::new(run, shares)).collect())
    }

    /// Splits groups until there are `count`, or all are single vertices. `profiles` has a row for
    /// each vertex. Also returns the parent of each group.
    pub fn refined(
        &self,
        count: usize,
        profiles: &Matrix,
        shares: &[f64],
        params: &Params,
    ) -> (Self, Vec<usize>) {
        let with_split = |group: Group, parent: usize| {
            (Split::best(&group, profiles, shares, params), group, parent)
        };
        let mut parts: Vec<_> =
            self.par_iter().enumerate().map(|(at, group)| with_split(group.clone(), at)).collect();
        while parts.len() < count {
            let gains = parts.iter().enumerate().filter_map(|(at, it)| Some((at, it.0.as_ref()?)));
            let Some((at, split)) = gains.max_by(|a, b| a.1.gain.total_cmp(&b.1.gain)) else {
                break;
            };
            let children = split.parts.clone().map(|part| with_split(part, parts[at].2));
            parts.splice(at..=at, children);
        }
        let (groups, parents) = parts.into_iter().map(|(_, group, parent)| (group, parent)).unzip();
        (Self(groups), parents)
    }

    /// `count` groups at equal steps of the length. A long group may come up several times.
    pub fn sample(&self, count: usize) -> Vec<usize> {
        let (mut sample, mut passed) = (Vec::new(), 0.0);
        for (at, group) in self.iter().enumerate() {
            passed += group.share;
            sample.resize(((passed * count as f64).round() as usize).min(count), at);
        }
        sample
    }

    /// The group of each vertex.
    pub fn owners(&self) -> Vec<usize> {
        let mut owners = vec![0; self.iter().map(|group| group.members.len()).sum()];
        for (at, group) in self.iter().enumerate() {
            group.members.iter().for_each(|&v| owners[v] = at);
        }
        owners
    }
}

impl std::ops::Deref for Groups {
    type Target = [Group];

    fn deref(&self) -> &[Group] {
        &self.0
    }
}

struct Split {
    gain: f64,
    parts: [Group; 2],
}

impl Split {
    /// The best split of `group` across its principal axis. A single vertex has none.
    fn best(group: &Group, profiles: &Matrix, shares: &[f64], params: &Params) -> Option<Self> {
        let mut ranked: Vec<_> = coordinates(group, profiles, shares, params.axis_steps);
        ranked.sort_by(|a, b| a.0.total_cmp(&b.0));
        let (mut left_share, mut left_moment) = (0.0, 0.0);
        let gain_after = |&(coordinate, v): &(f64, usize)| {
            left_share += shares[v];
            left_moment += shares[v] * coordinate;
            let balance = (left_share * (1.0 - left_share / group.share)).max(f64::MIN_POSITIVE);
            // The floor lets members with equal profiles be halved.
            balance * (left_moment.abs() / balance + 1e-4).powf(params.contrast)
        };
        let gains = (1..ranked.len()).zip(ranked.iter().map(gain_after));
        let (size, gain) = gains.max_by(|a, b| a.1.total_cmp(&b.1))?;
        let parts = [&ranked[..size], &ranked[size..]];
        let part = |part: &[(f64, usize)]| Group::new(part.iter().map(|it| it.1).collect(), shares);
        Some(Self { gain, parts: parts.map(part) })
    }
}

/// Each member's coordinate on the principal axis of the members' profiles, from their mean.
fn coordinates(
    group: &Group,
    profiles: &Matrix,
    shares: &[f64],
    steps: usize,
) -> Vec<(f64, usize)> {
    let centre = |points: &mut [(f64, usize)]| {
        let mean = points.iter().map(|&(x, v)| x * shares[v]).sum::<f64>() / group.share;
        points.iter_mut().for_each(|point| point.0 -= mean);
    };
    // The members stand in the order of their parent's axis, which is a fair first guess.
    let mut points: Vec<_> = (0..).map(f64::from).zip(group.members.iter().copied()).collect();
    centre(&mut points);
    for _ in 0..steps {
        let mut axis = vec![Block::default(); profiles.width];
        for &(coordinate, v) in &points {
            let factor = (coordinate * shares[v] / group.share) as f32;
            axis.iter_mut().zip(profiles.row(v)).for_each(|(sum, &block)| *sum += block * factor);
        }
        let norm = f64::from(dot(&axis, &axis)).sqrt().max(1e-15);
        points.iter_mut().for_each(|it| it.0 = f64::from(dot(&axis, profiles.row(it.1))) / norm);
        centre(&mut points);
    }
    points
}
