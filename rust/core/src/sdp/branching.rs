//! The choice of the triple to branch on.

use super::lagrangian::Lagrangian;
use crate::problem::{Triple, Vertex};

/// The triple whose branches promise the highest bounds, or `None` if only one order is left. Each
/// branch makes two vectors equal or opposite. That raises the bound most if the vectors are far
/// from being either, and if both are stiff: the gradient has a large part along them.
///
/// Each vector counts as having at least `min_stiffness` times the mean stiffness. A vector that
/// decides between two orders of the same cost has no stiffness, yet an exact proof needs those
/// orders in separate regions.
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
