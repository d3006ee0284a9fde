//! Local cuts on two hubs with their common and their private neighbours.
//!
//! Stars and double stars leave a gap on such a subgraph, and no formula is known for what is
//! missing. So the inequality is computed: the deepest one that treats alike the leaves that
//! have the same hubs.

use std::sync::Arc;

use fastrand::Rng;

use super::nearest::{self, dot, separating_normal};
use super::pattern::{Computed, Pattern};
use super::rank::draw_hubs;
use super::{Candidate, Inequality, Request, Shape};
use crate::lp::paths::Completion;
use crate::params::params;
use crate::problem::{Triple, Vertex};
use crate::team;

params! {
    /// The tuning values of local cuts.
    pub struct Params {
        /// The fewest common neighbours of two hubs for which a local cut is sought. With fewer,
        /// the other families leave next to nothing.
        min_common: usize = 3,
        /// The most states of the dynamic program that minimises over orders. The farthest leaves
        /// are left out until it is this small.
        max_states: usize = 20_000,
        /// The most leaves of a local cut. The number of its terms is about the square of the
        /// number of leaves.
        max_leaves: usize = 120,
        /// The integer to which the largest coefficient is scaled before all are rounded. Coarser
        /// rounding tilts the inequality off its face.
        max_coefficient: f64 = 1000.0,
        /// The violation that a local cut must exceed, in units of its largest coefficient. With
        /// less, its many terms do not pay.
        min_violation: f64 = 0.02,
        /// The search for the deepest inequality.
        nearest: nearest::Params = nearest::Params::default(),
    }
}

pub fn separate(request: &Request) -> Vec<Inequality> {
    let (point, params) = (request.point, &request.params.two_hubs);
    let mut subgraphs = request.for_each_centre(|centre, rng| {
        let drawn = draw_hubs(point.model(), centre, 2, rng);
        let drawn = drawn.filter(|(_, common)| common.len() >= params.min_common);
        let ends = drawn.map(|(hubs, _)| [hubs[0].min(hubs[1]), hubs[0].max(hubs[1])]);
        ends.map(|hubs| subgraph(point, hubs, params, rng)).into_iter().collect()
    });
    // Many centres lead to the same hubs, and the search is dear.
    subgraphs.sort_by(|a, b| a.1.cmp(&b.1));
    subgraphs.dedup();
    let found = team::map(subgraphs.into_iter(), |(pattern, vertices)| {
        if request.stop.is_due() { None } else { search(point, pattern, vertices, params) }
    });
    request.select(found.into_iter().flatten().collect())
}

fn search(
    point: &Completion,
    mut pattern: Pattern,
    vertices: Vec<Vertex>,
    params: &Params,
) -> Option<Candidate> {
    // Dividing by the root of a kind's size makes distances those among all terms.
    let (mut sums, mut sizes) =
        (vec![0.0; pattern.kinds.len()], vec![0.0_f64; pattern.kinds.len()]);
    pattern.for_each_term(&vertices, |Triple { middle, ends: [a, b] }, kind| {
        sums[kind] += f64::from(point.value(a, middle, b));
        sizes[kind] += 1.0;
    });
    let scaled = |values: &[f64]| -> Vec<f64> {
        values.iter().zip(&sizes).map(|(value, size)| value / size.sqrt()).collect()
    };
    let normal = scaled(&separating_normal(&scaled(&sums), &params.nearest, |normal| {
        scaled(&pattern.cheapest(&scaled(normal)))
    })?);

    let largest = normal.iter().copied().fold(f64::MIN_POSITIVE, f64::max);
    let prices: Vec<_> =
        normal.iter().map(|a| (params.max_coefficient * a / largest).round().max(0.0)).collect();
    // All of these are integers far below 2⁵³, so the right-hand side is exact.
    let rhs = dot(&prices, &pattern.cheapest(&prices));
    let violation = (rhs - dot(&prices, &sums)) / params.max_coefficient;

    let used = pattern.kinds.iter().zip(&prices).filter(|(_, price)| **price > 0.0);
    let coefficients;
    (pattern.kinds, coefficients) = used.map(|(&kind, &price)| (kind, price as i32)).unzip();
    let shape = Shape::Computed(Arc::new(Computed { pattern, coefficients, rhs: rhs as i64 }));
    let score = (violation / vertices.len() as f64) as f32;
    (violation > params.min_violation)
        .then(|| Candidate { score, inequality: Inequality::new(shape, vertices) })
}

/// The hubs and all their leaves, or the nearer ones, in classes; and the terms of their edges.
fn subgraph(
    point: &Completion,
    hubs: [Vertex; 2],
    params: &Params,
    rng: &mut Rng,
) -> (Pattern, Vec<Vertex>) {
    let model = point.model();
    let joined = |v: Vertex| hubs.map(|hub| model.edge(hub, v).is_some());
    let leaves: Vec<_> = (0..model.n() as Vertex)
        .filter(|&v| !hubs.contains(&v) && joined(v).contains(&true))
        .collect();
    let distance = |leaf: Vertex| {
        let inside = |hub| {
            leaves.iter().filter(|&&v| v != leaf).map(|&v| point.value(hub, v, leaf)).sum::<f32>()
        };
        (inside(hubs[0]) + inside(hubs[1])) as u32
    };
    let mut nearest = leaves.clone();
    nearest.sort_by_cached_key(|&leaf| distance(leaf));
    let wanted =
        if rng.bool() { leaves.len() } else { rng.usize(params.min_common..=leaves.len()) };
    nearest.truncate(wanted.min(params.max_leaves));
    loop {
        let mut classes = hubs.map(|hub| vec![hub]).to_vec();
        for sides in [[true, true], [true, false], [false, true]] {
            classes.push(nearest.iter().copied().filter(|&leaf| joined(leaf) == sides).collect());
        }
        classes.retain(|class| !class.is_empty());
        let mut pattern = Pattern {
            sizes: classes.iter().map(|class| class.len() as u16).collect(),
            kinds: Vec::new(),
        };
        if pattern.states() > params.max_states {
            nearest.pop();
            continue;
        }
        let count = classes.len() as Vertex;
        for (hub, end) in (0..2).flat_map(|hub| (hub + 1..count).map(move |end| (hub, end))) {
            if joined(classes[end as usize][0])[hub as usize] {
                let middles = (0..count).filter(|&middle| {
                    middle != hub && (middle != end || pattern.sizes[end as usize] > 1)
                });
                pattern.kinds.extend(middles.map(|middle| Triple::new(hub, middle, end)));
            }
        }
        return (pattern, classes.concat());
    }
}
