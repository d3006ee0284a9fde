//! Ranking thousands of floats, several times faster than by comparisons.

const DIGIT_BITS: u32 = 11;

/// Fewer values than this are sorted by comparisons, which takes less time than clearing the
/// counts.
const MIN_VALUES: usize = 400;

/// The indices of `values`, largest value first.
pub fn descending(values: impl Iterator<Item = f32>) -> impl Iterator<Item = usize> {
    // Floats sort as their bits do, once those of the negative ones are turned round.
    let bits = |value: f32| value.to_bits() ^ ((value.to_bits() as i32 >> 31) as u32 | 1 << 31);
    let mut keys: Vec<u64> =
        (0..).zip(values).map(|(at, v)| u64::from(!bits(v)) << 32 | at).collect();
    if keys.len() < MIN_VALUES {
        keys.sort_unstable();
    } else {
        let mut dealt = vec![0; keys.len()];
        for shift in (32..64).step_by(DIGIT_BITS as usize) {
            let digit = |key: u64| (key >> shift) as usize % (1 << DIGIT_BITS);
            let mut next = [0_u32; 1 << DIGIT_BITS];
            keys.iter().for_each(|&key| next[digit(key)] += 1);
            next.iter_mut().fold(0, |start, count| start + std::mem::replace(count, start));
            for &key in &keys {
                dealt[next[digit(key)] as usize] = key;
                next[digit(key)] += 1;
            }
            std::mem::swap(&mut keys, &mut dealt);
        }
    }
    keys.into_iter().map(|key| key as u32 as usize)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ranks_as_a_comparison_sort_does() {
        let mut rng = fastrand::Rng::with_seed(31);
        for count in [0, 7, 3000] {
            let values: Vec<f32> = (0..count).map(|_| (rng.f32() - 0.3).powi(9)).collect();
            let mut expected: Vec<usize> = (0..count).collect();
            expected.sort_by(|&a, &b| values[b].total_cmp(&values[a]));
            assert!(descending(values.into_iter()).eq(expected));
        }
    }
}
