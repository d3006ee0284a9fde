//! The cut profile: an order costs the sum of its cuts, and parabolas bound them all at once.
//!
//! A [`Parabola`] comes from the semidefinite relaxation of the least cut with a penalty on its
//! imbalance, and is tight near one imbalance. The flattest is the spectral bound of Juvan and
//! Mohar. Nothing has to converge, since a parabola counts only once a factorisation confirms it.

mod form;
mod frontier;
mod mixing;
mod proof;
#[cfg(test)]
mod tests;

use fastrand::Rng;

use crate::linalg::lanczos;
use crate::params::params;
use crate::{Graph, Stop};
use form::Form;
use frontier::Frontier;
use mixing::Vectors;
pub use proof::Parabola;

params! {
    /// The tuning values of a [`CutProfile`].
    pub struct Params {
        /// The Lanczos steps for an estimate of a least eigenvalue: enough that the first
        /// factorisation mostly confirms it.
        lanczos_steps: usize = 150,
        /// The first penalty on imbalance, as a multiple of the penalty whose parabola would prove
        /// the cost of the given order. It must be enough to balance the cut.
        first_penalty: f64 = 1.5,
        /// The share of its way by which a vector moves past its best place in a sweep. This
        /// over-relaxation saves most of the sweeps.
        overshoot: f32 = 0.7,
        /// The most that is added at random to each entry of the vectors when the penalty changes,
        /// since sweeps alone cannot raise their rank.
        noise: f32 = 0.02,
        /// The sweeps for one penalty after which the vectors are first tested for a parabola. They
        /// are tested again whenever the sweeps have doubled.
        min_sweeps: u64 = 40,
        /// The sweeps for one penalty after which a parabola is taken whatever it loses. By then it
        /// is the rank of the vectors that holds them back.
        max_sweeps: u64 = 640,
        /// The share of its height that a parabola may lose because the vectors have not converged.
        /// A larger loss calls for more sweeps.
        max_loss: f64 = 5e-4,
        /// Another penalty is tried only if its parabola may add more than this share to the bound,
        /// since each parabola takes a factorisation.
        min_gain: f64 = 2e-4,
        /// The most penalties that are tried. Each adds up to one parabola, so this limits the
        /// checker's work too.
        max_penalties: usize = 16,
    }
}

/// The shares by which the estimate of the eigenvalue λ₂ is lowered, tried in turn until a
/// factorisation confirms one.
const DISCOUNTS: [f64; 4] = [1e-9, 1e-3, 0.03, 0.2];
/// The amounts by which a parabola's height is lowered, tried in turn until a factorisation
/// confirms one. They are multiples of the loss that [`Params::max_loss`] allows, or of the
/// estimated loss if that is larger.
const RESERVES: [f64; 3] = [0.1, 1.0, 10.0];

/// A lower bound on the cost of all orders of one graph, from bounds on its cuts of every size.
///
/// ```
/// use lapbtw_core::bounds::profile::{CutProfile, Params};
/// use lapbtw_core::{Graph, Stop};
///
/// let edges = vec![[0, 1], [0, 2], [0, 3], [1, 2], [1, 3], [2, 3]];
/// let clique = Graph::new(4, edges, vec![1; 6]);
/// let cost = clique.cost(&[0, 1, 2, 3]);
/// let mut profile = CutProfile::new(clique, cost, 0, Params::default());
/// profile.add_spectral(0, &Stop::never());
/// while !profile.is_done() {
///     profile.run(100_000, profile.bound(), &Stop::never());
/// }
/// assert_eq!(profile.bound(), cost);
/// ```
pub struct CutProfile {
    form: Form,
    vectors: Vectors,
    frontier: Frontier,
    /// The penalty for which the vectors are being moved, or `None` once all is done.
    penalty: Option<f64>,
    penalties: usize,
    sweeps: u64,
    parabolas: Vec<Parabola>,
    bound: i64,
    params: Params,
    rng: Rng,
}

impl CutProfile {
    /// A profile of `graph`, which must have an edge. `cost` is that of a good order, and sets the
    /// scale. A factorisation takes about `4n²` bytes.
    pub fn new(graph: Graph, cost: i64, seed: u64, params: Params) -> Self {
        let (form, mut rng) = (Form::new(graph), Rng::with_seed(seed));
        Self {
            vectors: Vectors::random(form.graph.n(), &mut rng),
            frontier: Frontier::new(0.0),
            penalty: Some(params.first_penalty * cost as f64 / form.cost(2.0 / 3.0)),
            penalties: 0,
            sweeps: 0,
            parabolas: Vec::new(),
            bound: 0,
            form,
            params,
            rng,
        }
    }

    pub fn bound(&self) -> i64 {
        self.bound
    }

    /// The parabolas that prove [`Self::bound`].
    pub fn parabolas(&self) -> &[Parabola] {
        &self.parabolas
    }

