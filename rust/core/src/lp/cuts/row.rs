//! Lifting: from an inequality of the complete graph to a row of the model.

use smallvec::SmallVec;

use super::Inequality;
use crate::lp::model::Subproblem;
use crate::lp::paths::Completion;
use crate::problem::Vertex;

/// The reason why a row is valid, from which the row can be derived again.
#[derive(Clone, Debug)]
pub struct Cut {
    pub inequality: Inequality,
    /// For each term, the number of steps of its path and then the path's inner vertices.
    /// A term of no steps is bounded by 1 instead, and moves to the right-hand side.
    pub paths: SmallVec<[Vertex; 16]>,
}

impl Cut {
    /// For each term, its number of steps and its inner vertices.
    pub fn paths(&self) -> impl Iterator<Item = (Vertex, &[Vertex])> {
        let mut rest = &self.paths[..];
        std::iter::from_fn(move || {
            let steps = *rest.split_off_first()?;
            Some((steps, rest.split_off(..steps.saturating_sub(1) as usize)?))
        })
    }
}

/// `Σ coefficient · x[variable] ≥ rhs`. A variable may repeat until [`Row::merge`].
#[derive(Default)]
pub struct Row {
    pub entries: Vec<(u32, i32)>,
    pub rhs: i64,
    paths: Vec<Vertex>,
}

impl Row {
    /// Makes this row `inequality`, with a shortest path in place of each term.
    pub fn lift(&mut self, inequality: &Inequality, point: &Completion) {
        self.lift_some(inequality, point, false);
    }

    /// Lifts `inequality` as [`Row::lift`] does, except that a term with a variable of its own
    /// keeps that variable.
    pub fn lift_keeping_edges(&mut self, inequality: &Inequality, point: &Completion) {
        self.lift_some(inequality, point, true);
    }

    #[inline(always)]
    fn lift_some(&mut self, inequality: &Inequality, point: &Completion, keep_edges: bool) {
        self.reset(inequality);
        inequality.for_each_term(|triple, coefficient| {
            let start = self.paths.len();
            self.paths.push(0);
            if coefficient < 0 || keep_edges && point.model().column(triple).is_some() {
                self.paths[start] = 1;
                self.entries
                    .push((point.subproblem.variable(triple).expect("an edge"), coefficient));
                return;
            }
            point.trace(triple, |vertex, variable| {
                self.paths.push(vertex);
                if let Some(variable) = variable {
                    self.entries.push((variable, coefficient));
                }
            });
            let steps = self.paths.len() - start - 1;
            if steps == 0 {
                self.rhs -= i64::from(coefficient);
            } else {
                self.paths[start] = steps as Vertex;
                self.paths.pop();
            }
        });
    }

    /// Makes this the row of a `cut` from `subproblem` or one of its ancestors.
    pub fn derive(&mut self, cut: &Cut, subproblem: &Subproblem) {
        self.reset(&cut.inequality);
        let mut paths = cut.paths();
        cut.inequality.for_each_term(|mut triple, coefficient| {
            let (steps, inner) = paths.next().expect("a path for each term");
            if steps == 0 {
                self.rhs -= i64::from(coefficient);
                return;
            }
            let [mut at, end] = triple.ends;
            for &next in inner.iter().chain([&end]) {
                triple.ends = [at, next];
                self.entries
                    .extend(subproblem.variable(triple).map(|variable| (variable, coefficient)));
                at = next;
            }
        });
    }

    /// The cut behind the last [`Row::lift`].
    pub fn cut(&self, inequality: Inequality) -> Cut {
        Cut { inequality, paths: SmallVec::from_slice(&self.paths) }
    }

    pub fn violation(&self, value: impl Fn(usize) -> f64) -> f64 {
        let terms =
            self.entries.iter().map(|&(variable, a)| f64::from(a) * value(variable as usize));
        self.rhs as f64 - terms.sum::<f64>()
    }

    /// Sorts the entries and adds up those of one variable.
    pub fn merge(&mut self) {
        self.entries.sort_unstable_by_key(|entry| entry.0);
        self.entries.dedup_by(|next, kept| {
            let same = next.0 == kept.0;
            kept.1 += if same { next.1 } else { 0 };
            same
        });
        self.entries.retain(|entry| entry.1 != 0);
    }

    fn reset(&mut self, inequality: &Inequality) {
        self.entries.clear();
        self.paths.clear();
        self.rhs = inequality.rhs();
    }
}
