use std::sync::Arc;

use lapbtw_core::bounds::distance;
use numpy::{IntoPyArray, PyArray1};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::graph::Graph;
use crate::params::{Overrides, with_overrides};
use crate::pool::ThreadPool;

#[pyclass(frozen, module = "lapbtw._core")]
pub struct FlowProof(Arc<distance::FlowProof>);

#[pymethods]
impl FlowProof {
    fn entries<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        let (entries, proof) = (PyDict::new(py), &self.0);
        entries.set_item("sources", PyArray1::from_slice(py, &proof.sources))?;
        entries.set_item("flows", proof.flows.concat().into_pyarray(py))?;
        entries.set_item("clique", PyArray1::from_slice(py, &proof.clique))?;
        entries.set_item("demand", proof.clique_demand)?;
        entries.set_item("scale", [proof.unit, 1 << distance::UNIT_PLACES])?;
        Ok(entries)
    }
}

#[pyclass(module = "lapbtw._core")]
pub struct DistanceRelaxation(distance::DistanceRelaxation);

#[pymethods]
impl DistanceRelaxation {
    #[new]
    fn new(
        graph: &Graph,
        centres: usize,
        cost: i64,
        certify: bool,
        seed: u64,
        params: Overrides,
    ) -> PyResult<Self> {
        let (graph, params) = (graph.0.clone(), with_overrides(&params)?);
        Ok(Self(distance::DistanceRelaxation::new(graph, centres, cost, certify, seed, params)))
    }

    #[getter]
    fn bound(&self) -> i64 {
        self.0.bound()
    }

    #[getter]
    fn passes(&self) -> u64 {
        self.0.passes()
    }

    #[getter]
    fn proof(&self) -> Option<FlowProof> {
        self.0.proof().map(FlowProof)
    }

    fn run(&mut self, py: Python<'_>, pool: &ThreadPool, work: u64, cutoff: i64) -> PyResult<u64> {
        pool.run(py, |stop| self.0.run(work, cutoff, stop))
    }
}
