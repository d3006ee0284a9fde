//! Telling when the bound has stopped rising.

/// The fewest rounds over which progress is judged.
const WINDOW: usize = 6;
/// Longer runs are judged over this part of their rounds.
const WINDOW_SHARE: usize = 3;
/// A window must close this share of what is missing.
const LEAST_GAIN: f64 = 0.1;
/// While the point's own cost promises this share or more, a tenth of that gain is enough.
const PROMISE: f64 = 0.5;

/// The best bound after each round, before rounding up.
#[derive(Default)]
pub struct Trend(Vec<f64>);

impl Trend {
    pub fn record(&mut self, bound: f64) {
        self.0.push(bound.max(self.best()));
    }

    pub fn best(&self) -> f64 {
        self.0.last().copied().unwrap_or(0.0)
    }

    /// Whether `target` looks out of reach. `estimate` is the cost of the current point.
    pub fn is_stalled(&self, target: i64, estimate: f64) -> bool {
        let window = WINDOW.max(self.0.len() / WINDOW_SHARE);
        let Some(earlier) = self.0.iter().rev().nth(window) else { return false };
        let missing = (target - 1) as f64 - self.best();
        let is_promising = estimate - self.best() > PROMISE * missing;
        self.best() - earlier
            <= LEAST_GAIN * missing.max(1e-3) / if is_promising { 10.0 } else { 1.0 }
    }
}
