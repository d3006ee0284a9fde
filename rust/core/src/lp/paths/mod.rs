//! Shortest paths in every layer.
//!
//! If `j` lies between `i` and `k`, it lies between the ends of some edge on every `i`–`k` path
//! that avoids `j`. So the distance from `i` to `k` in layer `j`, under lengths `x[j][·]`, bounds
//! the variable that the complete graph would have for that triple.

mod completion;
mod elimination;
mod network;

pub use completion::Completion;

/// A length in fixed point. Sums saturate at [`ONE`], which bounds every variable anyway.
pub type Length = u16;

/// The [`Length`] that stands for the value 1.
pub const ONE: Length = Length::MAX;
