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
        /// Steps for each sweep of annealing, since a step is much cheaper.
        steps_per_sweep: usize = 16,
        /// Springs untangle an order: smoothing starts at this many mean lengths at least,
        min_initial_smoothing: f64 = 0.7,
        /// and at this many at most.
        max_initial_smoothing: f64 = 3.0,
        /// It ends at this many, where the energy is close to the true cost.
        final_smoothing: f32 = 0.05,
        /// Both are this many times less in a gentle run, which keeps corners sharp.
        gentleness: f32 = 5.0,
        /// It stays above this many places, or clusters would collapse to a point.
        min_smoothing: f32 = 10.0,
        /// Velocity lost over a whole run at the first rate; little, so that changes travel.
        initial_friction: f32 = 2.0,
        /// The share of velocity lost in the last step, which brings the vertices to rest.
        final_friction: f32 = 0.2,
        /// The lowest first temperature, in mean weighted lengths, which keeps the shape.
        min_temperature: f64 = 0.3,
        /// The highest, which lets it change.
        max_temperature: f64 = 10.0,
        /// Cooling takes this many steps times √n, so shorter runs start cooler.
        cooling_steps: f32 = 10.0,
        /// The share of the steps with noise; the rest let the order settle.
        noisy_share: f32 = 0.9,
        /// The integration of one step.
        particles: particles::Params = particles::Params::default(),
    }
}

/// Takes `steps` steps from `order`, which changes if that pays. Returns the work spent.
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