    /// Whether [`Self::run`] has nothing left to gain.
    pub fn is_done(&self) -> bool {
        self.penalty.is_none()
    }

    /// Proves the spectral bound, if that is above `wanted`. This comes before [`Self::run`].
    pub fn add_spectral(&mut self, wanted: i64, stop: &Stop) {
        let (start, form) = (self.random_vector(), &self.form);
        // This penalty lifts the constant vector's eigenvalue to twice what the trace allows for
        // λ₂.
        let lift = 4.0 / (1.0 - form.lengths.iter().map(|y| y * y).sum::<f64>()).max(1e-6);
        let roots: Vec<f64> = form.lengths.iter().map(|y| y.sqrt()).collect();
        let scaled = |x: &[f64]| x.iter().zip(&roots).map(|(x, root)| x / root).collect::<Vec<_>>();
        let apply = |x: &[f64]| scaled(&form.apply(lift, &scaled(x)));
        let estimate = lanczos::least_eigenvalue(apply, start, self.lanczos_steps(), stop);
        self.frontier = Frontier::new(estimate);
        let candidates = DISCOUNTS.map(|discount| {
            let value = estimate * (1.0 - discount);
            Parabola::new(form, value, form.lengths.iter().map(|y| value * y))
        });
        self.add_first_that_holds(candidates, wanted, stop);
    }

    /// Sweeps for about `work`, or until the vectors are judged, which may add a parabola. Gives
    /// up for good once the bound is seen to stay below `wanted`.
    pub fn run(&mut self, work: u64, wanted: i64, stop: &Stop) {
        let Some(penalty) = self.penalty else { return };
        let sweep_work = (40 * self.form.graph.n() + 4 * self.form.graph.m()) as u64;
        let due = (self.sweeps / self.params.min_sweeps + 1).next_power_of_two();
        for _ in (0..work.div_ceil(sweep_work)).take_while(|_| !stop.is_due()) {
            self.vectors.sweep(&self.form, penalty, self.params.overshoot);
            self.sweeps += 1;
            if self.sweeps == due * self.params.min_sweeps {
                return self.judge(penalty, wanted, stop);
            }
        }
    }

    /// Takes a parabola from the vectors and goes on to the next penalty, or asks for more sweeps.
    fn judge(&mut self, penalty: f64, wanted: i64, stop: &Stop) {
        let (point, diagonal) = self.vectors.evaluate(&self.form, penalty);
        let frontier = self.frontier.with(point);
        if self.form.cost(frontier.ceiling()) <= wanted as f64 {
            self.penalty = None;
            return;
        }
        let shift = self.shortfall(penalty, &diagonal, stop);
        let allowed = self.params.max_loss * diagonal.iter().sum::<f64>() / diagonal.len() as f64;
        if shift > allowed && self.sweeps < self.params.max_sweeps {
            return;
        }
        let candidates = RESERVES.map(|reserve| {
            let shift = shift + reserve * allowed.max(shift);
            Parabola::new(&self.form, penalty, diagonal.iter().map(|entry| entry - shift))
        });
        self.add_first_that_holds(candidates, self.bound, stop);
        self.penalties += 1;
        self.penalty = (frontier.widest_gap())
            .filter(|&(_, area)| area > self.params.min_gain * frontier.ceiling())
            .filter(|_| self.penalties < self.params.max_penalties)
            .map(|(slope, _)| slope);
        (self.frontier, self.sweeps) = (frontier, 0);
        self.vectors.shake(self.params.noise, &mut self.rng);
    }

    /// An estimate of how much each entry of `diagonal` is too high.
    fn shortfall(&mut self, penalty: f64, diagonal: &[f64], stop: &Stop) -> f64 {
        let start = self.random_vector();
        let apply = |x: &[f64]| {
            let terms = self.form.apply(penalty, x).into_iter().zip(diagonal).zip(x);
            terms.map(|((image, entry), x)| image - entry * x).collect()
        };
        (-lanczos::least_eigenvalue(apply, start, self.lanczos_steps(), stop)).max(0.0)
    }

    /// Tries ever lower `candidates`, as long as they would raise the bound above `wanted`.
    fn add_first_that_holds(
        &mut self,
        candidates: impl IntoIterator<Item = Parabola>,
        wanted: i64,
        stop: &Stop,
    ) {
        for candidate in candidates {
            let bound = proof::bound(&self.form, self.parabolas.iter().chain([&candidate]));
            if bound <= wanted.max(self.bound) {
                return;
            }
            if candidate.holds(&self.form, stop) {
                self.parabolas.push(candidate);
                self.bound = bound;
                return;
            }
        }
    }

    fn random_vector(&mut self) -> Vec<f64> {
        (0..self.form.graph.n()).map(|_| self.rng.f64() - 0.5).collect()
    }

    fn lanczos_steps(&self) -> usize {
        self.params.lanczos_steps.min(2 * self.form.graph.n())
    }
}
