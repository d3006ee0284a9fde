//! The best of two orders, stretch by stretch.
//!
//! Where both have the same vertices to the left of a place, the costs on its two sides are
//! independent. Annealing seldom gets all stretches of a long order right at once, and need not.

use super::line::Line;
use super::matrix::Matrix;
use crate::problem::inverse;

/// The order that takes each stretch from the cheaper of `first` and `second`, if it is cheaper than
/// both. `second` is mirrored if that brings it closer to `first`. Adds to the `work` spent.
pub fn splice(matrix: &Matrix, first: &[u32], second: &[u32], work: &mut u64) -> Option<Vec<u32>> {
    let (position, mut second) = (inverse(first), second.to_vec());
    let left_half = &second[..second.len() / 2];
    let strays = left_half.iter().filter(|&&v| position[v as usize] as usize >= left_half.len());
    if 2 * strays.count() > left_half.len() {
        second.reverse();
    }
    let lines = [first, &second].map(|order| Line::new(matrix, order));
    *work += lines[0].work + lines[1].work;

    let (mut spliced, mut has_won) = (Vec::with_capacity(first.len()), [false; 2]);
    let (mut excess, mut farthest) = (0, 0);
    for (place, ((_, own), (v, other))) in lines[0].shares().zip(lines[1].shares()).enumerate() {
        excess += own - other;
        farthest = farthest.max(position[v as usize] as usize);
        if farthest == place {
            let winner = usize::from(excess > 0);
            has_won[winner] |= excess != 0;
            spliced.extend_from_slice(&[first, &second][winner][spliced.len()..=place]);
            excess = 0;
        }
    }
    (has_won == [true; 2]).then_some(spliced)
}
