//! A point of the model, extended to all triples of the complete graph.

use bytemuck::{cast_slice, cast_slice_mut};

use super::elimination::{Block, Elimination, LANES};
use super::network::{NO_EDGE, Network};
use super::{Length, ONE};
use crate::lp::model::{Model, Subproblem};
use crate::problem::{Triple, Vertex};
use crate::{Stop, team};

/// The least length of a link. Since it is positive, distances fall strictly along a path, which
/// lets the path be read back without a table of predecessors, and ties go to the path with fewer
/// edges.
const MIN_LENGTH: Length = 1;

pub struct Completion {
    pub subproblem: Subproblem,
    network: Network,
    elimination: Elimination,
    /// For each layer, the slots that are fixed to zero.
    zero_slots: Vec<Vec<usize>>,
    /// For each layer, the length of each slot.
    lengths: Vec<Length>,
    /// For each layer, a matrix with rows of `stride` lengths.
    distances: Vec<Block>,
    stride: usize,
}

impl Completion {
    pub fn new(subproblem: Subproblem) -> Self {
        let network = Network::new(&subproblem);
        let orbits = &subproblem.orbits;
        let (n, layers) = (network.n(), orbits.representatives().len());
        let mut zero_slots = vec![Vec::new(); layers];
        for triple in
            subproblem.region.zeros().filter(|triple| orbits.is_representative(triple.middle))
        {
            let [a, b] = triple.ends;
            zero_slots[orbits.layer(triple.middle)]
                .extend([network.slot(a, b), network.slot(b, a)]);
        }
        Self {
            elimination: Elimination::new(&network),
            zero_slots,
            lengths: vec![ONE; layers * network.heads.len()],
            distances: Vec::new(),
            stride: n.next_multiple_of(LANES),
            network,
            subproblem,
        }
    }

    /// Turns to another subproblem of the same model, and keeps the large buffer.
    pub fn reset(&mut self, subproblem: Subproblem) {
        let distances = std::mem::take(&mut self.distances);
        *self = Self { distances, ..Self::new(subproblem) };
    }

    pub fn model(&self) -> &Model {
        &self.subproblem.model
    }

    /// Recomputes the distances from the `value` of each variable. They are meaningless before
    /// the first call, and if `stop` falls due.
    pub fn update(&mut self, value: impl Fn(usize) -> f32 + Sync, stop: &Stop) {
        let (network, stride, orbits) = (&self.network, self.stride, &self.subproblem.orbits);
        let m = self.subproblem.model.graph().m() as u32;
        let matrix_blocks = network.n() * stride / LANES;
        let blocks = orbits.representatives().len() * matrix_blocks;
        if self.distances.len() < blocks {
            self.distances = Vec::new();
            self.distances = bytemuck::zeroed_vec(blocks);
        }
        let buffers = (self.distances.chunks_mut(matrix_blocks))
            .zip(self.lengths.chunks_mut(network.heads.len()));
        let layers = buffers.zip(orbits.representatives().iter().zip(&self.zero_slots));
        team::for_each(layers, |((matrix, lengths), (&middle, zero_slots))| {
            if stop.is_due() {
                return;
            }
            let edge_length = |edge| {
                let x = value(orbits.variable(u32::from(middle) * m + edge) as usize);
                ((x * f32::from(ONE)) as Length).max(MIN_LENGTH)
            };
            let by_edge: Vec<Length> = (0..m).map(edge_length).collect();
            for (length, &edge) in lengths.iter_mut().zip(&network.edges) {
                *length = if edge == NO_EDGE { ONE } else { by_edge[edge as usize] };
            }
            for &slot in zero_slots {
                lengths[slot] = MIN_LENGTH;
            }
            for slot in network.slots(middle as usize) {
                lengths[slot] = ONE;
                lengths[network.slot(network.heads[slot], middle)] = ONE;
            }
            for (v, row) in cast_slice_mut::<_, Length>(matrix).chunks_mut(stride).enumerate() {
                row.fill(ONE);
                row[v] = 0;
                for slot in network.slots(v) {
                    row[network.heads[slot] as usize] = lengths[slot];
                }
            }
            self.elimination.close(matrix);
        });
    }

    /// The work of one [`Self::update`].
    pub fn work(&self) -> u64 {
        let per_layer = self.stride * (self.elimination.fill() + self.network.n()) / 6;
        (self.zero_slots.len() * per_layer + 4 * self.lengths.len()) as u64
    }

