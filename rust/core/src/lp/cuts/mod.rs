//! Valid inequalities, and the separators that find violated ones.
//!
//! A separator reads a [`Completion`] and returns inequalities of the complete graph.
//! [`Row::lift`] turns one into a row of the model. Neither knows which relaxation asks.

mod cycle;
mod facet;
mod facet_table;
mod family;
mod inequality;
mod nearest;
mod pattern;
mod rank;
mod row;
mod selection;
#[cfg(test)]
mod tests;
mod triangle;
mod two_hubs;

use fastrand::Rng;

pub use family::Family;
pub use inequality::{Inequality, Shape};
pub use row::{Cut, Row};
pub use selection::select_rows;

use crate::lp::paths::Completion;
use crate::params::params;
use crate::problem::Vertex;
use crate::{Stop, team};

params! {
    /// The tuning values of separation.
    pub struct Params {
        /// The scan for triangles.
        triangle: triangle::Params = triangle::Params::default(),
        /// The separation of cycle and odd-cycle inequalities.
        cycle: cycle::Params = cycle::Params::default(),
        /// The separation of stars, double stars and bicliques.
        rank: rank::Params = rank::Params::default(),
        /// The separation of facets on four and five vertices.
        facet: facet::Params = facet::Params::default(),
        /// The separation of local cuts, which are computed for two hubs and their neighbours.
        two_hubs: two_hubs::Params = two_hubs::Params::default(),
        /// The choice of rows for a simplex LP.
        selection: selection::Params = selection::Params::default(),
    }
}

/// An inequality, with how much the separator wants it. Scores compare within a family only.
struct Candidate {
    score: f32,
    inequality: Inequality,
}

/// One call of a separator.
pub struct Request<'a> {
    pub point: &'a Completion,
    /// About how many terms the inequalities may have in all.
    pub budget: usize,
    /// Whether the cheap searches have stalled, so that costlier ones are welcome.
    pub thorough: bool,
    /// Whether stars are wanted only at vertices of high degree.
    pub hubs_only: bool,
    pub seed: u64,
    pub params: &'a Params,
    pub stop: &'a Stop,
}

impl Request<'_> {
    /// Runs `search` from one vertex of each orbit, in parallel.
    fn for_each_centre<T: Send>(
        &self,
        search: impl Fn(Vertex, &mut Rng) -> Vec<T> + Sync,
    ) -> Vec<T> {
        let centres = self.point.subproblem.orbits.representatives().iter();
        let from_centre = |&centre: &Vertex| {
            let mut rng =
                Rng::with_seed(self.seed ^ u64::from(centre).wrapping_mul(0x9e37_79b9_7f4a_7c15));
            if self.stop.is_due() { Vec::new() } else { search(centre, &mut rng) }
        };
        team::map(centres, from_centre).into_iter().flatten().collect()
    }

    /// The best candidates that fit the budget, best first.
    fn select(&self, mut candidates: Vec<Candidate>) -> Vec<Inequality> {
        candidates.sort_by(|a, b| b.score.total_cmp(&a.score));
        candidates.dedup_by(|a, b| a.inequality == b.inequality);
        let mut terms = 0;
        let fitting =
            candidates.into_iter().map(|candidate| candidate.inequality).take_while(|inequality| {
                let fits = terms < self.budget;
                terms += inequality.term_count();
                fits
            });
        fitting.collect()
    }
}
