//! The state that steers an engine, stored by name.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

/// Step sizes, counters and histories that an engine has adapted. No bound depends on them.
///
/// A reader ignores the names that it does not know, and uses its own starting value for a name
/// that is missing. Values can therefore come and go without a new version of any record. A name
/// must never return with another meaning.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Tuning(BTreeMap<String, Value>);

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
enum Value {
    Count(u64),
    Real(f64),
    Series(Vec<f64>),
}

impl Tuning {
    pub fn set_count(&mut self, name: &str, count: u64) {
        self.0.insert(name.into(), Value::Count(count));
    }

    pub fn set_real(&mut self, name: &str, real: f64) {
        self.0.insert(name.into(), Value::Real(real));
    }

    pub fn set_series(&mut self, name: &str, series: &[f64]) {
        self.0.insert(name.into(), Value::Series(series.into()));
    }

    /// The count of this name, if there is one that fits in `T`.
    pub fn count<T: TryFrom<u64>>(&self, name: &str) -> Option<T> {
        match self.0.get(name)? {
            Value::Count(count) => T::try_from(*count).ok(),
            _ => None,
        }
    }

    pub fn real(&self, name: &str) -> Option<f64> {
        match self.0.get(name)? {
            Value::Real(real) => Some(*real),
            _ => None,
        }
    }

    /// The series of this name, which is empty if there is none.
    pub fn series(&self, name: &str) -> &[f64] {
        match self.0.get(name) {
            Some(Value::Series(series)) => series,
            _ => &[],
        }
    }
}
