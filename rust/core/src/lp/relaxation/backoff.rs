//! Exponential back-off for separators that find nothing.

use crate::lp::cuts::Family;

/// A family of cuts, and the rounds that it skips after finding nothing. The families of the first
/// stage skip none.
pub struct Backoff {
    pub family: Family,
    delay: u32,
    waited: u32,
}

impl Backoff {
    pub fn new(family: Family) -> Self {
        Self { family, delay: 0, waited: 0 }
    }

    /// Whether the family runs this round. If so, [`Self::record`] must follow.
    pub fn is_due(&mut self) -> bool {
        self.waited += 1;
        self.waited > self.delay
    }

    pub fn record(&mut self, found: usize, max_delay: u32) {
        let backs_off = found == 0 && self.family.stage > 0;
        self.delay = if backs_off { (2 * self.delay + 1).min(max_delay) } else { 0 };
        self.waited = 0;
    }
}
