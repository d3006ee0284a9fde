//! Multistart multilevel search.
//!
//! A *V-cycle* coarsens the graph, refines each level by force-directed placement and simulated
//! annealing, from the coarsest to the graph itself, and ends in a descent by block moves and
//! reversals. It works on the whole graph or on a window of an order.
//!
//! Placement rules are a penalty in annealing the graph itself, and what still breaks one is repaired.
//!
//! The incumbent gets V-cycles while they improve it. In between, the search *restarts*, and the
//! new order gets V-cycles while it is closing the gap to the incumbent.

use fastrand::Rng;
use rayon::prelude::*;

use super::level::Level;
use super::v_cycle::{Start, VCycle, polish};
use super::windows::improve_windows;
use super::{Params, Solution, annealing, log_uniform, penalty, restart, ruled, sweeps};
use crate::{Graph, Stop};

pub struct Multistart {
    finest: Level,
    incumbent: Solution,
    /// The current order, and its cost after each pass; none if a restart is due.
    current: Option<(Solution, Vec<i64>)>,
    /// An order from outside that the next restart may start from.
    offered: Option<Vec<u32>>,
    is_offer_new: bool,
    restarts: u64,
    /// The most V-cycles on the whole graph that may run side by side.
    max_parallel: usize,
    /// The sweeps on each level, summed over all passes and restarts so far.
    sweeps: f64,
    /// The work of repairs that no run has reported yet.
    repair_work: u64,
    params: Params,
    rng: Rng,
}

impl Multistart {
    pub fn new(graph: Graph, seed: u64, params: Params) -> Self {
        let order = graph.first_order();
        Self {
            incumbent: Solution { cost: graph.cost(&order), order },
            max_parallel: params.max_parallel_edges / graph.m().max(1),
            finest: match ruled::suits(&graph, &params.ruled) {
                true => Level::finest(graph).with_matrix(),
                false => Level::finest(graph),
            },
            current: None,
            offered: None,
            is_offer_new: false,
            restarts: 0,
            sweeps: 0.0,
            repair_work: 0,
            params,
            rng: Rng::with_seed(seed),
        }
    }

    pub fn incumbent(&self) -> &Solution {
        &self.incumbent
    }

    fn cost(&self) -> i64 {
        self.incumbent.cost
    }

    /// Takes `order` as a solution, and as a start for the next restart.
    pub fn offer(&mut self, order: Vec<u32>) {
        self.record(order.clone(), &Stop::never());
        (self.offered, self.is_offer_new) = (Some(order), self.restarts > 0);
    }

    /// Searches until about `work` is spent or the cost is down to `cutoff`, and returns the
    /// work spent.
    pub fn run(&mut self, work: u64, cutoff: i64, stop: &Stop) -> u64 {
        let mut spent = 0;
        // An offer may be all but optimal, and a hot V-cycle would lose that.
        if let Some(order) = self.offered.clone().filter(|_| std::mem::take(&mut self.is_offer_new))
        {
            let (order, work) = polish(&self.finest, &order, &self.params, &mut self.rng, stop);
            self.record(order, stop);
            spent += work;
        }
        while spent < work && self.cost() > cutoff && !stop.is_due() {
            spent += match self.current.take() {
                Some((solution, costs)) => self.pass(solution, costs, stop),
                None => self.restart(stop),
            };
            spent += std::mem::take(&mut self.repair_work);
        }
        spent
    }

    /// Makes the best of a few new starts the current order.
    fn restart(&mut self, stop: &Stop) -> u64 {
        self.restarts += 1;
        let mut starts: Vec<_> = (0..self.parallel_cycles(self.params.restart.min_starts))
            .map(|_| Start::Fresh)
            .collect();
        // Offers take turns with the rest: from a symmetric relaxation they are poor, and alike.
        match self.restarts % 3 {
            0 => starts.fill_with(|| Start::Kick(self.incumbent.order.clone())),
            // An offer may be no more than the order of the file, so a fresh start comes first.
            1 if self.restarts == 1 && starts.len() == 1 => {}
            1 => starts[0] = self.offered.take().map_or(Start::Fresh, Start::Refine),
            _ => {}
        }
        let (solution, work) = self.run_v_cycles(starts, stop);
        // The first order of a huge graph is made in a hurry, and slower to mend than to redo.
        let is_hurried = self.restarts == 1 && self.finest.n() > self.params.v_cycle.hurried_size;
        let costs = vec![solution.cost];
        self.current = (!is_hurried).then_some((solution, costs));
        work
    }

