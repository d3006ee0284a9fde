//! Cooperative cancellation.

use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

/// Tells long computations to wind up: at a deadline, or when another thread asks.
#[derive(Debug)]
pub struct Stop {
    deadline: Option<Instant>,
    requested: AtomicBool,
}

impl Stop {
    /// Falls due after `seconds`, which may be infinite.
    pub fn after(seconds: f64) -> Self {
        let wait = Duration::try_from_secs_f64(seconds.max(0.0)).ok();
        Self {
            deadline: wait.and_then(|wait| Instant::now().checked_add(wait)),
            requested: AtomicBool::new(false),
        }
    }

    pub fn never() -> Self {
        Self::after(f64::INFINITY)
    }

    pub fn request(&self) {
        self.requested.store(true, Ordering::Relaxed);
    }

    /// The seconds until the deadline, which are infinite if there is none.
    pub fn seconds_left(&self) -> f64 {
        let left = |deadline: Instant| deadline.saturating_duration_since(Instant::now());
        self.deadline.map_or(f64::INFINITY, |deadline| left(deadline).as_secs_f64())
    }

    pub fn is_due(&self) -> bool {
        self.requested.load(Ordering::Relaxed)
            || self.deadline.is_some_and(|deadline| Instant::now() >= deadline)
    }
}
