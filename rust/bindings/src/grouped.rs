use lapbtw_core::bounds::{RowList, grouped};
use numpy::{IntoPyArray, PyReadonlyArray1};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::graph::{Graph, permutation};
use crate::params::{Overrides, with_overrides};
use crate::pool::ThreadPool;

#[pyclass(module = "lapbtw._core")]
pub struct GroupedRelaxation(grouped::GroupedRelaxation);

#[pymethods]
impl GroupedRelaxation {
    #[new]
    fn new(
        py: Python<'_>,
        pool: &ThreadPool,
        graph: &Graph,
        order: PyReadonlyArray1<u32>,
        groups: usize,
        seed: u64,
        params: Overrides,
    ) -> PyResult<Self> {
        if graph.0.n() > grouped::MAX_VERTICES || graph.0.m() == 0 {
            return Err(PyValueError::new_err("too many vertices, or no edge"));
        }
        let (order, params) = (permutation(&order, graph.0.n())?, with_overrides(&params)?);
        pool.run(py, |_| {
            Self(grouped::GroupedRelaxation::new(graph.0.clone(), &order, groups, seed, params))
        })
    }

    #[getter]
    fn rows(&self) -> usize {
        self.0.row_count()
    }

    #[getter]
    fn value(&self) -> f64 {
        self.0.value()
    }

    fn round(&mut self, py: Python<'_>, pool: &ThreadPool, max_row_size: usize) -> PyResult<()> {
        pool.run(py, |stop| self.0.round(max_row_size, stop))
    }

    fn refine(
        &mut self,
        py: Python<'_>,
        pool: &ThreadPool,
        groups: usize,
        rank: usize,
    ) -> PyResult<()> {
        pool.run(py, |_| self.0.refine(groups, rank))
    }

    fn prove<'py>(
        &self,
        py: Python<'py>,
        pool: &ThreadPool,
    ) -> PyResult<Option<(i64, Bound<'py, PyDict>)>> {
        let Some(proof) = pool.run(py, |stop| self.0.prove(stop))? else { return Ok(None) };
        let entries = PyDict::new(py);
        entries.set_item("groups", proof.groups.into_pyarray(py))?;
        entries.set_item("triples", proof.triples.into_pyarray(py))?;
        entries.set_item("diagonals", proof.diagonals.into_pyarray(py))?;
        set_rows(&entries, proof.rows)?;
        Ok(Some((proof.bound, entries)))
    }
}

/// Adds the keys by which a certificate lists `rows`.
pub fn set_rows(entries: &Bound<'_, PyDict>, rows: RowList) -> PyResult<()> {
    let py = entries.py();
    entries.set_item("row_counts", rows.counts.into_pyarray(py))?;
    entries.set_item("row_sizes", rows.sizes.into_pyarray(py))?;
    entries.set_item("row_entries", rows.entries.into_pyarray(py))?;
    entries.set_item("row_multipliers", rows.multipliers.into_pyarray(py))
}
