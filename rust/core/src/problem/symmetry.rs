//! Automorphisms of a weighted, coloured graph, by individualisation and refinement.
//!
//! Colours are hashes, and every permutation is checked before it is returned. A collision or
//! an exhausted budget can therefore lose symmetries, but never invent one.

use rustc_hash::FxHashMap;

use crate::Graph;
use crate::problem::Vertex;

/// An automorphism, as the image of each vertex.
pub type Permutation = Vec<Vertex>;

/// The most half-edges that refinement may visit in all, which takes about a tenth of a second.
const MAX_VISITS: usize = 20_000_000;

type Colours = Vec<u64>;

/// Generators of the group that keeps the edges, the weights, the lengths and the `colours`.
pub fn automorphisms(graph: &Graph, mut colours: Vec<u64>) -> Vec<Permutation> {
    for (colour, length) in colours.iter_mut().zip(graph.lengths()) {
        *colour ^= mix(length as u64) ^ mix(1);
    }
    let mut finder = Finder { graph, levels: Vec::new(), spent: 0 };
    let mut colours = finder.refine(colours);
    // Individualise vertices until all differ. Other choices are compared with these.
    while let Some(vertex) = first_of_largest_class(&colours) {
        let next = finder.individualise(&colours, vertex);
        finder.levels.push(Level { before: colours, vertex, after: next.clone() });
        colours = next;
        if finder.spent > MAX_VISITS {
            return Vec::new();
        }
    }

    let mut orbit: Vec<usize> = (0..graph.n()).collect();
    let mut generators = Vec::new();
    for depth in (0..finder.levels.len()).rev() {
        let Level { before, vertex, .. } = finder.levels[depth].clone();
        for image in (0..graph.n()).filter(|&v| before[v] == before[vertex]) {
            if orbit[image] != orbit[vertex]
                && let Some(generator) = finder.extend(depth, &before, image)
            {
                for (v, &image) in
                    generator.iter().enumerate().filter(|&(v, &image)| v != image as usize)
                {
                    let (kept, merged) = (orbit[v], orbit[image as usize]);
                    orbit
                        .iter_mut()
                        .filter(|label| **label == merged)
                        .for_each(|label| *label = kept);
                }
                generators.push(generator);
            }
        }
    }
    generators
}

#[derive(Clone)]
struct Level {
    before: Colours,
    vertex: usize,
    after: Colours,
}

struct Finder<'a> {
    graph: &'a Graph,
    levels: Vec<Level>,
    spent: usize,
}

impl Finder<'_> {
    /// An automorphism that takes the colours before level `depth` to `colours`, and that
    /// level's vertex to `image`.
    fn extend(&mut self, depth: usize, colours: &Colours, image: usize) -> Option<Permutation> {
        if self.spent > MAX_VISITS {
            return None;
        }
        let colours = self.individualise(colours, image);
        let guess = matching(&self.levels[depth].after, &colours)?;
        if self.keeps_everything(&guess) {
            return Some(guess);
        }
        let next = self.levels.get(depth + 1)?;
        let class = next.before[next.vertex];
        (0..self.graph.n())
            .filter(|&v| colours[v] == class)
            .find_map(|v| self.extend(depth + 1, &colours, v))
    }

    fn individualise(&mut self, colours: &Colours, vertex: usize) -> Colours {
        let mut colours = colours.clone();
        colours[vertex] = mix(!colours[vertex]);
        self.refine(colours)
    }

    /// Mixes each colour with those of the neighbours until no class splits.
    fn refine(&mut self, mut colours: Colours) -> Colours {
        let mut classes = 0;
        loop {
            let recolour = |v| {
                let seen = self
                    .graph
                    .half_edges(v)
                    .iter()
                    .map(|half| mix(colours[half.head as usize] ^ mix(half.weight as u64)));
                mix(seen.fold(colours[v], u64::wrapping_add))
            };
            colours = (0..colours.len()).map(recolour).collect();
            self.spent += 2 * self.graph.m() + 4 * self.graph.n();
            let count = class_sizes(&colours).len();
            if count <= std::mem::replace(&mut classes, count) {
                return colours;
            }
        }
    }

    fn keeps_everything(&self, map: &Permutation) -> bool {
        let colours = &self.levels[0].before;
        let half_edges = |v: usize, rename: &dyn Fn(u32) -> u32| {
            let mut half_edges: Vec<_> = self
                .graph
                .half_edges(v)
                .iter()
                .map(|half| (rename(half.head), half.weight))
                .collect();
            half_edges.sort_unstable();
            half_edges
        };
        // An edge between two fixed vertices needs no look.
        map.iter().map(|&image| image as usize).enumerate().filter(|(v, image)| v != image).all(
            |(v, image)| {
                colours[v] == colours[image]
                    && self.graph.length(v) == self.graph.length(image)
                    && half_edges(v, &|u| map[u as usize].into()) == half_edges(image, &|u| u)
            },
        )
    }
}