    /// Tries to improve the current order, and decides which comes next.
    fn pass(&mut self, mut solution: Solution, mut costs: Vec<i64>, stop: &Stop) -> u64 {
        let windows = self.params.windows;
        let max_width = windows.max_width_share * self.finest.n() as f64;
        let mut min_width = windows.min_width as f64;
        if annealing::is_beyond_reach(&self.finest, &solution.order, &self.params.annealing) {
            min_width = windows.min_width_in_edges * self.finest.mean_length(&solution.order);
        }
        let has_windows = max_width >= min_width && self.finest.matrix.is_empty();
        let (outcome, work) = if has_windows && self.rng.f64() < windows.probability {
            let (mut order, width) =
                (solution.order.clone(), log_uniform(min_width, max_width, &mut self.rng));
            let sweeps = self.take_sweeps(self.params.sweeps.window_growth);
            let work = improve_windows(
                &self.finest,
                &mut order,
                width as usize,
                sweeps,
                &self.params,
                &mut self.rng,
                stop,
            );
            (self.record(order, stop), work)
        } else {
            let start = |_| Start::Refine(solution.order.clone());
            self.run_v_cycles((0..self.parallel_cycles(1)).map(start).collect(), stop)
        };
        if outcome.cost <= solution.cost {
            solution = outcome;
        }
        costs.push(solution.cost);
        let gap = solution.cost - self.cost();
        if !restart::has_stalled(&costs, gap, &self.params.restart) {
            self.current = Some((solution, costs));
        } else if gap > 0 && self.rng.bool() {
            self.current = Some((self.incumbent.clone(), vec![self.cost()]));
        }
        work
    }

    /// The best outcome of V-cycles on the whole graph, and their work.
    fn run_v_cycles(&mut self, starts: Vec<Start>, stop: &Stop) -> (Solution, u64) {
        let sweeps = self.take_sweeps(self.params.sweeps.whole_growth);
        let cycles: Vec<_> = starts
            .into_iter()
            .map(|start| VCycle { start, sweeps, rng: self.rng.fork() })
            .collect();
        let run = |cycle: VCycle| cycle.run(&self.finest, &self.params, stop);
        let (orders, work): (Vec<_>, Vec<u64>) =
            cycles.into_par_iter().with_max_len(1).map(run).unzip();
        let best = orders
            .into_iter()
            .map(|order| self.record(order, stop))
            .min_by_key(|solution| solution.cost);
        (best.expect("a V-cycle"), work.iter().sum())
    }

    /// How many V-cycles on the whole graph to make at once: one a thread or `min`, if they fit.
    fn parallel_cycles(&self, min: usize) -> usize {
        rayon::current_num_threads().max(min).min(self.max_parallel).max(1)
    }

    /// The sweeps on each level for the next V-cycles. They are added to the sweeps made so far.
    fn take_sweeps(&mut self, growth: f64) -> usize {
        let Self { finest, incumbent, params, .. } = &*self;
        let sweeps =
            sweeps::next(self.sweeps, growth, finest, incumbent, &params.sweeps, &params.annealing);
        self.sweeps += sweeps;
        sweeps as usize
    }

    /// Evaluates an order, which becomes the incumbent if it is no worse. Ties let the search
    /// drift along plateaus.
    fn record(&mut self, order: Vec<u32>, stop: &Stop) -> Solution {
        let order = self.repaired(order, stop);
        let solution = Solution { cost: self.finest.graph.cost(&order), order };
        if solution.cost <= self.cost() {
            self.incumbent = solution.clone();
        }
        solution
    }

    /// An order near `order` that obeys the rules, or failing that the incumbent.
    fn repaired(&mut self, order: Vec<u32>, stop: &Stop) -> Vec<u32> {
        let Some(rules) = self.finest.graph.rules() else { return order };
        let (order, work) = penalty::repaired(rules, &order, &self.params.annealing.penalty, stop);
        self.repair_work += work;
        order.unwrap_or_else(|| self.incumbent.order.clone())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{random_graph, random_order};

    #[test]
    fn a_poor_offer_does_not_take_the_only_first_v_cycle() {
        let mut rng = Rng::with_seed(25);
        let graph = random_graph(60, &mut rng);
        let first_order = |offer: Vec<u32>| {
            let mut search = Multistart {
                max_parallel: 1,
                ..Multistart::new(graph.clone(), 0, Params::default())
            };
            search.offer(offer);
            search.run(1, 0, &Stop::never());
            search.incumbent.order
        };
        assert_eq!(
            first_order(random_order(60, &mut rng)),
            first_order(random_order(60, &mut rng))
        );
    }
}
