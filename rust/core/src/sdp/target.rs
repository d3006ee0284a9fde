//! The best order of a region, which the vectors should reach and the multipliers prove.
//!
//! Vectors that have settled on an order no longer show what its proof lacks. A *tilt* of the
//! objective keeps them apart until the multipliers lie well inside the set of those that prove it.
//! If the tilt is too steep for that, they spread where the relaxation is weakest, which is where
//! to branch.

use crate::params::params;
use crate::problem::Pairs;

params! {
    /// When the vectors are pulled towards the target, and how the objective is tilted.
    pub struct Params {
        /// The vectors are pulled towards the target after this many consecutive rounds with a
        /// value above the target's cost. No tilt starts before as many rounds at the cutoff.
        pull_rounds: usize = 4,
        /// The share of their deviation from the target that the vectors keep when they are pulled.
        /// Less mends a wrong order faster, and discards more of the iterate.
        pull_share: f32 = 0.5,
        /// The rounds with the value at the cutoff but no proof, after which the objective is
        /// tilted. Most proofs come sooner, without a tilt.
        tilt_rounds: usize = 45,
        /// The tilt, in scaled costs, after `pull_rounds` rounds at the cutoff, from where it
        /// decays. It lies far above the noise of the multipliers.
        initial_tilt: f32 = 3e-4,
        /// The share of the tilt that is kept in each round. The tilt must fade, since only a
        /// slight one leaves the target optimal if another order is nearly as good.
        tilt_decay: f32 = 0.97,
        /// The rounds with the value at the cutoff after which the region is branched on, if costs
        /// are so large that only a tilt could prove the cutoff.
        max_rounds: usize = 60,
        /// The least difference of costs that a proof shows without a tilt, as a share of the error
        /// of the Lagrangian's value. If one unit of cost is less, the tilt starts at once.
        /// A lower share makes a layout that needs a branching wait far longer for it.
        resolution: f64 = 1.0,
        /// Takes the place of `resolution` if the weights have a uniform part. Such similarities
        /// have many orders that all but tie, which leave no room for a tilt.
        uniform_resolution: f64 = 0.003,
    }
}

pub struct Target {
    pub signs: Vec<f32>,
    pub cost: i64,
}

impl Target {
    /// `None` if `order` is not in the region of `pairs`.
    pub fn new(pairs: &Pairs, order: &[u32], cost: i64) -> Option<Self> {
        pairs.signs(order).map(|signs| Self { signs, cost })
    }

    /// Whether the target's cost is nearer to `cutoff − 1` than this `resolution`.
    pub fn is_blurred(&self, cutoff: i64, resolution: f64) -> bool {
        ((self.cost - cutoff + 1) as f64) < resolution
    }

    /// The tilt after this many `rounds` at the cutoff. A relaxation that was slow to get there has
    /// little `youth` left, and little room for a tilt.
    pub fn tilt(
        &self,
        cutoff: i64,
        resolution: f64,
        rounds: usize,
        youth: f32,
        params: &Params,
    ) -> f32 {
        let share = match self.is_blurred(cutoff, resolution) {
            _ if rounds < params.pull_rounds => return 0.0,
            true => youth,
            false if rounds >= params.tilt_rounds && self.cost == cutoff => 1.0,
            false => return 0.0,
        };
        share * params.initial_tilt * params.tilt_decay.powi((rounds - params.pull_rounds) as i32)
    }
}
