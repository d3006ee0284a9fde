//! The list of separators.

use super::{Inequality, Request, cycle, facet, rank, triangle, two_hubs};

/// A separator, by the name that users select it with.
#[derive(Clone, Copy)]
pub struct Family {
    pub name: &'static str,
    /// Inequalities that the point violates, best first.
    pub separate: fn(&Request) -> Vec<Inequality>,
    /// Whether the first-order relaxation should wait with it until the others stall.
    pub costly: bool,
    /// About the work for each centre. That of triangles goes with the shortest paths.
    pub work: u64,
}

impl Family {
    /// Rows enter in this order. Triangles come last, because stronger rows make many needless.
    pub const ALL: [Self; 10] = [
        Self { name: "two-hubs", separate: two_hubs::separate, costly: true, work: 600_000 },
        Self { name: "biclique", separate: rank::bicliques, costly: true, work: 5_000 },
        Self { name: "double-star", separate: rank::double_stars, costly: true, work: 10_000 },
        Self { name: "star", separate: rank::stars, costly: false, work: 5_000 },
        Self {
            name: "completion-double-star",
            separate: rank::completion_double_stars,
            costly: true,
            work: 30_000,
        },
        Self {
            name: "completion-star",
            separate: rank::completion_stars,
            costly: false,
            work: 20_000,
        },
        Self { name: "facet", separate: facet::separate, costly: true, work: 250_000 },
        Self { name: "odd-cycle", separate: cycle::odd_sets, costly: true, work: 200_000 },
        Self { name: "cycle", separate: cycle::simple, costly: true, work: 20_000 },
        Self { name: "triangle", separate: triangle::separate, costly: false, work: 0 },
    ];
}