/// A permutation that takes one colouring to the other and moves as few vertices as it can.
fn matching(from: &Colours, to: &Colours) -> Option<Permutation> {
    let moved = |colours: &Colours| {
        let mut moved: Vec<_> =
            (0..from.len()).filter(|&v| from[v] != to[v]).map(|v| (colours[v], v)).collect();
        moved.sort_unstable();
        moved
    };
    let mut map: Permutation = (0..from.len() as Vertex).collect();
    for ((colour, v), (image_colour, image)) in moved(from).into_iter().zip(moved(to)) {
        map[v] = (colour == image_colour).then_some(image as Vertex)?;
    }
    Some(map)
}

fn class_sizes(colours: &Colours) -> FxHashMap<u64, usize> {
    let mut sizes = FxHashMap::default();
    colours.iter().for_each(|&colour| *sizes.entry(colour).or_default() += 1);
    sizes
}

fn first_of_largest_class(colours: &Colours) -> Option<usize> {
    let sizes = class_sizes(colours);
    (0..colours.len()).rev().filter(|&v| sizes[&colours[v]] > 1).max_by_key(|&v| sizes[&colours[v]])
}

/// A bijection that scatters its input's bits.
pub fn mix(value: u64) -> u64 {
    let product = (value ^ value >> 31).wrapping_add(1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    (product ^ product >> 29).wrapping_mul(0xd6e8_feb8_6659_fd93).rotate_left(32)
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;
    use crate::testing::{all_orders, random_layout};

    fn group_order(generators: &[Permutation], n: usize) -> usize {
        let mut open = vec![(0..n as Vertex).collect::<Permutation>()];
        let mut group = BTreeSet::from([open[0].clone()]);
        while let Some(element) = open.pop() {
            let products = generators
                .iter()
                .map(|map| element.iter().map(|&v| map[v as usize]).collect::<Permutation>());
            open.extend(products.filter(|product| group.insert(product.clone())));
        }
        group.len()
    }

    #[test]
    fn the_group_matches_brute_force() {
        let mut rng = fastrand::Rng::with_seed(13);
        for _ in 0..200 {
            let graph = random_layout(rng.usize(2..8), &mut rng);
            let colours: Vec<u64> = (0..graph.n()).map(|_| u64::from(rng.u8(..8) == 0)).collect();
            let image = |map: &Vec<u32>| {
                let edges =
                    graph.edges().iter().map(|edge| BTreeSet::from(edge.map(|v| map[v as usize])));
                let marks = colours.iter().zip(graph.lengths());
                let colours: BTreeSet<_> = map.iter().copied().zip(marks).collect();
                (edges.zip(graph.weights()).collect::<BTreeSet<_>>(), colours)
            };
            let itself = image(&(0..graph.n() as u32).collect());
            let count = all_orders(graph.n()).iter().filter(|map| image(map) == itself).count();
            assert_eq!(group_order(&automorphisms(&graph, colours.clone()), graph.n()), count);
        }
    }

    #[test]
    fn the_four_dimensional_cube_has_384_symmetries() {
        let edges: Vec<_> = (0..16)
            .flat_map(|v| (0..4).map(move |bit| [v, v ^ 1 << bit]))
            .filter(|[u, v]| u < v)
            .collect();
        let cube = Graph::new(16, edges, vec![1; 32]);
        assert_eq!(group_order(&automorphisms(&cube, vec![0; 16]), 16), 384);
    }
}
