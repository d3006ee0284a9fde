use lapbtw_core::bounds::profile;
use numpy::IntoPyArray;
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::graph::Graph;
use crate::params::{Overrides, with_overrides};
use crate::pool::ThreadPool;

#[pyclass(module = "lapbtw._core")]
pub struct CutProfile(profile::CutProfile);

#[pymethods]
impl CutProfile {
    #[new]
    fn new(graph: &Graph, cost: i64, seed: u64, params: Overrides) -> PyResult<Self> {
        Ok(Self(profile::CutProfile::new(graph.0.clone(), cost, seed, with_overrides(&params)?)))
    }

    #[getter]
    fn bound(&self) -> i64 {
        self.0.bound()
    }

    #[getter]
    fn is_done(&self) -> bool {
        self.0.is_done()
    }

    fn entries<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        let (entries, parabolas) = (PyDict::new(py), self.0.parabolas().iter());
        let penalties: Vec<_> = parabolas.clone().map(|parabola| parabola.penalty).collect();
        let diagonals: Vec<_> = parabolas.flat_map(|parabola| parabola.diagonal.clone()).collect();
        entries.set_item("penalties", penalties.into_pyarray(py))?;
        entries.set_item("diagonals", diagonals.into_pyarray(py))?;
        Ok(entries)
    }

    fn add_spectral(&mut self, py: Python<'_>, pool: &ThreadPool, wanted: i64) -> PyResult<()> {
        pool.run(py, |stop| self.0.add_spectral(wanted, stop))
    }

    fn run(&mut self, py: Python<'_>, pool: &ThreadPool, work: u64, wanted: i64) -> PyResult<()> {
        pool.run(py, |stop| self.0.run(work, wanted, stop))
    }
}
