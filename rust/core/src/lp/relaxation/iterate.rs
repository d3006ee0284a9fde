//! The rows and the point of the proximal method, and the operations that keep them in step.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use fastrand::Rng;

use super::bucket::Sweep;
use super::dual::Dual;
use super::pool::{Params, Pool};
use super::proof::Proof;
use super::variables::Variables;
use super::warm_start::{Progress, WarmStart};
use crate::lp::cuts::{Inequality, Row};
use crate::lp::enumeration::Multipliers;
use crate::lp::model::Subproblem;
use crate::lp::paths::Completion;
use crate::problem::inverse;
use crate::{Stop, team};

/// The number of inequalities that are lifted between two looks at the clock.
const CLOCK_PERIOD: usize = 64;
/// The work of lifting, for each step of a path.
const LIFTING_WORK: u64 = 60;

pub struct Iterate {
    params: Params,
    pool: Pool,
    variables: Variables,
    centre: Vec<f64>,
    z: Vec<f64>,
    step_size: f64,
}

impl Iterate {
    pub fn new(subproblem: &Subproblem, step_size: f64, params: Params) -> Self {
        let variables = Variables::new(subproblem);
        Self {
            params,
            pool: Pool::new(subproblem, &params),
            centre: vec![0.0; variables.costs.len()],
            z: vec![-step_size; variables.costs.len()],
            variables,
            step_size,
        }
    }

    /// Resumes from the state of an ancestor of `subproblem`.
    pub fn resume(
        subproblem: &Subproblem,
        start: &WarmStart,
        step_size: f64,
        params: Params,
    ) -> Self {
        let mut this = Self::new(subproblem, step_size, params);
        for (column, &x) in (0..).zip(&start.centre) {
            let variable = subproblem.orbits.variable(column) as usize;
            this.centre[variable] = if this.variables.costs[variable] > 0 { x.into() } else { 0.0 };
        }
        this.z = this.centre.iter().map(|x| x - this.step_size).collect();

        let shares = this.pool.distribute(&start.rows, |(cut, _)| &cut.inequality);
        this.pool.plan(|at, _| shares[at].iter().map(|(cut, _)| cut.paths.len()).sum());
        let scale = this.step_size / this.variables.usual_cost as f64;
        this.pool.run(&mut this.z, |at, bucket, z| {
            let mut row = Row::default();
            for (cut, dual_value) in &shares[at] {
                row.derive(cut, subproblem);
                row.merge();
                bucket.insert(&row, || cut.clone(), |_| dual_value * scale, &this.variables, z);
            }
        });
        this
    }

    /// Moves the centre of a new iterate to the mean of `order` and its symmetric images.
    pub fn start_at(&mut self, subproblem: &Subproblem, order: &[u32]) {
        let (graph, place) = (subproblem.model.graph(), inverse(order));
        let spans = graph.edges().iter().map(|edge| edge.map(|end| place[end as usize]));
        let values = place
            .iter()
            .flat_map(|&at| spans.clone().map(move |[a, b]| a.min(b) < at && at < a.max(b)));
        let mut columns = vec![0_u32; self.z.len()];
        for (column, is_between) in (0..).zip(values) {
            let variable = subproblem.orbits.variable(column) as usize;
            self.centre[variable] += f64::from(is_between);
            columns[variable] += 1;
        }
        for ((centre, z), columns) in self.centre.iter_mut().zip(&mut self.z).zip(columns) {
            *centre /= f64::from(columns);
            *z += *centre;
        }
    }

    pub fn warm_start(&self, subproblem: &Subproblem, progress: Progress) -> WarmStart {
        let unscale = self.variables.usual_cost as f64 / self.step_size;
        let active = self.pool.rows().filter(|(header, _)| header.dual > 0.0);
        WarmStart {
            progress,
            centre: self.columns(subproblem).collect(),
            rows: active
                .map(|(header, record)| (record.cut.clone(), header.dual * unscale))
                .collect(),
        }
    }

    /// The point's value for each column.
    pub fn columns(&self, subproblem: &Subproblem) -> impl Iterator<Item = f32> {
        (0..subproblem.model.columns() as u32)
            .map(|column| self.z[subproblem.orbits.variable(column) as usize].max(0.0) as f32)
    }

    pub fn z(&self) -> &[f64] {
        &self.z
    }

    pub fn step_size(&self) -> f64 {
        self.step_size
    }

    pub fn rows(&self) -> usize {
        self.pool.buckets.iter().map(|bucket| bucket.headers.len()).sum()
    }

    /// The words that a sweep reads, and a few for each row.
    pub fn size(&self) -> usize {
        self.pool.buckets.iter().map(|bucket| bucket.size()).sum()
    }

