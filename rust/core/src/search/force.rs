//! Force-directed placement: all vertices move along the line at once, pulled by their edges.
//!
//! On a large level, edges are longer than annealing reaches. A step here takes the same time
//! however far the vertices move, and their inertia carries a change across a mesh in about as
//! many steps as it has hops to go, where diffusion would need the square of that.
//!
//! An edge pulls with its weight, and like a spring if it is shorter than the *smoothing* length.

use fastrand::Rng;

use super::level::Level;
use super::log_uniform;
use super::particles::{self, Particles};
use crate::Stop;
use crate::params::params;

params! {
    /// How smoothing, friction and temperature change over a run.
    pub struct Params {
        /// The steps of force-directed placement for each annealing sweep of the V-cycle, since a
        /// step is much cheaper than a sweep.
        steps_per_sweep: usize = 16,
        /// The least smoothing length that is drawn for the start of a run, in mean edge lengths.
        /// Edges that act as springs untangle an order.
        min_initial_smoothing: f64 = 0.7,
        /// The greatest smoothing length that is drawn for the start of a run, in mean edge
        /// lengths. More smoothing untangles more, and rounds more corners.
        max_initial_smoothing: f64 = 3.0,
        /// The smoothing length at the end of a run, in mean edge lengths. It is small, so that the
        /// energy is close to the true cost.
        final_smoothing: f32 = 0.05,
        /// The factor by which a gentle run divides the initial and final smoothing lengths, which
        /// keeps corners sharp.
        gentleness: f32 = 5.0,
        /// The least smoothing length at any step, in places. With less, clusters would collapse to
        /// a point.
        min_smoothing: f32 = 10.0,
        /// The share of its velocity that a vertex loses in the first step, times the number of
        /// steps in the run. It is low, so that changes travel far.
        initial_friction: f32 = 2.0,
        /// The share of velocity lost in the last step, which brings the vertices to rest.
        final_friction: f32 = 0.2,
        /// The lowest starting temperature that is drawn, in units of the mean cost of an edge. A
        /// run this cool keeps the shape of the order.
        min_temperature: f64 = 0.3,
        /// The highest starting temperature that is drawn, in units of the mean cost of an edge. A
        /// run this hot lets the shape of the order change.
        max_temperature: f64 = 10.0,
        /// Cooling from the full temperature takes this many steps times the root of the number of
        /// vertices. A shorter run starts cooler in proportion.
        cooling_steps: f32 = 10.0,
        /// The share of a run's steps over which the temperature falls to zero. The remaining steps
        /// let the order settle.
        noisy_share: f32 = 0.9,
        /// The integration of one step.
        particles: particles::Params = particles::Params::default(),
    }
}

/// Takes `steps` steps from `order`, and replaces `order` if the outcome is cheaper. Returns the
/// work spent.
pub fn place(
    level: &Level,
    order: &mut Vec<u32>,
    steps: usize,
    is_gentle: bool,
    params: &Params,
    rng: &mut Rng,
    stop: &Stop,
) -> u64 {
    let (n, m) = (level.n() as f32, level.graph.m() as f32);
    let centres = level.centres(order);
    let length = level.length(&centres) as f32;
    let mean_length = length / level.graph.total_weight() as f32;
    let unit = if is_gentle { mean_length / params.gentleness } else { mean_length };
    let initial_smoothing =
        log_uniform(params.min_initial_smoothing, params.max_initial_smoothing, rng) as f32;
    let affordable = (steps as f32 / (params.cooling_steps * n.sqrt())).min(1.0);
    let temperature = affordable
        * log_uniform(params.min_temperature, params.max_temperature, rng) as f32
        * length
        / m;

    let mut particles = Particles::new(level, order, &centres, params.particles);
    let min_smoothing = params.min_smoothing * level.span() as f32 / n;
    for step in (0..steps).take_while(|_| !stop.is_due()) {
        let done = step as f32 / steps as f32;
        let friction =
            geometric(params.initial_friction / steps as f32, params.final_friction, done.powi(3));
        let smoothing =
            min_smoothing.max(unit * geometric(initial_smoothing, params.final_smoothing, done));
        particles.step(
            smoothing,
            friction,
            temperature * (1.0 - done / params.noisy_share).max(0.0),
            rng,
        );
    }
    let reached = particles.order();
    if level.cost_at(&level.centres(&reached)) < level.cost_at(&centres) {
        *order = reached;
    }
    ((steps + 10) * (20 * level.n() + 6 * level.graph.m())) as u64
}

/// The value that is `done` of the way from `first` to `last`, on a logarithmic scale.
fn geometric(first: f32, last: f32, done: f32) -> f32 {
    first * (last / first).powf(done)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Graph;
    use crate::testing::{random_graph, random_order};

    #[test]
    fn gives_an_order_that_is_no_worse() {
        let mut rng = Rng::with_seed(21);
        for _ in 0..200 {
            let graph = random_graph(rng.usize(2..60), &mut rng);
            let pulls = (0..graph.n()).map(|_| rng.i64(-3..4)).collect();
            let level = Level { pulls, ..Level::finest(graph) };
            let start = random_order(level.n(), &mut rng);
            let mut order = start.clone();
            place(&level, &mut order, 30, rng.bool(), &Params::default(), &mut rng, &Stop::never());
            assert!(level.cost(&order) <= level.cost(&start));
            order.sort_unstable();
            assert!(order.into_iter().eq(0..level.n() as u32));
        }
    }

    #[test]
    fn smooths_a_jumbled_grid() {
        let (side, mut rng) = (50, Rng::with_seed(22));
        let across = (0..side * side).filter(|v| v % side > 0).map(|v| [v - 1, v]);
        let edges: Vec<_> = across.chain((side..side * side).map(|v| [v - side, v])).collect();
        let weights = vec![1; edges.len()];
        let level = Level::finest(Graph::new((side * side) as usize, edges, weights));
        let mut order: Vec<u32> = (0..side * side).collect();
        let row_by_row = level.cost(&order);
        order.chunks_mut(500).for_each(|rows| rng.shuffle(rows));
        place(&level, &mut order, 400, false, &Params::default(), &mut rng, &Stop::never());
        assert!(level.cost(&order) < row_by_row * 11 / 10);
    }
}