    /// The distances from `source` in the layer of a representative.
    #[inline]
    pub fn row(&self, layer: usize, source: Vertex) -> &[Length] {
        let n = self.network.n();
        &cast_slice(&self.distances)[(layer * n + source as usize) * self.stride..][..n]
    }

    #[inline]
    pub fn distance(&self, triple: Triple) -> Length {
        let orbits = &self.subproblem.orbits;
        let [a, b] = orbits.inward_ends(triple);
        self.row(orbits.layer(triple.middle), a)[b as usize]
    }

    /// The distance as a number from 0 to 1.
    #[inline]
    pub fn value(&self, a: Vertex, middle: Vertex, b: Vertex) -> f32 {
        f32::from(self.distance(Triple::new(a, middle, b))) * (1.0 / f32::from(ONE))
    }

    /// The length of the edge between the triple's ends, which the distance may undercut.
    pub fn edge_length(&self, triple: Triple) -> Length {
        let orbits = &self.subproblem.orbits;
        let [a, b] = orbits.inward_ends(triple);
        let slot = orbits.layer(triple.middle) * self.network.heads.len() + self.network.slot(a, b);
        self.lengths[slot]
    }

    /// Walks a shortest path between the triple's ends, and reports each vertex reached with
    /// the variable of the edge taken. Reports nothing if the distance is 1 or more.
    #[inline]
    pub fn trace(&self, triple: Triple, mut visit: impl FnMut(Vertex, Option<u32>)) {
        let (network, orbits) = (&self.network, &self.subproblem.orbits);
        let layer = orbits.layer(triple.middle);
        let [mut at, end] = orbits.inward_ends(triple);
        let to_end = self.row(layer, end);
        let lengths = &self.lengths[layer * network.heads.len()..][..network.heads.len()];
        let first_column =
            u32::from(orbits.representatives()[layer]) * self.model().graph().m() as u32;
        let outward =
            (!orbits.is_representative(triple.middle)).then(|| orbits.outward(triple.middle));
        let mut remaining = to_end[at as usize];
        while remaining != 0 && remaining != ONE {
            let slots = network.slots(at as usize);
            let mut links = network.heads[slots.clone()].iter().zip(&lengths[slots.clone()]);
            let on_path = links.position(|(&head, &length)| {
                u32::from(length) + u32::from(to_end[head as usize]) == u32::from(remaining)
            });
            let slot = slots.start + on_path.expect("distances are exact");
            at = network.heads[slot];
            remaining -= lengths[slot];
            let edge = network.edges[slot];
            let variable = (edge != NO_EDGE).then(|| orbits.variable(first_column + edge));
            visit(outward.map_or(at, |map| map[at as usize]), variable);
        }
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use super::*;
    use crate::testing::random_graph;

    #[test]
    fn distances_match_floyd_warshall() {
        let mut rng = fastrand::Rng::with_seed(7);
        for _ in 0..20 {
            let model = Arc::new(Model::new(random_graph(rng.usize(3..40), &mut rng)));
            let n = model.n() as Vertex;
            let x: Vec<f32> = (0..model.columns()).map(|_| rng.f32().powi(2)).collect();
            let mut completion = Completion::new(Subproblem::whole(model.clone()));
            completion.update(|column| x[column], &Stop::never());

            let middle = rng.u16(..n);
            let others = || (0..n).filter(|&v| v != middle);
            let pairs = || others().flat_map(|a| others().map(move |b| (a, b)));
            let mut exact = vec![vec![1_f32; n as usize]; n as usize];
            for (a, b) in pairs() {
                if let Some(column) = model.column(Triple::new(a, middle, b)) {
                    exact[a as usize][b as usize] = x[column as usize];
                }
            }
            for via in others().map(usize::from) {
                for (a, b) in pairs().map(|(a, b)| (a as usize, b as usize)) {
                    exact[a][b] = exact[a][b].min(exact[a][via] + exact[via][b]);
                }
            }
            for (a, b) in pairs().filter(|(a, b)| a != b) {
                let exact = exact[a as usize][b as usize];
                assert!((completion.value(a, middle, b) - exact).abs() < 1e-3);
                let (mut at, mut length) = (a, 0.0);
                completion.trace(Triple::new(a, middle, b), |next, variable| {
                    assert_eq!(variable, model.column(Triple::new(at, middle, next)));
                    (at, length) = (next, length + x[variable.unwrap() as usize]);
                });
                assert!(if at == b { (length - exact).abs() < 1e-3 } else { exact > 0.999 });
            }
        }
    }
}
