//! The search among the orders that keep the groups.
//!
//! A *trial* anneals an order by [sweeps](sweep) over the tree of groups, and ends in a descent.
//! Pins and *before* rules are a penalty meanwhile, and what still breaks one is repaired.
//!
//! Sweeps do not coarsen, and cannot open a group to get past a pin. Where that matters, a multilevel
//! search is the *guide*: it gets half of the work, and trials start from its orders too.

mod sweep;
#[cfg(test)]
mod tests;

use fastrand::Rng;

use super::multistart::Multistart;
use super::penalty::repaired;
use super::{Solution, log_uniform};
use crate::params::params;
use crate::problem::{Nesting, Rule, Rules};
use crate::{Graph, Stop};
use sweep::{Climate, SideRules, Sweep};

params! {
    /// How orders that keep groups are annealed, and which problems get a guide.
    pub struct Params {
        /// The lowest starting temperature that is drawn, in units of the mean weight times the
        /// mean vertex length times the root of the mean degree.
        min_temperature: f64 = 0.3,
        /// The highest starting temperature that is drawn, in the unit of `min_temperature`, times
        /// the squared size of the largest group.
        max_temperature: f64 = 5.0,
        /// The temperature at which cooling ends, in the unit of `min_temperature`.
        final_temperature: f64 = 0.05,
        /// The probability that a trial starts from a random order, and not from the incumbent.
        fresh_probability: f64 = 0.3,
        /// The lowest price that is drawn for breaking a pin or a *before* rule, in multiples of the
        /// starting temperature. The price rises as the order cools.
        min_firmness: f64 = 0.3,
        /// The highest price that is drawn, in the unit of `min_firmness`.
        max_firmness: f64 = 100.0,
        /// The fewest annealing sweeps of a trial.
        min_sweeps: f64 = 4.0,
        /// The most annealing sweeps of a trial beyond `min_sweeps`, as a share of all sweeps so far.
        sweep_growth: f64 = 0.05,
        /// The most sweeps of a descent, whose last ones gain little.
        max_descent_sweeps: usize = 20,
        /// The most siblings that a child passes in one move, unless it has more edges than that.
        reach: usize = 128,
        /// The guide pays a penalty for broken groups if their squared sizes sum to at most this
        /// many times the vertices. Pricing that penalty takes time in proportion.
        max_penalty_load: usize = 30,
        /// With larger groups, a sparse graph gets a guide that knows no rules if some node has more
        /// children than this. Annealing alone sorts out fewer.
        max_unguided_width: usize = 60,
    }
}

pub fn suits(graph: &Graph) -> bool {
    graph.rules().is_some_and(|rules| rules.groups().next().is_some())
}

/// An order under way, and the climate of each sweep that it has left, the last one first.
struct Trial {
    order: Vec<u32>,
    climates: Vec<Climate>,
}

pub struct GroupSearch {
    graph: Graph,
    side_rules: SideRules,
    incumbent: Solution,
    trial: Option<Trial>,
    /// An allowed order from which the next trial descends.
    offered: Option<Vec<u32>>,
    guide: Option<Multistart>,
    /// The work of the guide, less that of the trials.
    guide_lead: i64,
    sweeps: u64,
    params: super::Params,
    rng: Rng,
}

impl GroupSearch {
    pub fn new(graph: Graph, seed: u64, params: super::Params) -> Self {
        let mut side_rules = vec![Vec::new(); graph.n()];
        for rule in rules(&graph).all().iter().filter(|rule| !matches!(rule, Rule::Together(_))) {
            rule.vertices().iter().for_each(|&v| side_rules[v as usize].push(rule.clone()));
        }
        let order = graph.first_order();
        Self {
            guide: guided_graph(&graph, &params).map(|graph| Multistart::new(graph, seed, params)),
            offered: Some(order.clone()),
            incumbent: Solution { cost: graph.cost(&order), order },
            graph,
            side_rules,
            trial: None,
            guide_lead: 0,
            sweeps: 0,
            params,
            rng: Rng::with_seed(seed),
        }
    }

    pub fn incumbent(&self) -> &Solution {
        &self.incumbent
    }

    /// Takes `order` as a solution, and as a start for the next trial.
    pub fn offer(&mut self, order: Vec<u32>) {
        self.guide.iter_mut().for_each(|guide| guide.offer(order.clone()));
        self.offered = self.record(&order, &Stop::never()).0.or(self.offered.take());
    }

    /// Searches until about `work` is spent or the cost is down to `cutoff`, and returns the work
    /// spent. A trial may span calls, except for the first descent.
    pub fn run(&mut self, work: u64, cutoff: i64, stop: &Stop) -> u64 {
        let (mut spent, mut is_first) = (0, self.sweeps == 0);
        while (spent < work || is_first) && self.incumbent.cost > cutoff && !stop.is_due() {
            if self.guide.is_some() && self.guide_lead <= 0 {
                spent += self.follow_guide(stop);
            }
            let work = self.sweep(stop);
            self.guide_lead -= work as i64;
            spent += work;
            is_first &= self.trial.is_some();
        }
        spent
    }

