//! A Lagrange multiplier that moves with momentum, and its running mean.

use crate::params::params;
use crate::stored::semidefinite as record;

params! {
    /// The momentum and the averaging of the multipliers.
    pub struct Params {
        /// The share of its last step by which a multiplier runs ahead. More speeds up a steady
        /// drift, and adds noise.
        momentum: f32 = 0.8,
        /// The share of a multiplier's running mean that is kept in each round. Proofs use the
        /// means, which prove far more than the values of any one round.
        memory: f32 = 0.7,
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Multiplier {
    /// The value that the augmented Lagrangian uses: the last value, plus momentum.
    pub centre: f32,
    last: f32,
    pub mean: f32,
}

impl Multiplier {
    pub fn at(value: f32) -> Self {
        Self { centre: value, last: value, mean: value }
    }

    /// Steps against the `excess` of its constraint, but not below `floor`. Returns the new value.
    #[inline]
    pub fn step(&mut self, excess: f32, floor: f32, params: &Params) -> f32 {
        let next = (self.centre - excess).max(floor);
        self.centre = (next + params.momentum * (next - self.last)).max(floor);
        self.mean = next + params.memory * (self.mean - next);
        self.last = next;
        next
    }
}

impl From<&Multiplier> for record::Multiplier {
    fn from(&Multiplier { centre, last, mean }: &Multiplier) -> Self {
        Self { centre, last, mean }
    }
}

impl From<record::Multiplier> for Multiplier {
    fn from(record::Multiplier { centre, last, mean }: record::Multiplier) -> Self {
        Self { centre, last, mean }
    }
}
