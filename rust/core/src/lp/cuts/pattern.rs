//! Inequalities that treat the vertices of a *class* alike.
//!
//! Only the number of placed vertices in each class then matters, so dynamic programming finds
//! the least value on dozens of vertices, where subsets would end at twenty.

use serde::{Deserialize, Serialize};

use crate::problem::{Triple, Vertex};

/// Classes of the given sizes, and the kinds of terms: triples of classes.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Pattern {
    pub sizes: Vec<u16>,
    /// The two ends of a kind are in different classes.
    pub kinds: Vec<Triple>,
}

/// A coefficient for each kind of a pattern, and the least value of the terms.
#[derive(Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Computed {
    pub pattern: Pattern,
    pub coefficients: Vec<i32>,
    pub rhs: i64,
}

impl Pattern {
    pub fn states(&self) -> usize {
        self.sizes.iter().map(|&size| size as usize + 1).product()
    }

    /// Reports each term with the index of its kind. `vertices` lists class after class.
    pub fn for_each_term(&self, vertices: &[Vertex], mut term: impl FnMut(Triple, usize)) {
        let mut rest = vertices;
        let classes: Vec<_> = self
            .sizes
            .iter()
            .map(|&size| rest.split_off(..size as usize).expect("a class"))
            .collect();
        for (index, kind) in self.kinds.iter().enumerate() {
            for &a in classes[kind.ends[0] as usize] {
                for &b in classes[kind.ends[1] as usize] {
                    for &middle in
                        classes[kind.middle as usize].iter().filter(|&&v| v != a && v != b)
                    {
                        term(Triple::new(a, middle, b), index);
                    }
                }
            }
        }
    }

    /// How many terms of each kind hold in an order for which their priced sum is least.
    pub fn cheapest(&self, prices: &[f64]) -> Vec<f64> {
        let classes = self.sizes.len();
        let strides: Vec<usize> = (0..classes)
            .map(|class| self.sizes[..class].iter().map(|&size| size as usize + 1).product())
            .collect();
        let kinds_with_middle = |class| {
            (0..self.kinds.len()).filter(|&at| self.kinds[at].middle as usize == class).collect()
        };
        let by_middle: Vec<Vec<usize>> = (0..classes).map(kinds_with_middle).collect();

        // For each state, the least sum and the class placed last.
        let mut best = vec![(0.0, 0); self.states()];
        let mut placed = vec![0; classes];
        for state in 1..best.len() {
            let rising =
                (0..classes).find(|&class| placed[class] < self.sizes[class]).expect("a state");
            placed[..rising].fill(0);
            placed[rising] += 1;
            best[state] = (f64::INFINITY, 0);
            for last in (0..classes).filter(|&class| placed[class] > 0) {
                let price: f64 =
                    by_middle[last].iter().map(|&at| prices[at] * self.holding(at, &placed)).sum();
                let value = best[state - strides[last]].0 + price;
                if value < best[state].0 {
                    best[state] = (value, last);
                }
            }
        }

        let mut counts = vec![0.0; self.kinds.len()];
        let mut state = best.len() - 1;
        while state > 0 {
            let last = best[state].1;
            by_middle[last].iter().for_each(|&at| counts[at] += self.holding(at, &placed));
            placed[last] -= 1;
            state -= strides[last];
        }
        counts
    }

    /// The terms of a kind that hold for a middle vertex which is the last of those `placed`.
    #[inline]
    fn holding(&self, kind: usize, placed: &[u16]) -> f64 {
        let Triple { middle, ends: [a, b] } = self.kinds[kind];
        let left = |class: Vertex| u32::from(placed[class as usize]) - u32::from(class == middle);
        let right = |class: Vertex| u32::from(self.sizes[class as usize] - placed[class as usize]);
        (left(a) * right(b) + right(a) * left(b)).into()
    }
}
