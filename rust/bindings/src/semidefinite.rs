use std::collections::BTreeMap;
use std::sync::Arc;

use lapbtw_core::sdp;
use numpy::{IntoPyArray, PyArray1, PyReadonlyArray1};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::encoding::stored_pymethods;
use crate::graph::{Graph, Vertices, permutation};
use crate::params::{Overrides, with_overrides};
use crate::pool::ThreadPool;
use crate::region::{PyTriple, Region, to_python};

#[pyclass(module = "lapbtw._core")]
pub struct SdpRelaxation(sdp::Relaxation);

#[pymethods]
impl SdpRelaxation {
    #[new]
    fn new(
        graph: &Graph,
        pins: Vec<(usize, usize)>,
        max_rows: usize,
        seed: u64,
        params: Overrides,
        resumed_after: Option<f64>,
    ) -> PyResult<Self> {
        Ok(Self(
            sdp::Relaxation::new(&graph.0, max_rows, seed, with_overrides(&params)?)
                .with_pins(&pins)
                .resumed_after(resumed_after),
        ))
    }

    #[getter]
    fn bound(&self) -> i64 {
        self.0.bound()
    }

    #[getter]
    fn proof(&self) -> Option<SdpProof> {
        self.0.proof().map(SdpProof)
    }

    #[getter]
    fn estimate(&self) -> f64 {
        self.0.estimate()
    }

    #[getter]
    fn rows(&self) -> usize {
        self.0.rows()
    }

    #[getter]
    fn is_tailing_off(&self) -> bool {
        self.0.is_tailing_off()
    }

    fn enter(
        &mut self,
        py: Python<'_>,
        pool: &ThreadPool,
        region: &Region,
        start: Option<&SdpWarmStart>,
    ) -> PyResult<()> {
        pool.run(py, |_| self.0.enter(&region.0, start.map(|start| &start.0)))
    }

    fn set_incumbent(&mut self, order: PyReadonlyArray1<u32>, cost: i64) -> PyResult<()> {
        self.0.set_incumbent(&permutation(&order, self.0.n())?, cost);
        Ok(())
    }

    fn run(&mut self, py: Python<'_>, pool: &ThreadPool, work: u64, cutoff: i64) -> PyResult<u64> {
        pool.run(py, |stop| self.0.run(work, cutoff, stop))
    }

    fn is_stalled(&self, cutoff: i64) -> bool {
        self.0.is_stalled(cutoff)
    }

    fn suggest_order<'py>(&mut self, py: Python<'py>) -> Vertices<'py> {
        self.0.suggest_order().into_pyarray(py)
    }

    fn branching_triple(&self, py: Python<'_>) -> Option<PyTriple> {
        py.detach(|| self.0.branching_triple()).map(to_python)
    }

    fn warm_start(&self) -> SdpWarmStart {
        SdpWarmStart(self.0.warm_start())
    }
}

#[pyclass(frozen, module = "lapbtw._core")]
pub struct SdpProof(Arc<sdp::Proof>);

#[pymethods]
impl SdpProof {
    fn entries<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        let mut shapes = BTreeMap::<_, (Vec<u8>, Vec<i64>)>::new();
        for &(layer, support, multiplier) in &self.0.rows {
            let (vertices, multipliers) =
                shapes.entry((support.size, support.positives)).or_default();
            vertices.push(layer);
            vertices.extend(&support.vertices[..support.size.into()]);
            multipliers.push(multiplier);
        }
        let mut groups = Vec::new();
        for ((size, positives), (vertices, multipliers)) in shapes {
            let group = PyDict::new(py);
            group.set_item("size", size)?;
            group.set_item("positives", positives)?;
            group.set_item("vertices", vertices.into_pyarray(py))?;
            group.set_item("multipliers", multipliers.into_pyarray(py))?;
            groups.push(group);
        }
        let entries = PyDict::new(py);
        entries.set_item("places", self.0.places)?;
        entries.set_item("triples", PyArray1::from_slice(py, &self.0.triples))?;
        entries.set_item("odd_rows", groups)?;
        entries.set_item("diagonal", PyArray1::from_slice(py, &self.0.diagonal))?;
        if self.0.uniform > 0 {
            entries.set_item("uniform", self.0.uniform)?;
        }
        if !self.0.pins.is_empty() {
            entries.set_item("pins", PyArray1::from_slice(py, &self.0.pins))?;
        }
        if !self.0.kernel.is_empty() {
            entries.set_item("kernel", PyArray1::from_slice(py, &self.0.kernel))?;
        }
        if let Some(axis) = &self.0.axis {
            entries.set_item("axis", PyArray1::from_slice(py, &axis.signs))?;
            entries.set_item("axis_pair", axis.pair)?;
        }
        Ok(entries)
    }
}

#[pyclass(frozen, module = "lapbtw._core")]
pub struct SdpWarmStart(sdp::WarmStart);

stored_pymethods!(
    impl SdpWarmStart {
        #[getter]
        fn memory(&self) -> usize {
            self.0.memory()
        }
    }
);
