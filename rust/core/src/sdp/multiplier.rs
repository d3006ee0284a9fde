//! A Lagrange multiplier that moves with momentum, and its running mean.

use crate::params::params;
use crate::stored::semidefinite as record;

params! {
    /// How multipliers move.
    pub struct Params {
        /// The share of its last step by which a multiplier runs ahead.
        momentum: f32 = 0.8,
        /// The share of the mean that a round keeps. The mean proves far more than any one value.
        memory: f32 = 0.7,
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Multiplier {
    /// What the augmented Lagrangian is built around.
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
