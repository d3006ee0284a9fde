//! One try for a better order: annealing from a start, then a descent. It can pause at any batch.

use fastrand::Rng;

use super::line::Line;
use super::matrix::Matrix;
use crate::Stop;

/// The work between two looks at the clock.
const CLOCK_WORK: u64 = 100_000;

/// How a trial anneals. A *sweep* draws a new place for each vertex.
#[derive(Clone, Copy)]
pub struct Cooling {
    /// The temperature of the first sweep, in typical steps.
    pub hot: f64,
    /// The temperature that the last sweep nears, in typical steps.
    pub cold: f64,
    pub sweeps: usize,
}

impl Cooling {
    /// No annealing, which leaves the descent.
    pub const NONE: Self = Self { hot: 0.0, cold: 0.0, sweeps: 0 };

    fn temperature(&self, sweep: usize) -> f64 {
        if sweep >= self.sweeps {
            return 0.0;
        }
        self.hot * (self.cold / self.hot).powf(sweep as f64 / self.sweeps as f64)
    }
}

pub struct Trial {
    line: Line,
    pub cooling: Cooling,
    /// The descent ends with a sweep that gains no more than this share of the trial's whole gain.
    tolerance: f64,
    sweep: usize,
    /// The next batch of the present sweep.
    batch: usize,
    gain_before_sweep: f64,
    is_done: bool,
}

impl Trial {
    pub fn new(matrix: &Matrix, start: &[u32], cooling: Cooling, tolerance: f64) -> Self {
        let line = Line::new(matrix, start);
        Self {
            line,
            cooling,
            tolerance,
            sweep: 0,
            batch: 0,
            gain_before_sweep: 0.0,
            is_done: false,
        }
    }

    pub fn order(&self) -> Vec<u32> {
        self.line.order()
    }

    pub fn is_done(&self) -> bool {
        self.is_done
    }

    /// Goes on until it is done or about `work` is spent, and returns the work spent.
    pub fn advance(&mut self, matrix: &Matrix, work: u64, rng: &mut Rng, stop: &Stop) -> u64 {
        let (mut next_look, mut temperature) = (0, self.temperature(matrix));
        while !self.is_done && self.line.work < work {
            if self.line.work >= next_look {
                if stop.is_due() {
                    break;
                }
                next_look = self.line.work + CLOCK_WORK;
            }
            self.line.move_batch(matrix, self.batch, temperature, rng);
            self.batch += 1;
            if self.batch == matrix.batches.len() {
                self.end_sweep();
                temperature = self.temperature(matrix);
            }
        }
        std::mem::take(&mut self.line.work)
    }

    fn temperature(&self, matrix: &Matrix) -> f32 {
        (matrix.typical_step * self.cooling.temperature(self.sweep)) as f32
    }

    fn end_sweep(&mut self) {
        let gain = self.line.gain - self.gain_before_sweep;
        self.is_done =
            self.sweep >= self.cooling.sweeps && gain <= self.tolerance * self.line.gain.abs();
        (self.sweep, self.batch, self.gain_before_sweep) = (self.sweep + 1, 0, self.line.gain);
    }
}
