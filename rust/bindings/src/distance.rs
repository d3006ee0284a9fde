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
        let mut cliques = Vec::new();
        for row in &proof.cliques {
            let clique = PyDict::new(py);
            clique.set_item("members", PyArray1::from_slice(py, &row.members))?;
            clique.set_item("owners", PyArray1::from_slice(py, &row.owners))?;
            clique.set_item("demand", row.demand)?;
            cliques.push(clique);
        }
        entries.set_item("cliques", cliques)?;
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

    #[staticmethod]
    fn centre_work(n: usize, m: usize, cliques: usize) -> u64 {
        distance::DistanceRelaxation::centre_work(n, m, cliques)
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

#[pyclass(module = "lapbtw._core")]
pub struct Routing(distance::Routing);

#[pymethods]
impl Routing {
    #[new]
    fn new(py: Python<'_>, graph: &Graph, seed: u64) -> Self {
        Self(py.detach(|| distance::Routing::new(graph.0.clone(), seed)))
    }

    #[getter]
    fn balls(&self) -> u64 {
        self.0.balls()
    }

    fn step(&mut self, py: Python<'_>, pool: &ThreadPool, max_threads: usize) -> PyResult<u64> {
        pool.run(py, |_| self.0.step(max_threads))
    }

    fn bound(&self, py: Python<'_>) -> i64 {
        py.detach(|| self.0.bound())
    }
}