    /// Gives the guide a turn, and offers its order to the trials if that is better than its last.
    fn follow_guide(&mut self, stop: &Stop) -> u64 {
        let Some(guide) = &mut self.guide else { return 0 };
        let before = guide.incumbent().cost;
        let mut work = guide.run(1, i64::MIN, stop);
        if guide.incumbent().cost < before {
            let order = guide.incumbent().order.clone();
            let (allowed, recording) = self.record(&order, stop);
            self.offered = allowed.or(self.offered.take());
            work += recording;
        }
        self.guide_lead += work as i64;
        work
    }

    /// Makes the next sweep of the current trial, or the first of a new one. Returns the work spent.
    fn sweep(&mut self, stop: &Stop) -> u64 {
        let mut trial = self.trial.take().unwrap_or_else(|| self.draw_trial());
        let climate = trial.climates.pop().unwrap_or(self.descent());
        let problem = (&self.graph, nesting(&self.graph), &self.side_rules);
        let mut sweep = Sweep::new(problem, &mut trial.order, climate, &mut self.rng, stop);
        let is_stopped = sweep.run().is_none() || stop.is_due();
        let (work, is_settled) = (sweep.work, climate.temperature == 0.0 && !sweep.has_moved);
        self.sweeps += 1;
        if is_stopped || is_settled || trial.climates.is_empty() {
            return work + self.record(&trial.order, stop).1;
        }
        self.trial = Some(trial);
        work
    }

    fn draw_trial(&mut self) -> Trial {
        let (params, descent) = (self.params.groups, self.descent());
        let mut climates = vec![descent; params.max_descent_sweeps];
        if let Some(order) = self.offered.take() {
            return Trial { order, climates };
        }
        let (graph, rng) = (&self.graph, &mut self.rng);
        let mut order = self.incumbent.order.clone();
        if rng.f64() < params.fresh_probability {
            rng.shuffle(&mut order);
            order = nesting(graph).project(&order, rules(graph).all());
        }
        let (n, m) = (graph.n() as f64, graph.m().max(1) as f64);
        let typical_step = graph.total_weight().max(1) as f64 / m * graph.total_length() as f64 / n;
        let unit = typical_step * (2.0 * m / n).sqrt();
        let largest = rules(graph).groups().map(<[u32]>::len).max().unwrap_or(1) as f64;
        let hot =
            log_uniform(params.min_temperature, params.max_temperature * largest.powi(2), rng);
        let firmness = log_uniform(params.min_firmness, params.max_firmness, rng);
        let max_sweeps = params.min_sweeps + params.sweep_growth * self.sweeps as f64;
        let sweeps = log_uniform(params.min_sweeps, max_sweeps, rng) as u32;
        climates.extend((0..sweeps).rev().map(|sweep| {
            let cooled =
                (params.final_temperature / hot).powf(f64::from(sweep) / f64::from(sweeps));
            let price = unit * hot * firmness / cooled.sqrt();
            Climate { temperature: unit * hot * cooled, price, ..descent }
        }));
        Trial { order, climates }
    }

    /// The climate in which only gains count, and none is worth breaking a rule for.
    fn descent(&self) -> Climate {
        let price = (self.graph.total_weight() + 1) as f64 * self.graph.total_length() as f64;
        let (tolerance, reach) = (8.0 * f64::EPSILON * price, self.params.groups.reach);
        Climate { temperature: 0.0, price, tolerance, reach }
    }

    /// Repairs and evaluates an order, which becomes the incumbent if it is no worse. Returns the
    /// allowed order if one was found, and the work spent.
    fn record(&mut self, order: &[u32], stop: &Stop) -> (Option<Vec<u32>>, u64) {
        let (allowed, work) =
            repaired(rules(&self.graph), order, &self.params.annealing.penalty, stop);
        if let Some(order) = &allowed {
            let cost = self.graph.cost(order);
            if cost <= self.incumbent.cost {
                self.incumbent = Solution { cost, order: order.clone() };
            }
        }
        (allowed, work + 2 * self.graph.m() as u64)
    }
}

/// The graph that the guide searches, if a guide is worth its work.
fn guided_graph(graph: &Graph, params: &super::Params) -> Option<Graph> {
    let Params { max_penalty_load, max_unguided_width, .. } = params.groups;
    let load: usize = rules(graph).groups().map(|group| group.len().pow(2)).sum();
    if graph.matrix().is_some() {
        return None;
    }
    if load <= max_penalty_load * graph.n() {
        return Some(graph.clone());
    }
    let free = graph.clone().without_rules();
    let is_wide = || nesting(graph).nodes.iter().any(|it| it.children.len() > max_unguided_width);
    (!super::dense::suits(&free, &params.dense) && is_wide()).then_some(free)
}

fn rules(graph: &Graph) -> &Rules {
    graph.rules().expect("a graph with groups")
}

fn nesting(graph: &Graph) -> &Nesting {
    rules(graph).nesting().expect("groups that an order keeps")
}
