//! The list of separators.

use super::{Inequality, Request, cycle, facet, rank, triangle};

/// A separator, by the name that users select it with.
#[derive(Clone, Copy)]
pub struct Family {
    pub name: &'static str,
    /// Inequalities that the point violates, best first.
    pub separate: fn(&Request) -> Vec<Inequality>,
    /// Whether the first-order relaxation should wait with it until the others stall.
    pub costly: bool,
}

impl Family {
    /// Rows enter in this order. Triangles come last, because stronger rows make many needless.
    pub const ALL: [Self; 9] = [
        Self { name: "biclique", separate: rank::bicliques, costly: true },
        Self { name: "double-star", separate: rank::double_stars, costly: true },
        Self { name: "star", separate: rank::stars, costly: false },
        Self {
            name: "completion-double-star",
            separate: rank::completion_double_stars,
            costly: true,
        },
        Self { name: "completion-star", separate: rank::completion_stars, costly: false },
        Self { name: "facet", separate: facet::separate, costly: true },
        Self { name: "odd-cycle", separate: cycle::odd_sets, costly: true },
        Self { name: "cycle", separate: cycle::simple, costly: true },
        Self { name: "triangle", separate: triangle::separate, costly: false },
    ];
}
