//! The two forms in which a graph keeps its weights: lists of edges, and a matrix.

/// One end of an edge, seen from the other.
#[derive(Clone, Copy, Debug, Default)]
pub struct HalfEdge {
    pub head: u32,
    pub edge: u32,
    pub weight: i64,
}

/// The edges, and the half edges of each vertex: 48 bytes an edge.
#[derive(Debug)]
pub struct Lists {
    pub edges: Vec<[u32; 2]>,
    pub weights: Vec<i64>,
    offsets: Vec<usize>,
    half_edges: Vec<HalfEdge>,
}

impl Lists {
    pub fn new(n: usize, edges: Vec<[u32; 2]>, weights: Vec<i64>) -> Self {
        assert_eq!(edges.len(), weights.len());
        let mut offsets = vec![0; n + 1];
        for &v in edges.as_flattened() {
            offsets[v as usize + 1] += 1;
        }
        for v in 0..n {
            offsets[v + 1] += offsets[v];
        }
        let mut next = offsets.clone();
        let mut half_edges = vec![HalfEdge::default(); 2 * edges.len()];
        for (edge, (&[u, v], &weight)) in (0..).zip(edges.iter().zip(&weights)) {
            for (tail, head) in [(u, v), (v, u)] {
                half_edges[next[tail as usize]] = HalfEdge { head, edge, weight };
                next[tail as usize] += 1;
            }
        }
        Self { edges, weights, offsets, half_edges }
    }

    #[inline]
    pub fn half_edges(&self, v: usize) -> &[HalfEdge] {
        &self.half_edges[self.offsets[v]..self.offsets[v + 1]]
    }
}

/// The weight between any two vertices, or 0 if they share no edge: 16 bytes a pair.
#[derive(Debug)]
pub struct WeightMatrix {
    n: usize,
    /// Row after row. The matrix is symmetric, with a diagonal of zeros.
    entries: Vec<i64>,
    degrees: Vec<usize>,
}

impl WeightMatrix {
    /// The matrix for which `fill(u, above)` writes the weights from `u` to the vertices `u + 1..n`
    /// over zeros. It is called for each vertex in turn.
    pub fn new(n: usize, mut fill: impl FnMut(usize, &mut [i64])) -> Self {
        // The upper triangle is mirrored in strips of this many rows, which stay in the cache.
        const STRIP: usize = 16;
        let mut entries = vec![0; n * n];
        let mut degrees = Vec::with_capacity(n);
        for first in (0..n).step_by(STRIP) {
            let strip = first..n.min(first + STRIP);
            for u in strip.clone() {
                fill(u, &mut entries[u * n + u + 1..(u + 1) * n]);
            }
            for u in 0..strip.end {
                for v in first.max(u + 1)..strip.end {
                    entries[v * n + u] = entries[u * n + v];
                }
            }
            let rows = entries[first * n..strip.end * n].chunks(n);
            degrees.extend(rows.map(|row| row.iter().filter(|&&weight| weight != 0).count()));
        }
        Self { n, entries, degrees }
    }

    /// The weights from `v` to all vertices.
    #[inline]
    pub fn row(&self, v: usize) -> &[i64] {
        &self.entries[v * self.n..(v + 1) * self.n]
    }

    /// The weights from `v` to the vertices `v + 1..n`.
    #[inline]
    pub fn above(&self, v: usize) -> &[i64] {
        &self.row(v)[v + 1..]
    }

    pub fn degree(&self, v: usize) -> usize {
        self.degrees[v]
    }
}
