//! The lower bound, in integers.
//!
//! For rows `Ax ≥ b` and any `y ≥ 0`, since `0 ≤ x ≤ 1`:
//!
//! ```text
//! cost ≥ Σc + b·y − Σ_v max(0, (Aᵀy)_v − c_v)
//! ```
//!
//! Nothing needs to have converged, and with `y` in fixed point nothing is rounded.

use std::cell::Cell;

use super::bucket::{Bucket, Header, Scaled};
use super::pool::Pool;
use super::variables::Variables;
use crate::team;

/// The most binary places of a multiplier. Rounding then loses next to nothing, and most
/// multipliers of an unweighted graph still fit 32 bits.
const MAX_PLACES: u32 = 29;

/// The bound's formula, scaled by `2^places`. The multipliers stay in the pool.
pub struct Dual {
    pub places: u32,
    /// The reduced cost `c − Aᵀy` of each variable.
    pub reduced_costs: Vec<i64>,
    pub value: i128,
}

impl Dual {
    /// Rounds the pool's dual values, improves them a little, and evaluates them.
    pub fn new(
        pool: &mut Pool,
        variables: &Variables,
        step_size: f64,
        repair_passes: usize,
    ) -> Self {
        // No order costs more than the capacity, so no row needs a larger dual value.
        let capacity = variables.capacity as f64;
        let unscale = variables.usual_cost as f64 / step_size;
        let dual_value = |header: &Header| (header.dual * unscale).min(capacity);

        // All loads together stay within 61 bits, and a repair adds at most the capacity.
        let mass = |bucket: &Bucket| -> f64 {
            let size = |(plain, scaled): (&[u32], &[Scaled])| {
                plain.len() as f64
                    + scaled.iter().map(|entry| f64::from(entry.coefficient.abs())).sum::<f64>()
            };
            bucket
                .headers
                .iter()
                .map(|header| dual_value(header) * size(header.entries(&bucket.words)))
                .sum()
        };
        let mass: f64 = team::map(pool.buckets.iter(), mass).iter().sum();
        let headroom = 2_f64.powi(61) / mass.max(capacity);
        let places = (headroom.log2().max(0.0) as u32).min(MAX_PLACES);
        let scale = f64::from(1 << places).min(headroom);

        let mut reduced_costs: Vec<i64> =
            variables.costs.iter().map(|cost| cost << places).collect();
        pool.run(&mut reduced_costs, |_, bucket, reduced_costs| {
            for (header, record) in bucket.headers.iter().zip(&mut bucket.records) {
                record.multiplier = (dual_value(header) * scale) as i64;
                load(header.entries(&bucket.words), record.multiplier, reduced_costs);
            }
        });
        for _ in 0..repair_passes {
            pool.run(&mut reduced_costs, |_, bucket, reduced_costs| repair(bucket, reduced_costs));
        }

        let gain: i128 = pool
            .rows()
            .map(|(header, record)| i128::from(header.rhs) * i128::from(record.multiplier))
            .sum();
        let overload: i64 = reduced_costs.iter().map(|&cost| -cost.min(0)).sum();
        Self {
            places,
            reduced_costs,
            value: (i128::from(variables.constant) << places) + gain - i128::from(overload),
        }
    }

    /// The bound, rounded up: costs are integers.
    pub fn bound(&self) -> i64 {
        ((self.value + (1 << self.places) - 1) >> self.places).clamp(0, i64::MAX.into()) as i64
    }

    /// Whether the bound reaches `cutoff` for the orders that set one column of `variable`,
    /// an orbit of `columns` columns, to 1.
    pub fn excludes(&self, variable: u32, columns: usize, cutoff: i64) -> bool {
        let rise = i128::from(self.reduced_costs[variable as usize].max(0)) / columns as i128;
        self.value + rise > i128::from(cutoff - 1) << self.places
    }

    pub fn fractional_bound(&self) -> f64 {
        self.value as f64 / f64::from(1 << self.places)
    }
}

#[inline]
fn load((plain, scaled): (&[u32], &[Scaled]), multiplier: i64, reduced_costs: &[Cell<i64>]) {
    if multiplier != 0 {
        plain.iter().for_each(|&v| reduced_costs[v as usize].update(|cost| cost - multiplier));
        for entry in scaled {
            reduced_costs[entry.variable as usize]
                .update(|cost| cost - i64::from(entry.coefficient) * multiplier);
        }
    }
}

/// Moves each multiplier in turn to the least value that is best for the bound. That sheds
/// overload, and takes up the slack that others have left.
fn repair(bucket: &mut Bucket, reduced_costs: &[Cell<i64>]) {
    let mut limits = Vec::new();
    for (header, record) in bucket.headers.iter().zip(&mut bucket.records) {
        let (plain, scaled) = header.entries(&bucket.words);
        if scaled.iter().any(|entry| entry.coefficient < 0) {
            continue;
        }
        // The change at which each entry becomes overloaded, and what it then costs.
        let plain_limits = plain.iter().map(|&v| (reduced_costs[v as usize].get(), 1));
        let scaled_limits = scaled.iter().map(|entry| {
            let cost = reduced_costs[entry.variable as usize].get();
            (
                if entry.coefficient == 1 {
                    cost
                } else {
                    cost.div_euclid(entry.coefficient.into())
                },
                entry.coefficient,
            )
        });
        let all_limits = plain_limits.chain(scaled_limits);
        // The bound rises with the multiplier until overloaded entries outweigh the rhs.
        let change = if header.rhs <= 1 {
            all_limits.map(|limit| limit.0).reduce(i64::min)
        } else {
            limits.clear();
            limits.extend(all_limits);
            let needed = limits.len().min(header.rhs as usize);
            if needed < limits.len() {
                limits.select_nth_unstable_by_key(needed, |limit| limit.0);
            }
            limits[..needed].sort_unstable_by_key(|limit| limit.0);
            let mut slope = header.rhs;
            limits
                .iter()
                .find(|limit| {
                    slope -= limit.1;
                    slope <= 0
                })
                .map(|limit| limit.0)
        };
        let change = change.unwrap_or(0).max(-record.multiplier);
        record.multiplier += change;
        load((plain, scaled), change, reduced_costs);
    }
}
