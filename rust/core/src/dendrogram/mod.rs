//! The best order that keeps a tree of nested *together* groups, such as a dendrogram.
//!
//! An order is a *sign* for each two children of a node: which comes first. The cost is quadratic in
//! the signs. A recursion finds its least value exactly, and a relaxation bounds it if the tree is
//! too deep for that.

mod form;
mod recursion;
mod relaxation;
#[cfg(test)]
mod tests;
mod tree;
mod triangles;

use fastrand::Rng;

use crate::{Graph, Stop};
use form::Form;
use recursion::Recursion;
use relaxation::Relaxation;
pub use relaxation::{Params, Proof};
use tree::Tree;

/// How large the tree of a graph's groups is.
#[derive(Clone, Copy, Debug)]
pub struct Shape {
    pub signs: usize,
    /// The number of products of signs in the cost. A [`Dendrogram`] takes 24 bytes for each.
    pub couplings: usize,
}

impl Shape {
    /// There is none if a node has more than 16 children.
    pub fn of(graph: &Graph) -> Option<Self> {
        Tree::of(graph).map(|tree| Self { signs: tree.sign_count(), couplings: Form::size(&tree) })
    }
}

/// The orders that keep the nested groups of a graph, its *before* rules and its pins at the ends.
/// Other rules are left out, so its bounds always hold, while its orders may break those rules.
///
/// ```
/// use lapbtw_core::dendrogram::Dendrogram;
/// use lapbtw_core::problem::{Rule, Rules};
/// use lapbtw_core::{Graph, Stop};
///
/// let rules = Rules::new(4, vec![Rule::Together(vec![0, 2]), Rule::Together(vec![1, 3])]);
/// let path = Graph::new(4, vec![[0, 1], [1, 2], [2, 3]], vec![1; 3]);
/// let path = path.with_rules(rules, vec![0, 2, 1, 3]);
/// let mut dendrogram = Dendrogram::new(&path).unwrap();
/// dendrogram.run(1_000_000, u64::MAX, &Stop::never());
/// let (bound, order) = dendrogram.optimum(&Stop::never()).unwrap();
/// assert_eq!((bound, path.cost(&order)), (5, 5));
/// ```
pub struct Dendrogram {
    form: Form,
    dropped_halves: i64,
    /// Each subtree's optimum without a field. It is known from node `unsolved` on.
    alone: Vec<i64>,
    unsolved: usize,
    /// The steps that the checker takes for the subtrees that are solved.
    steps: u64,
    is_given_up: bool,
}

impl Dendrogram {
    /// There is none unless the graph has a [`Shape`].
    pub fn new(graph: &Graph) -> Option<Self> {
        let form = Form::new(graph, Tree::of(graph)?);
        let (count, dropped_halves) = (form.tree.nodes.len(), graph.dropped_halves());
        let is_given_up = form.tree.height > recursion::MAX_HEIGHT;
        Some(Self {
            form,
            dropped_halves,
            alone: vec![0; count],
            unsolved: count,
            steps: 0,
            is_given_up,
        })
    }

    /// Whether [`Self::run`] has solved the tree, or never will.
    pub fn is_done(&self) -> bool {
        self.unsolved == 0 || self.is_given_up
    }

    /// Solves ever larger subtrees for up to `work`, and returns the work spent. The subtree in hand
    /// is begun afresh by the next call. It gives up for good beyond `max_steps` of the checker.
    pub fn run(&mut self, work: u64, max_steps: u64, stop: &Stop) -> u64 {
        let mut spent = 0;
        while !self.is_done() {
            let limits = [max_steps.saturating_sub(self.steps), work.saturating_sub(spent)];
            let mut recursion = Recursion::new(&self.form, &self.alone, limits, stop);
            let optimum = recursion.optimum(self.unsolved - 1);
            spent += recursion.work;
            self.is_given_up = recursion.steps > limits[0];
            let Ok(optimum) = optimum else { break };
            self.steps += recursion.steps;
            self.unsolved -= 1;
            self.alone[self.unsolved] = optimum;
        }
        spent
    }

    /// The least cost and an order that has it, if the tree is solved and `stop` does not fall due.
    /// This takes up to about as long again as solving did.
    pub fn optimum(&self, stop: &Stop) -> Option<(i64, Vec<u32>)> {
        let mut recursion = Recursion::new(&self.form, &self.alone, [u64::MAX; 2], stop);
        let signs = (self.unsolved == 0).then(|| recursion.best_signs().ok())??;
        Some((self.bound(self.form.constant + self.alone[0]), self.form.tree.order(&signs)))
    }

    /// A good order from the relaxation, and its bound and proof unless `stop` falls due first. With
    /// `N` signs, this takes `16N²` bytes. Rows tighten the bound for this many `rounds`.
    pub fn relax(
        &self,
        rounds: usize,
        seed: u64,
        params: &Params,
        stop: &Stop,
    ) -> (Vec<u32>, Option<(i64, Proof)>) {
        let (signs, proof) =
            Relaxation::new(&self.form).solve(rounds, params, &mut Rng::with_seed(seed), stop);
        (self.form.tree.order(&signs), proof.map(|proof| (self.bound(proof.twice_bound), proof)))
    }

    /// The bound on [`Graph::cost`] that follows from one on twice the true cost.
    fn bound(&self, twice: i64) -> i64 {
        (twice - self.dropped_halves + 1).div_euclid(2)
    }
}
