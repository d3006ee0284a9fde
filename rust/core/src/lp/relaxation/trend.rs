//! Telling when the bound has stopped rising.

/// The fewest rounds over which progress is judged.
const WINDOW: usize = 6;
/// Longer runs are judged over this part of their rounds.
const WINDOW_SHARE: usize = 4;
/// While the point's own cost promises this share of what is missing, a tenth of the gain will do.
const PROMISE: f64 = 0.5;

/// The best bound after each round, before rounding up.
#[derive(Default)]
pub struct Trend(Vec<f64>);

impl Trend {
    /// Returns whether `bound` is the best so far.
    pub fn record(&mut self, bound: f64) -> bool {
        let rose = bound > self.best();
        self.0.push(bound.max(self.best()));
        rose
    }

    pub fn best(&self) -> f64 {
        self.0.last().copied().unwrap_or(0.0)
    }

    /// Forgets how the best bound came about.
    pub fn restart(&mut self) {
        self.0 = vec![self.best()];
    }

    /// Whether the last rounds gained less than `share` of what is still missing to `cutoff`.
    /// `estimate` is the cost of the current point, and `patience` lengthens the window.
    pub fn gains_less(&self, share: f64, patience: usize, cutoff: i64, estimate: f64) -> bool {
        let window = (WINDOW + patience).max(self.0.len() / WINDOW_SHARE);
        let Some(earlier) = self.0.iter().rev().nth(window) else { return false };
        let missing = ((cutoff - 1) as f64 - self.best()).max(1e-3);
        let is_promising = estimate - self.best() > PROMISE * missing;
        self.best() - earlier <= share * missing / if is_promising { 10.0 } else { 1.0 }
    }
}
