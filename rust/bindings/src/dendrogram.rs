use lapbtw_core::dendrogram;
use numpy::IntoPyArray;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::graph::{Graph, Vertices};
use crate::grouped::set_rows;
use crate::params::{Overrides, with_overrides};
use crate::pool::ThreadPool;

type Claim<'py> = (i64, Bound<'py, PyDict>);

#[pyclass(module = "lapbtw._core")]
pub struct Dendrogram(dendrogram::Dendrogram);

#[pymethods]
impl Dendrogram {
    #[new]
    fn new(py: Python<'_>, pool: &ThreadPool, graph: &Graph) -> PyResult<Self> {
        let made = pool.run(py, |_| dendrogram::Dendrogram::new(&graph.0))?;
        made.map(Self).ok_or_else(|| PyValueError::new_err("a node has too many children"))
    }

    #[staticmethod]
    fn shape(graph: &Graph) -> Option<(usize, usize)> {
        dendrogram::Shape::of(&graph.0).map(|shape| (shape.signs, shape.couplings))
    }

    #[getter]
    fn is_done(&self) -> bool {
        self.0.is_done()
    }

    fn run(
        &mut self,
        py: Python<'_>,
        pool: &ThreadPool,
        work: u64,
        max_steps: u64,
    ) -> PyResult<u64> {
        pool.run(py, |stop| self.0.run(work, max_steps, stop))
    }

    fn optimum<'py>(
        &self,
        py: Python<'py>,
        pool: &ThreadPool,
    ) -> PyResult<Option<(i64, Vertices<'py>)>> {
        let found = pool.run(py, |stop| self.0.optimum(stop))?;
        Ok(found.map(|(bound, order)| (bound, order.into_pyarray(py))))
    }

    fn relax<'py>(
        &self,
        py: Python<'py>,
        pool: &ThreadPool,
        rounds: usize,
        seed: u64,
        params: Overrides,
    ) -> PyResult<(Vertices<'py>, Option<Claim<'py>>)> {
        let params = with_overrides(&params)?;
        let (order, proved) = pool.run(py, |stop| self.0.relax(rounds, seed, &params, stop))?;
        let claim = proved.map(|(bound, proof)| {
            let entries = PyDict::new(py);
            entries.set_item("exponent", proof.exponent)?;
            set_rows(&entries, proof.rows)?;
            entries.set_item("diagonal", proof.diagonal.into_pyarray(py))?;
            PyResult::Ok((bound, entries))
        });
        Ok((order.into_pyarray(py), claim.transpose()?))
    }
}
