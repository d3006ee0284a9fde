//! Blocks of sixteen floats, which fill a cache line and which the compiler keeps in vector
//! registers, and matrices made of them.

use std::ops::{Add, AddAssign, Mul, Sub};

use bytemuck::{Pod, Zeroable};

/// The number of floats in a [`Block`].
pub const LANES: usize = 16;

#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
#[repr(C, align(64))]
pub struct Block(pub [f32; LANES]);

impl Block {
    #[inline(always)]
    pub fn splat(value: f32) -> Self {
        Self([value; LANES])
    }

    #[inline(always)]
    pub fn zip(mut self, other: Self, combine: impl Fn(f32, f32) -> f32) -> Self {
        for lane in 0..LANES {
            self.0[lane] = combine(self.0[lane], other.0[lane]);
        }
        keep_lanes_together();
        self
    }

    #[inline(always)]
    pub fn sum(self) -> f32 {
        let eight: [f32; 8] = std::array::from_fn(|lane| self.0[lane] + self.0[lane + 8]);
        let four: [f32; 4] = std::array::from_fn(|lane| eight[lane] + eight[lane + 4]);
        #[cfg(target_arch = "aarch64")]
        let four = in_one_register(four);
        (four[0] + four[2]) + (four[1] + four[3])
    }
}

/// Returns `four` as it is, by way of a whole vector register. The compiler takes the width of a
/// computation from its end, and the last pairs of a sum would put all of it on half vectors.
#[cfg(target_arch = "aarch64")]
#[inline(always)]
fn in_one_register(mut four: [f32; 4]) -> [f32; 4] {
    use std::arch::aarch64::{vld1q_f32, vst1q_f32};
    // SAFETY: the load and the store cover exactly `four`, and the assembly is a comment.
    unsafe {
        let mut vector = vld1q_f32(four.as_ptr());
        std::arch::asm!("/* {:v} */", inout(vreg) vector, options(pure, nomem, nostack));
        vst1q_f32(four.as_mut_ptr(), vector);
    }
    four
}

/// Keeps the compiler from vectorising a loop across its blocks, by gathering one lane of each.
#[inline(always)]
pub fn keep_lanes_together() {
    // SAFETY: there is no instruction.
    #[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
    unsafe {
        std::arch::asm!("", options(nomem, nostack, preserves_flags));
    }
}

impl Add for Block {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        self.zip(other, f32::add)
    }
}

impl AddAssign for Block {
    #[inline(always)]
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl Sub for Block {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        self.zip(other, f32::sub)
    }
}

impl Mul for Block {
    type Output = Self;

    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        self.zip(other, f32::mul)
    }
}

impl Mul<f32> for Block {
    type Output = Self;

    #[inline(always)]
    fn mul(self, factor: f32) -> Self {
        self * Self::splat(factor)
    }
}

#[inline(always)]
pub fn dot(a: &[Block], b: &[Block]) -> f32 {
    let mut sum = Block::default();
    for (&a, &b) in a.iter().zip(b) {
        sum += a * b;
    }
    sum.sum()
}

#[inline(always)]
pub fn floats(blocks: &[Block]) -> &[f32] {
    bytemuck::cast_slice(blocks)
}

#[inline(always)]
pub fn floats_mut(blocks: &mut [Block]) -> &mut [f32] {
    bytemuck::cast_slice_mut(blocks)
}

/// A matrix whose rows are `width` blocks each.
#[derive(Clone, Debug, Default)]
pub struct Matrix {
    pub width: usize,
    pub blocks: Vec<Block>,
}

impl Matrix {
    pub fn zeros(height: usize, width: usize) -> Self {
        Self { width, blocks: vec![Block::default(); height * width] }
    }

    pub fn height(&self) -> usize {
        self.blocks.len() / self.width
    }

    /// The number of floats in a row.
    #[inline(always)]
    pub fn columns(&self) -> usize {
        self.width * LANES
    }

    #[inline(always)]
    pub fn row(&self, at: usize) -> &[Block] {
        &self.blocks[at * self.width..][..self.width]
    }

    #[inline(always)]
    pub fn row_mut(&mut self, at: usize) -> &mut [Block] {
        &mut self.blocks[at * self.width..][..self.width]
    }

    #[inline(always)]
    pub fn get(&self, row: usize, column: usize) -> f32 {
        floats(&self.blocks)[row * self.columns() + column]
    }
}
