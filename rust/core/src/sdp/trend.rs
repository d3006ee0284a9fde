//! Where the value of the Lagrangian is heading.

use crate::params::params;

params! {
    /// When a region counts as stalled.
    pub struct Params {
        /// The rounds before the trend of the value is believed. At first the value swings.
        min_rounds: usize = 40,
        /// A region is stalled if the gap to the cutoff exceeds this many times what the value
        /// gained in the latter half of the rounds. More patience means more rounds and fewer
        /// branchings.
        patience: f64 = 3.0,
        /// A region whose value has reached the cutoff without a proof is stalled after as many
        /// rounds again as that took, plus this many.
        finish_patience: usize = 300,
    }
}

/// The value after each round in one region.
#[derive(Clone, Debug, Default)]
pub struct Trend(Vec<f64>);

impl Trend {
    pub fn of(values: &[f64]) -> Self {
        Self(values.into())
    }

    pub fn values(&self) -> &[f64] {
        &self.0
    }

    pub fn push(&mut self, value: f64) {
        self.0.push(value);
    }

    pub fn rounds(&self) -> usize {
        self.0.len()
    }

    pub fn last(&self) -> f64 {
        self.0.last().copied().unwrap_or(0.0)
    }

    /// The value to expect in the end, if the gap falls like one over the rounds.
    pub fn limit(&self) -> f64 {
        self.last() + self.gain().max(0.0)
    }

    /// Whether the value was above `level` in each of the last `rounds`.
    pub fn has_exceeded(&self, level: f64, rounds: usize) -> bool {
        self.0.iter().rev().take_while(|&&value| value > level).take(rounds).count() == rounds
    }

    /// The number of rounds in which the value was above `level`.
    pub fn rounds_above(&self, level: f64) -> usize {
        self.0.iter().filter(|&&value| value > level).count()
    }

    /// Whether the value is unlikely to pass `needed`, or has long done so without a proof.
    pub fn is_stalled(&self, needed: f64, params: &Params) -> bool {
        // A value that converges to the threshold itself need never pass it.
        let rising = self.0.iter().position(|&value| value > needed - 0.5).unwrap_or(self.rounds());
        self.rounds() > 2 * rising + params.finish_patience
            || self.rounds() >= params.min_rounds
                && needed - self.level(self.rounds()) > params.patience * self.gain().abs()
    }

    fn gain(&self) -> f64 {
        self.level(self.rounds()) - self.level(self.rounds() / 2)
    }

    /// The mean value over the last eighth of the rounds before round `end`.
    fn level(&self, end: usize) -> f64 {
        let values = &self.0[end - end.div_ceil(8)..end];
        values.iter().sum::<f64>() / values.len().max(1) as f64
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_value_stalls_only_if_it_converges_below_the_cutoff() {
        let trend = Trend((1..100).map(|round| 1000.0 - 500.0 / f64::from(round)).collect());
        assert!(trend.is_stalled(1049.0, &Params::default()));
        assert!(!trend.is_stalled(999.0, &Params::default()));
        assert!(Trend(vec![999.0; 400]).is_stalled(999.0, &Params::default()));
    }
}
