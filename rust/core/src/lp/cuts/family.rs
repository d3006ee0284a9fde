//! The list of separators.

use super::{Inequality, Request, cycle, facet, rank, triangle, two_hubs};

/// A separator, by the name that users select it with.
#[derive(Clone, Copy)]
pub struct Family {
    pub name: &'static str,
    /// The separator, which returns inequalities that the point violates, best first.
    pub separate: fn(&Request) -> Vec<Inequality>,
    /// The stage of the first-order relaxation at which the family joins in. A stage begins once
    /// the families of lower stages have slowed down.
    pub stage: u8,
    /// The approximate work of the separator for each centre. That of triangles is counted with the
    /// shortest paths.
    pub work: u64,
}

impl Family {
    /// All families, in the order in which their rows enter. Triangles come last, because stronger
    /// rows make many of them needless.
    pub const ALL: [Self; 10] = [
        Self { name: "two-hubs", separate: two_hubs::separate, stage: 1, work: 200_000 },
        Self { name: "biclique", separate: rank::bicliques, stage: 1, work: 5_000 },
        Self { name: "double-star", separate: rank::double_stars, stage: 1, work: 10_000 },
        Self { name: "star", separate: rank::stars, stage: 0, work: 5_000 },
        Self {
            name: "completion-double-star",
            separate: rank::completion_double_stars,
            stage: 1,
            work: 30_000,
        },
        Self { name: "completion-star", separate: rank::completion_stars, stage: 0, work: 20_000 },
        Self { name: "facet", separate: facet::separate, stage: 2, work: 400_000 },
        Self { name: "odd-cycle", separate: cycle::odd_sets, stage: 2, work: 200_000 },
        Self { name: "cycle", separate: cycle::simple, stage: 2, work: 20_000 },
        Self { name: "triangle", separate: triangle::separate, stage: 0, work: 0 },
    ];
}
