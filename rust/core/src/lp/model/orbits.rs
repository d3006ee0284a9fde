//! The orbits of vertices and columns under a group of automorphisms.
//!
//! The relaxation has an optimum that is constant on each orbit of columns, so it needs one
//! variable an orbit, and shortest paths in one layer for each orbit of vertices.

use super::Model;
use crate::problem::{Permutation, Triple, Vertex};

pub struct Orbits {
    generators: Vec<Permutation>,
    /// The least vertex of each orbit, ascending.
    representatives: Vec<Vertex>,
    layer: Vec<usize>,
    /// For each vertex, an automorphism that takes it to its representative, and the inverse.
    inward: Vec<Permutation>,
    outward: Vec<Permutation>,
    /// The orbit of each column. Orbits are numbered by their first column.
    variable: Vec<u32>,
    variables: usize,
}

impl Orbits {
    pub fn new(model: &Model, generators: Vec<Permutation>) -> Self {
        let n = model.n();
        let mut representatives = Vec::new();
        let mut layer = vec![usize::MAX; n];
        let mut outward = vec![Permutation::new(); n];
        for root in 0..n {
            if layer[root] != usize::MAX {
                continue;
            }
            layer[root] = representatives.len();
            representatives.push(root as Vertex);
            outward[root] = (0..n as Vertex).collect();
            let mut open = vec![root];
            while let Some(v) = open.pop() {
                for generator in &generators {
                    let image = generator[v] as usize;
                    if layer[image] == usize::MAX {
                        layer[image] = layer[root];
                        outward[image] =
                            outward[v].iter().map(|&u| generator[u as usize]).collect();
                        open.push(image);
                    }
                }
            }
        }
        let inward = outward.iter().map(|map| invert(map)).collect();
        let (variable, variables) = column_orbits(model, &generators);
        Self { generators, representatives, layer, inward, outward, variable, variables }
    }

    pub fn generators(&self) -> &[Permutation] {
        &self.generators
    }

    pub fn representatives(&self) -> &[Vertex] {
        &self.representatives
    }

    /// The index of the vertex's orbit.
    pub fn layer(&self, v: Vertex) -> usize {
        self.layer[v as usize]
    }

    pub fn is_representative(&self, v: Vertex) -> bool {
        self.representatives[self.layer(v)] == v
    }

    /// An automorphism that takes `v` to its representative.
    pub fn inward(&self, v: Vertex) -> &[Vertex] {
        &self.inward[v as usize]
    }

    /// The inverse of [`Self::inward`].
    pub fn outward(&self, v: Vertex) -> &[Vertex] {
        &self.outward[v as usize]
    }

    /// The ends of the triple's image in the layer of the representative.
    #[inline]
    pub fn inward_ends(&self, triple: Triple) -> [Vertex; 2] {
        if self.generators.is_empty() {
            return triple.ends;
        }
        let inward = self.inward(triple.middle);
        [inward[triple.ends[0] as usize], inward[triple.ends[1] as usize]]
    }

    #[inline]
    pub fn variable(&self, column: u32) -> u32 {
        if self.generators.is_empty() { column } else { self.variable[column as usize] }
    }

    pub fn variables(&self) -> usize {
        self.variables
    }
}

fn invert(map: &[Vertex]) -> Permutation {
    let mut inverse = vec![0; map.len()];
    for (v, &image) in (0..).zip(map) {
        inverse[image as usize] = v;
    }
    inverse
}

fn column_orbits(model: &Model, generators: &[Permutation]) -> (Vec<u32>, usize) {
    if generators.is_empty() {
        return (Vec::new(), model.columns());
    }
    let m = model.graph().m();
    let edge_images = |generator: &Permutation| -> Vec<usize> {
        let image = |&[a, b]: &[u32; 2]| model.edge(generator[a as usize], generator[b as usize]);
        let edges = model.graph().edges().iter();
        edges.map(|edge| image(edge).expect("automorphisms keep edges") as usize).collect()
    };
    let edge_maps: Vec<_> = generators.iter().map(edge_images).collect();
    let mut orbit = vec![u32::MAX; model.columns()];
    let mut count = 0;
    let mut open = Vec::new();
    for first in 0..orbit.len() {
        if orbit[first] != u32::MAX {
            continue;
        }
        orbit[first] = count;
        open.push((first / m, first % m));
        while let Some((middle, edge)) = open.pop() {
            for (vertex_map, edge_map) in generators.iter().zip(&edge_maps) {
                let image = (vertex_map[middle] as usize, edge_map[edge]);
                if std::mem::replace(&mut orbit[image.0 * m + image.1], count) == u32::MAX {
                    open.push(image);
                }
            }
        }
        count += 1;
    }
    (orbit, count as usize)
}
