//! Telling when the bound has stopped rising.

use crate::params::params;
use crate::stored::Tuning;

params! {
    /// The tuning values of stall detection. The *gap* is what the bound lacks to the cutoff, and
    /// the *window* is the last rounds, over which progress is judged.
    pub struct Params {
        /// The fewest rounds in the window over which progress is judged, since single rounds are
        /// erratic.
        min_window: usize = 6,
        /// In a long run, the window is the number of rounds so far divided by this number.
        window_divisor: usize = 4,
        /// The costly families of cuts, those of stage 1, join in once a window closes less than
        /// this share of the gap.
        slow_gain: f64 = 0.6,
        /// The costliest families of cuts, those of stage 2, join in once a window closes less than
        /// this share of the gap. Few graphs need them.
        crawling_gain: f64 = 0.2,
        /// The relaxation has stalled once a window closes less than this share of the gap.
        stall_gain: f64 = 0.1,
        /// The least gap that is assumed, in units of cost, so that the gain asked of a window
        /// stays positive.
        min_gap: f64 = 1e-3,
        /// A point is promising if its cost exceeds the bound by more than this share of the gap,
        /// which foretells further gains.
        promising_lead: f64 = 0.5,
        /// While the point is promising, the gain that is asked of a window is divided by this
        /// number.
        promising_divisor: f64 = 10.0,
        /// The rounds added to the window before the root counts as stalled, if costly families are
        /// in use. They search at random, and can miss for a while.
        initial_patience: usize = 12,
        /// On entering a node, the rounds added to the window grow by their number divided by this
        /// one, since a large tree makes waiting worthwhile.
        patience_divisor: usize = 4,
        /// The most rounds added to the window, which limits what a hopeless node can waste.
        max_patience: usize = 50,
    }
}

pub struct StallDetector {
    params: Params,
    /// The best bound after each round, before rounding up.
    history: Vec<f64>,
    /// Further rounds to wait before calling a stall.
    patience: usize,
}

impl StallDetector {
    pub fn new(params: Params, has_costly_families: bool) -> Self {
        let patience = if has_costly_families { params.initial_patience } else { 0 };
        Self { params, history: Vec::new(), patience }
    }

    /// Notes what the detector has seen, for [`Self::adopt`].
    pub fn save(&self, tuning: &mut Tuning) {
        tuning.set_series("history", &self.history);
        tuning.set_count("patience", self.patience as u64);
    }

    /// Takes over what another detector has saved.
    pub fn adopt(&mut self, tuning: &Tuning) {
        self.history = tuning.series("history").into();
        self.patience = tuning.count("patience").unwrap_or(self.patience);
    }

    /// Starts afresh, with more patience.
    pub fn enter_node(&mut self) {
        let Params { patience_divisor, max_patience, .. } = self.params;
        self.patience = (self.patience + self.patience / patience_divisor).min(max_patience);
        self.history.clear();
    }

    /// Forgets how the best bound came about.
    pub fn restart(&mut self) {
        self.history = vec![self.best()];
    }

    /// Records the `bound` of a round, and returns whether it is the best so far.
    pub fn record(&mut self, bound: f64) -> bool {
        let rose = bound > self.best();
        self.history.push(bound.max(self.best()));
        rose
    }

    pub fn best(&self) -> f64 {
        self.history.last().copied().unwrap_or(0.0)
    }

    /// Whether the bound is tailing off in this `stage`. `estimate` is the cost of the current point.
    pub fn is_slow(&self, stage: u8, cutoff: i64, estimate: f64) -> bool {
        let share = if stage == 0 { self.params.slow_gain } else { self.params.crawling_gain };
        self.gains_less(share, 0, cutoff, estimate)
    }

    /// Whether more rounds are unlikely to reach `cutoff`.
    pub fn is_stalled(&self, cutoff: i64, estimate: f64) -> bool {
        self.gains_less(self.params.stall_gain, self.patience, cutoff, estimate)
    }

    /// Whether the window, lengthened by `patience`, closed less than `share` of the gap.
    fn gains_less(&self, share: f64, patience: usize, cutoff: i64, estimate: f64) -> bool {
        let params = &self.params;
        let window = (params.min_window + patience).max(self.history.len() / params.window_divisor);
        let Some(earlier) = self.history.iter().rev().nth(window) else { return false };
        let gap = ((cutoff - 1) as f64 - self.best()).max(params.min_gap);
        let is_promising = estimate - self.best() > params.promising_lead * gap;
        let divisor = if is_promising { params.promising_divisor } else { 1.0 };
        self.best() - earlier <= share * gap / divisor
    }
}
