//! Threads for one step of reading, which comes before any solve and its pool.

use rayon::ThreadPoolBuilder;
use rayon::prelude::*;

/// The most threads that reading uses. The speed of memory is the limit long before more would
/// help.
const MAX_THREADS: usize = 8;

/// Does `work` on each of `jobs`, in up to `threads` threads that have ended on return.
pub fn map<T: Send, R: Send>(
    jobs: &mut [T],
    threads: usize,
    work: impl Fn(&mut T) -> R + Sync,
) -> Vec<R> {
    if threads > 1 {
        let cores = std::thread::available_parallelism().map_or(1, usize::from);
        let builder = ThreadPoolBuilder::new().num_threads(threads.min(cores).min(MAX_THREADS));
        let outcome = builder.build_scoped(
            |thread| thread.run(),
            |pool| pool.install(|| jobs.par_iter_mut().map(&work).collect()),
        );
        if let Ok(results) = outcome {
            return results;
        }
    }
    jobs.iter_mut().map(work).collect()
}
