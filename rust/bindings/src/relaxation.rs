use std::sync::Arc;

use lapbtw_core::cuts::Family;
use lapbtw_core::model::{Model, Subproblem};
use lapbtw_core::relaxation;
use numpy::IntoPyArray;
use pyo3::prelude::*;

use crate::graph::{Graph, Vertices};
use crate::workers::Workers;

#[pyclass(module = "lapbtw._core")]
pub struct Relaxation(relaxation::Relaxation);

#[pymethods]
impl Relaxation {
    #[new]
    fn new(py: Python<'_>, workers: &Workers, graph: &Graph, seed: u64) -> PyResult<Self> {
        workers.run(py, |_| {
            let model = Arc::new(Model::new(graph.0.clone()));
            Self(relaxation::Relaxation::new(Subproblem::whole(model), Family::ALL.to_vec(), seed))
        })
    }

    #[getter]
    fn bound(&self) -> i64 {
        self.0.bound()
    }

    #[getter]
    fn estimate(&self) -> f64 {
        self.0.estimate()
    }

    fn run(&mut self, py: Python<'_>, workers: &Workers, work: u64, target: i64) -> PyResult<u64> {
        workers.run(py, |stop| self.0.run(work, target, stop))
    }

    fn suggest_order<'py>(&mut self, py: Python<'py>) -> Vertices<'py> {
        py.detach(|| self.0.suggest_order()).into_pyarray(py)
    }
}
