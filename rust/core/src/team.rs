//! Parallel loops that take a fraction of a millisecond each.
//!
//! Rayon's threads fall asleep between such loops, and on a busy or virtual machine waking one can
//! take longer than the loop. These wait for each other awake.

use std::sync::Mutex;
use std::sync::atomic::Ordering::{Acquire, Release};
use std::sync::atomic::{AtomicBool, AtomicUsize};

/// Runs `job`, while the pool's other threads keep looking for work.
pub fn awake<T>(job: impl FnOnce() -> T) -> T {
    let (is_done, leader) = (AtomicBool::new(false), rayon::current_thread_index());
    let arrived = AtomicUsize::new(0);
    rayon::in_place_scope(|scope| {
        scope.spawn_broadcast(|_, context| {
            arrived.fetch_add(1, Release);
            while leader.is_some_and(|leader| leader != context.index()) && !is_done.load(Acquire) {
                rayon::yield_now();
                std::thread::yield_now();
            }
        });
        let _release = OnDrop(|| is_done.store(true, Release));
        // A thread that began to wait in the midst of a part of `job` would never finish that part.
        while leader.is_some() && arrived.load(Acquire) + 1 < rayon::current_num_threads() {
            std::thread::yield_now();
        }
        job()
    })
}

/// Visits all `items` in parallel. The caller starts at the front and the others at the back, so
/// that with two threads an item tends to stay in one cache.
pub fn for_each<I: DoubleEndedIterator + Send>(items: I, visit: impl Fn(I::Item) + Sync) {
    if items.size_hint().1.is_some_and(|count| count <= 1) {
        return items.for_each(visit);
    }
    let (items, busy) = (Mutex::new(items), AtomicUsize::new(0));
    let drain = |take: fn(&mut I) -> Option<I::Item>| {
        std::iter::from_fn(|| take(&mut *items.lock().ok()?)).for_each(&visit);
    };
    rayon::in_place_scope(|scope| {
        for _ in 1..rayon::current_num_threads() {
            scope.spawn(|_| {
                busy.fetch_add(1, Release);
                let _release = OnDrop(|| _ = busy.fetch_sub(1, Release));
                drain(I::next_back);
            });
        }
        drain(I::next);
        while busy.load(Acquire) > 0 {
            std::thread::yield_now();
        }
    });
}

/// The results of `map` for all `items`, in their order.
pub fn map<I, T>(items: I, map: impl Fn(I::Item) -> T + Sync) -> Vec<T>
where
    I: DoubleEndedIterator + ExactSizeIterator + Send,
    T: Default + Send,
{
    let mut results: Vec<_> = (0..items.len()).map(|_| T::default()).collect();
    for_each(items.zip(&mut results), |(item, result)| *result = map(item));
    results
}

/// Lets the other threads go even if this one panics.
struct OnDrop<F: FnMut()>(F);

impl<F: FnMut()> Drop for OnDrop<F> {
    fn drop(&mut self) {
        self.0();
    }
}
