//! The least value of any linear form in the betweenness variables of a few vertices.

use crate::bits::members;
use crate::problem::Triple;

/// The minimum of `Σ coefficient · x[triple]` over all orders of the vertices `0..n`.
///
/// Placing a vertex right after a set puts it between the pairs with one end in that set.
pub fn min_value(n: usize, terms: &[(Triple, i64)]) -> i64 {
    let mut by_middle = vec![Vec::new(); n];
    for &(triple, coefficient) in terms {
        let [a, b] = triple.ends;
        by_middle[triple.middle as usize].push((1_usize << a | 1 << b, coefficient));
    }
    let mut best = vec![0; 1 << n];
    for set in 1..best.len() {
        let ending_in = |v: usize| {
            let split = by_middle[v].iter().filter(|(ends, _)| (ends & set).count_ones() == 1);
            best[set ^ 1 << v] + split.map(|(_, coefficient)| coefficient).sum::<i64>()
        };
        best[set] = members(set).map(ending_in).fold(i64::MAX, i64::min);
    }
    best[best.len() - 1]
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{all_orders, random_order};

    #[test]
    fn matches_brute_force() {
        let mut rng = fastrand::Rng::with_seed(4);
        for _ in 0..100 {
            let n = rng.usize(3..7);
            let random_term = |_| {
                let v = random_order(n, &mut rng);
                (Triple::new(v[0] as u16, v[1] as u16, v[2] as u16), rng.i64(-3..6))
            };
            let terms: Vec<_> = (0..20).map(random_term).collect();
            let value = |position: &Vec<u32>| {
                terms.iter().filter(|(triple, _)| triple.holds(position)).map(|term| term.1).sum()
            };
            assert_eq!(Some(min_value(n, &terms)), all_orders(n).iter().map(value).min());
        }
    }
}
