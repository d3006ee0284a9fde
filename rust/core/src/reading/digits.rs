//! Decimal integers, eight bytes at a time.

/// The most digits that are read as one integer. Any number with this many fits an `i64`.
const MAX_DIGITS: usize = 18;

const EACH_BYTE: u64 = 0x0101_0101_0101_0101;

/// The value and the count of the digits that `text` begins with, up to `MAX_DIGITS` of them.
#[inline(always)]
pub fn leading_digits(text: &[u8]) -> (i64, usize) {
    let (mut value, mut count) = (0, 0);
    if let Some(&word) = text.first_chunk() {
        let digits = u64::from_le_bytes(word) ^ (EACH_BYTE * u64::from(b'0'));
        // Adding 118 sets the high bit of a byte from 10 on.
        let others = (digits.wrapping_add(EACH_BYTE * 118) | digits) & (EACH_BYTE * 128);
        count = others.trailing_zeros() as usize / 8;
        if count == 0 {
            return (0, 0);
        }
        value = combine(digits << (64 - 8 * count));
        if count < 8 {
            return (value, count);
        }
    }
    while let Some(digit @ b'0'..=b'9') = text.get(count).filter(|_| count < MAX_DIGITS) {
        value = 10 * value + i64::from(digit - b'0');
        count += 1;
    }
    (value, count)
}

/// The number with these eight digits, of which the lowest byte has the first.
#[inline(always)]
fn combine(digits: u64) -> i64 {
    let twos = (digits * 10 + (digits >> 8)) & 0x00ff_00ff_00ff_00ff;
    let fours = (twos * 100 + (twos >> 16)) & 0x0000_ffff_0000_ffff;
    (fours.wrapping_mul(10_000).wrapping_add(fours >> 32) & 0xffff_ffff) as i64
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_length_before_every_other_byte() {
        for count in 1..=MAX_DIGITS {
            let digits = &"987654321098765432"[..count];
            for next in (0..=255).filter(|byte: &u8| !byte.is_ascii_digit()) {
                for rest in ["", "12345678"] {
                    let text = [digits.as_bytes(), &[next], rest.as_bytes()].concat();
                    assert_eq!(leading_digits(&text), (digits.parse().unwrap(), count));
                }
            }
        }
    }
}