    pub fn objective(&self) -> f64 {
        let terms =
            self.z.iter().zip(&self.variables.costs).map(|(z, &cost)| z.max(0.0) * cost as f64);
        self.variables.constant as f64 + terms.sum::<f64>()
    }

    /// Lifts each inequality and, if the point still violates it, adds it and steps on it at
    /// once. Rows that earlier ones have made needless thus never enter. Returns the number
    /// admitted, and the work spent.
    pub fn admit(&mut self, found: &[Inequality], point: &Completion, stop: &Stop) -> (usize, u64) {
        let (before, work) = (self.rows(), AtomicU64::new(0));
        let shares = self.pool.distribute(found, |inequality| *inequality);
        self.pool.plan(|at, _| shares[at].iter().map(|inequality| inequality.term_count()).sum());
        self.pool.run(&mut self.z, |at, bucket, z| {
            let mut row = Row::default();
            let share = &shares[at];
            let mut lifted = 0;
            for (count, &inequality) in share.iter().enumerate() {
                if count % CLOCK_PERIOD == 0 && stop.is_due() {
                    return;
                }
                row.lift(inequality, point);
                lifted += row.entries.len() as u64;
                let violation = row.violation(|variable| z[variable].get().max(0.0));
                if violation > self.params.min_violation {
                    row.merge();
                    let cut = || Arc::new(row.cut(inequality.clone()));
                    bucket.insert(
                        &row,
                        cut,
                        |inverse_norm| violation * inverse_norm,
                        &self.variables,
                        z,
                    );
                }
            }
            work.fetch_add(LIFTING_WORK * lifted, Ordering::Relaxed);
        });
        (self.rows() - before, work.into_inner())
    }

    /// Drops aged rows, and shuffles and plans the rest for sweeping.
    pub fn purge(&mut self, seed: u64) {
        let Params { max_age, small_max_age, small_size, .. } = self.params;
        let max_age = if self.size() <= small_size { small_max_age } else { max_age };
        team::for_each(self.pool.buckets.iter_mut().enumerate(), |(at, bucket)| {
            bucket.purge(max_age, &mut Rng::with_seed(seed ^ (at as u64) << 32));
        });
        self.pool.plan(|_, bucket| bucket.size());
    }

    pub fn sweep(&mut self, active_only: bool, is_bold: bool) {
        let clipped_share = if is_bold { self.params.clipped_share } else { 1.0 };
        let sweep =
            Sweep { active_only, over_relaxation: self.params.over_relaxation, clipped_share };
        self.pool.run(&mut self.z, |_, bucket, z| match &self.variables.shares {
            None => bucket.sweep(z, |_| 1.0, sweep),
            Some(shares) => bucket.sweep(z, |variable| shares[variable as usize], sweep),
        });
    }

    /// Moves the centre to the current point, and by `momentum` of that way further. Sets the step
    /// size, and keeps the dual values.
    pub fn recentre(&mut self, step_size: f64, momentum: f64) {
        let (ratio, chunk_size) = (step_size / self.step_size, self.params.chunk_size);
        let chunks = self.z.chunks_mut(chunk_size).zip(self.centre.chunks_mut(chunk_size));
        team::for_each(chunks, |(z, centre)| {
            for (z, centre) in z.iter_mut().zip(centre) {
                let x = z.max(0.0) + momentum * (z.max(0.0) - *centre);
                *z = x + ratio * (*z - *centre);
                *centre = x;
            }
        });
        if ratio != 1.0 {
            let headers = self.pool.buckets.iter_mut().flat_map(|bucket| &mut bucket.headers);
            headers.for_each(|header| header.dual *= ratio);
        }
        self.step_size = step_size;
    }

    pub fn evaluate(&mut self) -> Dual {
        Dual::new(&mut self.pool, &self.variables, self.step_size, self.params.repair_passes)
    }

    /// The rows and multipliers behind `dual`, which must be the latest evaluation.
    pub fn proof(&self, dual: &Dual) -> Proof {
        let records =
            self.pool.rows().map(|(_, record)| record).filter(|record| record.multiplier > 0);
        Proof {
            places: dual.places,
            rows: records.map(|record| (record.cut.clone(), record.multiplier)).collect(),
        }
    }

    /// The multipliers behind `dual`, which must be the latest evaluation.
    pub fn multipliers<'a>(&'a self, dual: &'a Dual) -> Multipliers<'a> {
        let rows = self.pool.rows().map(|(_, record)| (&*record.cut, record.multiplier));
        Multipliers {
            places: dual.places,
            rows: rows.filter(|row| row.1 > 0).collect(),
            reduced_costs: &dual.reduced_costs,
            value: dual.value,
        }
    }

    #[cfg(test)]
    pub fn cuts(&self) -> impl Iterator<Item = &crate::lp::cuts::Cut> {
        self.pool.rows().map(|(_, record)| &*record.cut)
    }
}
