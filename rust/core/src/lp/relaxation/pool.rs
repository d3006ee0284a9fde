//! The rows of the relaxation, arranged so that threads can work on them at once.
//!
//! Layers are split into groups, and a triangle row touches at most three. Rows with the same
//! groups share a bucket, and buckets without a common group run side by side. Those with one
//! run in a planned order, so the outcome does not depend on timing.

use std::cell::Cell;
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

use rustc_hash::FxHashMap;

use super::bucket::{Bucket, Header, Record};
use crate::bits::members;
use crate::lp::cuts::Inequality;
use crate::lp::model::Subproblem;
use crate::params::params;
use crate::team;

/// A set of groups, as bits.
type Groups = u32;

params! {
    /// The tuning values of the rows: their entry, ageing, sweeps and division among threads.
    pub struct Params {
        /// The violation that a row must exceed to be admitted. A row that is violated by less
        /// would not move the point.
        min_violation: f64 = 1e-5,
        /// The most rounds that a row stays without a dual value. They are few, since separation
        /// can find the row again.
        max_age: u32 = 2,
        /// The most rounds that a row stays without a dual value in a small pool, where sweeping it
        /// costs less than finding it again.
        small_max_age: u32 = 10,
        /// The most 32-bit words of rows in a pool that counts as small, and so uses
        /// `small_max_age`.
        small_size: usize = 400_000,
        /// The factor on the step that would just satisfy a row. Going a little past the row speeds
        /// up convergence, as in any over-relaxation.
        over_relaxation: f64 = 1.2,
        /// The share with which a variable that is clipped at zero counts towards a row's norm
        /// while the bound is rising. Less gives longer steps, which overshoot if the variable
        /// leaves zero.
        clipped_share: f64 = 0.25,
        /// The passes that improve the rounded multipliers before the bound is evaluated. A second
        /// pass gains less than it costs.
        repair_passes: usize = 1,
        /// The groups of layers for each thread: three for the bucket that it works on, and one to
        /// spare so that it seldom waits.
        groups_per_thread: usize = 4,
        /// The most groups of layers, which must be below 32. The number of buckets grows with the
        /// cube of the groups.
        max_groups: usize = 16,
        /// The most groups of layers that the rows of an ordinary bucket touch: enough for a
        /// triangle. Rows that touch more groups share one bucket, which runs alone.
        max_bucket_groups: u32 = 3,
        /// A model with fewer variables than this is swept by one thread, since handing over would
        /// take longer than the work.
        min_parallel_variables: usize = 4000,
        /// The variables in one task of a parallel pass over all variables: enough to repay handing
        /// the task to a thread.
        chunk_size: usize = 1 << 14,
    }
}

pub struct Pool {
    pub buckets: Vec<Bucket>,
    groups: Vec<Groups>,
    bucket_of: FxHashMap<Groups, usize>,
    group_of_vertex: Vec<Groups>,
    plan: Vec<Task>,
}

struct Task {
    bucket: usize,
    /// The earlier tasks that share a group with this one, last for each group.
    after: Vec<usize>,
}

impl Pool {
    pub fn new(subproblem: &Subproblem, params: &Params) -> Self {
        let orbits = &subproblem.orbits;
        let layers = orbits.representatives().len();
        let wanted =
            (params.groups_per_thread * rayon::current_num_threads()).min(params.max_groups);
        let group_count =
            if orbits.variables() < params.min_parallel_variables { 1 } else { wanted.min(layers) };
        // Components are numbered breadth-first, so a group is a band of the graph, and the
        // many rows on nearby vertices touch few groups.
        let group = |v| 1 << (orbits.layer(v) * group_count / layers);
        let everything: Groups = (1 << group_count) - 1;
        let groups: Vec<_> = (1..=everything)
            .rev()
            .filter(|&set| set == everything || set.count_ones() <= params.max_bucket_groups)
            .collect();
        Self {
            buckets: groups.iter().map(|_| Bucket::default()).collect(),
            bucket_of: groups.iter().copied().zip(0..).collect(),
            groups,
            group_of_vertex: (0..subproblem.model.n() as u16).map(group).collect(),
            plan: Vec::new(),
        }
    }

    pub fn rows(&self) -> impl Iterator<Item = (&Header, &Record)> {
        self.buckets.iter().flat_map(|bucket| bucket.headers.iter().zip(&bucket.records))
    }

