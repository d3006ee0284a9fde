use lapbtw_core::search;
use numpy::{PyArray1, PyReadonlyArray1};
use pyo3::prelude::*;

use crate::graph::{Graph, Vertices, permutation};
use crate::params::{Overrides, with_overrides};
use crate::pool::ThreadPool;

#[pyclass(module = "lapbtw._core")]
pub struct Search(search::Search);

#[pymethods]
impl Search {
    #[new]
    fn new(graph: &Graph, seed: u64, params: Overrides) -> PyResult<Self> {
        Ok(Self(search::Search::new(graph.0.clone(), seed, with_overrides(&params)?)))
    }

    #[getter]
    fn cost(&self) -> i64 {
        self.0.cost()
    }

    #[getter]
    fn order<'py>(&self, py: Python<'py>) -> Vertices<'py> {
        PyArray1::from_slice(py, self.0.order())
    }

    #[getter]
    fn is_dense(&self) -> bool {
        self.0.is_dense()
    }

    #[getter]
    fn is_confirmed(&self) -> bool {
        self.0.is_confirmed()
    }

    fn offer(&mut self, order: PyReadonlyArray1<u32>) -> PyResult<()> {
        self.0.offer(permutation(&order, self.0.order().len())?);
        Ok(())
    }

    fn run(&mut self, py: Python<'_>, pool: &ThreadPool, work: u64, cutoff: i64) -> PyResult<u64> {
        pool.run(py, |stop| self.0.run(work, cutoff, stop))
    }
}
