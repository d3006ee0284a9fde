//! Tuning values, from a dictionary of overrides.

use std::collections::BTreeMap;

use lapbtw_core::bounds::{distance, grouped, profile};
use lapbtw_core::lp::relaxation;
use lapbtw_core::params::Tunable;
use lapbtw_core::{dendrogram, sdp, search};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

/// Values by their dotted path, such as `schedule.max_sweeps`.
pub type Overrides = BTreeMap<String, f64>;

pub fn with_overrides<P: Tunable + Default>(overrides: &Overrides) -> PyResult<P> {
    let mut params = P::default();
    for (path, &value) in overrides {
        if !params.set(path, value) {
            return Err(PyValueError::new_err(format!("unknown parameter '{path}'")));
        }
    }
    Ok(params)
}

#[pyfunction]
pub fn check_params(section: &str, params: Overrides) -> PyResult<()> {
    match section {
        "search" => with_overrides::<search::Params>(&params).map(drop),
        "distance" => with_overrides::<distance::Params>(&params).map(drop),
        "grouped" => with_overrides::<grouped::Params>(&params).map(drop),
        "dendrogram" => with_overrides::<dendrogram::Params>(&params).map(drop),
        "profile" => with_overrides::<profile::Params>(&params).map(drop),
        "linear" => with_overrides::<relaxation::Params>(&params).map(drop),
        "semidefinite" => with_overrides::<sdp::Params>(&params).map(drop),
        _ => Err(PyValueError::new_err(format!("unknown section '{section}'"))),
    }
}
