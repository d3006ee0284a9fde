//! The triple to branch on.

use super::lagrangian::Lagrangian;
use crate::problem::{Triple, Vertex};

/// Either answer makes two vectors equal or opposite. That raises the bound most if they are far
/// from both, and if both are stiff. `None` if only one order is left.
///
/// Each counts as having `min_stiffness` times the mean at least. A vector between two orders of
/// the same cost has none, and an exact proof needs those apart.
pub fn choose(lagrangian: &Lagrangian, min_stiffness: f32) -> Option<Triple> {
    let Lagrangian { costs, layers, grams, .. } = lagrangian;
    let mean = layers.radial.iter().map(|it| it.abs()).sum::<f32>() / layers.radial.len() as f32;
    let stiffness = |vector: usize| layers.radial[vector].abs().max(min_stiffness * mean);
    let candidates = (0..costs.n).flat_map(|j| costs.pairs(j).map(move |[i, k]| [i, j, k]));
    let scored = candidates.filter_map(|[i, j, k]| {
        let [a, b] = [i, k].map(|end| layers.pairs.layer(j)[end].vector as usize);
        let compliance = stiffness(a).recip() + stiffness(b).recip();
        let score = (1.0 - grams[j].get(i, k).abs()).max(1e-4) / compliance;
        (a != b).then_some((score, Triple::new(i as Vertex, j as Vertex, k as Vertex)))
    });
    scored.max_by(|a, b| a.0.total_cmp(&b.0)).map(|best| best.1)
}