    /// Sorts items by the bucket of their inequality. Bucket 0 takes those with many groups.
    pub fn distribute<T>(
        &self,
        items: impl IntoIterator<Item = T>,
        inequality: impl Fn(&T) -> &Inequality,
    ) -> Vec<Vec<T>> {
        let mut shares: Vec<_> = self.buckets.iter().map(|_| Vec::new()).collect();
        for item in items {
            let groups = inequality(&item)
                .vertices
                .iter()
                .fold(0, |set, &v| set | self.group_of_vertex[v as usize]);
            shares[self.bucket_of.get(&groups).copied().unwrap_or(0)].push(item);
        }
        shares
    }

    /// Orders the buckets for the next runs, given what each will cost: whichever thread is
    /// free first takes the largest bucket among those that can start soonest.
    pub fn plan(&mut self, cost: impl Fn(usize, &Bucket) -> usize) {
        let mut waiting: Vec<_> = self
            .buckets
            .iter()
            .enumerate()
            .map(|(at, bucket)| (at, cost(at, bucket)))
            .filter(|task| task.1 > 0)
            .collect();
        waiting.sort_by_key(|&(_, cost)| std::cmp::Reverse(cost));
        let mut thread_free = vec![0; rayon::current_num_threads()];
        let mut group_free = [0; Groups::BITS as usize];
        let mut last_user = [None; Groups::BITS as usize];
        self.plan.clear();
        while !waiting.is_empty() {
            let thread = thread_free.iter_mut().min().expect("a thread");
            let start = |bucket: usize| {
                members(self.groups[bucket] as usize)
                    .map(|group| group_free[group])
                    .fold(*thread, usize::max)
            };
            let next = (0..waiting.len()).min_by_key(|&at| start(waiting[at].0)).expect("a bucket");
            let (bucket, cost) = waiting.remove(next);
            *thread = start(bucket) + cost;
            let mut after = Vec::new();
            for group in members(self.groups[bucket] as usize) {
                group_free[group] = *thread;
                after.extend(last_user[group].replace(self.plan.len()));
            }
            self.plan.push(Task { bucket, after });
        }
    }

    /// Calls `work` on each planned bucket with its index and `values`, one for each variable.
    /// `work` must touch only the values of variables in rows that belong in that bucket.
    pub(super) fn run<T: Send>(
        &mut self,
        values: &mut [T],
        work: impl Fn(usize, &mut Bucket, &[Cell<T>]) + Sync,
    ) {
        let values = Shared(Cell::from_mut(values).as_slice_of_cells());
        let buckets: Vec<_> = self.buckets.iter_mut().map(Mutex::new).collect();
        let done: Vec<_> = self.plan.iter().map(|_| AtomicBool::new(false)).collect();
        let next = AtomicUsize::new(0);
        // Tasks are claimed in order and wait only for earlier ones, so there is no deadlock.
        let worker = |_| {
            loop {
                let at = next.fetch_add(1, Ordering::Relaxed);
                let Some(task) = self.plan.get(at) else { return };
                let _finish = SetOnDrop(&done[at]);
                for &earlier in &task.after {
                    wait_for(&done[earlier]);
                }
                work(
                    task.bucket,
                    &mut buckets[task.bucket].lock().expect("one task a bucket"),
                    values.get(),
                );
            }
        };
        team::for_each(0..rayon::current_num_threads().min(self.plan.len()), worker);
    }
}

fn wait_for(flag: &AtomicBool) {
    /// The spins after which a waiting thread offers its core to others. Most waits last only
    /// microseconds.
    const MAX_SPINS: u32 = 200;
    let mut spins = 0;
    while !flag.load(Ordering::Acquire) {
        if spins < MAX_SPINS {
            spins += 1;
            std::hint::spin_loop();
        } else {
            std::thread::yield_now();
        }
    }
}

/// Releases the waiting threads even if the task panics.
struct SetOnDrop<'a>(&'a AtomicBool);

impl Drop for SetOnDrop<'_> {
    fn drop(&mut self) {
        self.0.store(true, Ordering::Release);
    }
}

struct Shared<'a, T>(&'a [Cell<T>]);

// SAFETY: a row's variables lie in the layers of its inequality's vertices, hence in the groups
// of its bucket. Tasks with a common group are ordered by the `done` flags, so no two threads
// touch one cell at the same time.
unsafe impl<T: Send> Sync for Shared<'_, T> {}

impl<'a, T> Shared<'a, T> {
    fn get(&self) -> &'a [Cell<T>] {
        self.0
    }
}
