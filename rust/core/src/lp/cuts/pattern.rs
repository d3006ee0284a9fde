//! Inequalities that treat the vertices of a *class* alike.
//!
//! Only the number of placed vertices in each class then matters, so dynamic programming finds
//! the least value on dozens of vertices, where subsets would end at twenty.

use crate::problem::{Triple, Vertex};

/// Classes of the given sizes, and the kinds of terms: triples of classes.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Pattern {
    pub sizes: Vec<u16>,
    /// The two ends of a kind are in different classes.
    pub kinds: Vec<Triple>,
}

/// A coefficient for each kind of a pattern, and the least value of the terms.
#[derive(Debug, PartialEq, Eq, Hash)]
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
        let program = Program::new(self, prices);
        let best = program.least_sums();
        let (mut counts, mut placed) = (vec![0.0; self.kinds.len()], self.sizes.clone());
        let mut state = best.len() - 1;
        while state > 0 {
            let sum =
                |last: usize| best[state - program.strides[last]] + program.price(last, &placed);
            let begun = (0..placed.len()).filter(|&class| placed[class] > 0);
            let last = begun.min_by(|&a, &b| sum(a).total_cmp(&sum(b))).expect("a class");
            program.by_middle[last].iter().for_each(|&at| counts[at] += self.holding(at, &placed));
            placed[last] -= 1;
            state -= program.strides[last];
        }
        counts
    }

    /// The terms of a kind that hold for a middle vertex which is the last of those `placed`.
    #[inline]
    fn holding(&self, kind: usize, placed: &[u16]) -> f64 {
        let Triple { middle, ends: [a, b] } = self.kinds[kind];
        let left = |class: Vertex| i32::from(placed[class as usize]) - i32::from(class == middle);
        let right = |class: Vertex| {
            i32::from(self.sizes[class as usize]) - i32::from(placed[class as usize])
        };
        (left(a) * right(b) + right(a) * left(b)).into()
    }
}

/// The dynamic program. A state counts the placed vertices of each class, and the states that
/// differ only in the largest class form a *line*, along which each price is linear.
struct Program<'a> {
    pattern: &'a Pattern,
    prices: &'a [f64],
    /// The kinds, by the class of their middle.
    by_middle: Vec<Vec<usize>>,
    /// The classes, largest first.
    ranking: Vec<usize>,
    strides: Vec<usize>,
}

impl<'a> Program<'a> {
    fn new(pattern: &'a Pattern, prices: &'a [f64]) -> Self {
        let Pattern { sizes, kinds } = pattern;
        let mut ranking: Vec<usize> = (0..sizes.len()).collect();
        ranking.sort_by_key(|&class| std::cmp::Reverse(sizes[class]));
        let (mut strides, mut stride) = (vec![0; sizes.len()], 1);
        for &class in &ranking {
            strides[class] = stride;
            stride *= usize::from(sizes[class]) + 1;
        }
        let with_middle =
            |class| (0..kinds.len()).filter(|&at| kinds[at].middle as usize == class).collect();
        let by_middle = (0..sizes.len()).map(with_middle).collect();
        Self { pattern, prices, by_middle, ranking, strides }
    }

    /// What the last of the vertices `placed` adds, if it is of the class `last`.
    fn price(&self, last: usize, placed: &[u16]) -> f64 {
        let priced = |&at: &usize| self.prices[at] * self.pattern.holding(at, placed);
        self.by_middle[last].iter().map(priced).sum()
    }

    fn least_sums(&self) -> Vec<f64> {
        let (sizes, (&along, across)) =
            (&self.pattern.sizes, self.ranking.split_first().expect("a class"));
        let length = usize::from(sizes[along]) + 1;
        let mut best = vec![f64::INFINITY; self.pattern.states()];
        best[0] = 0.0;
        let mut placed = vec![0; sizes.len()];
        let steps: Vec<f64> = (0..length).map(|step| step as f64).collect();
        for start in (0..best.len()).step_by(length) {
            if start > 0 {
                for &class in across {
                    placed[class] = (placed[class] + 1) % (sizes[class] + 1);
                    if placed[class] > 0 {
                        break;
                    }
                }
            }
            let (earlier, line) = best[..start + length].split_at_mut(start);
            for &last in across {
                if placed[last] > 0 {
                    let [first, slope] = self.line_price(last, along, &mut placed);
                    let before = &earlier[start - self.strides[last]..];
                    for ((sum, before), step) in line.iter_mut().zip(before).zip(&steps) {
                        let through = before + (first + slope * step);
                        *sum = if through < *sum { through } else { *sum };
                    }
                }
            }
            let [first, slope] = self.line_price(along, along, &mut placed);
            for at in 1..length {
                let through = line[at - 1] + (first + slope * steps[at]);
                line[at] = if through < line[at] { through } else { line[at] };
            }
        }
        best
    }

    /// The price at the start of a line, and its rise with each step.
    fn line_price(&self, last: usize, along: usize, placed: &mut [u16]) -> [f64; 2] {
        placed[along] = 1;
        let second = self.price(last, placed);
        placed[along] = 0;
        let first = self.price(last, placed);
        [first, second - first]
    }
}
