use lapbtw_core::lp::model::Subproblem;
use lapbtw_core::lp::relaxation;
use numpy::{IntoPyArray, PyArray1, PyReadonlyArray1};
use pyo3::prelude::*;

use crate::graph::{Vertices, permutation};
use crate::model::{Model, families};
use crate::params::{Overrides, with_overrides};
use crate::pool::ThreadPool;
use crate::proof::Proof;
use crate::region::{PyTriple, Region, to_python};
use crate::warm_start::WarmStart;

#[pyclass(module = "lapbtw._core")]
pub struct Relaxation(relaxation::Relaxation);

#[pymethods]
impl Relaxation {
    #[new]
    #[expect(clippy::too_many_arguments, reason = "they are the fields of `LinearConfig`")]
    fn new(
        pool: &Bound<'_, ThreadPool>,
        model: &Model,
        region: &Region,
        cuts: Vec<String>,
        certify: bool,
        enumerate: bool,
        seed: u64,
        params: Overrides,
    ) -> PyResult<Self> {
        let params = with_overrides(&params)?;
        pool.get().run(pool.py(), |_| {
            let subproblem = Subproblem::new(model.0.clone(), region.0.clone());
            let plain =
                relaxation::Relaxation::new(subproblem, families(&cuts), certify, seed, params);
            Self(if enumerate { plain.with_enumeration() } else { plain })
        })
    }

    #[getter]
    fn bound(&self) -> i64 {
        self.0.bound()
    }

    #[getter]
    fn proof(&self) -> Option<Proof> {
        self.0.proof().map(Proof)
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
    fn is_thorough(&self) -> bool {
        self.0.is_thorough()
    }

    #[getter]
    fn region(&self) -> Region {
        Region(self.0.region().clone())
    }

    fn run(&mut self, py: Python<'_>, pool: &ThreadPool, work: u64, cutoff: i64) -> PyResult<u64> {
        pool.run(py, |stop| self.0.run(work, cutoff, stop))
    }

    fn is_stalled(&self, cutoff: i64) -> bool {
        self.0.is_stalled(cutoff)
    }

    fn suggest_order<'py>(&mut self, py: Python<'py>) -> Vertices<'py> {
        py.detach(|| self.0.suggest_order()).into_pyarray(py)
    }

    fn optimal_order<'py>(&self, py: Python<'py>) -> Option<Vertices<'py>> {
        self.0.optimal_order().map(|order| PyArray1::from_slice(py, order))
    }

    fn integral_point<'py>(&self, py: Python<'py>) -> Option<Bound<'py, PyArray1<bool>>> {
        self.0.integral_point().map(|point| point.into_pyarray(py))
    }

    fn branching_candidates(&self, py: Python<'_>, count: usize) -> Vec<PyTriple> {
        py.detach(|| self.0.branching_candidates(count)).into_iter().map(to_python).collect()
    }

    fn fix_by_reduced_cost(
        &mut self,
        py: Python<'_>,
        pool: &ThreadPool,
        cutoff: i64,
    ) -> PyResult<Region> {
        pool.run(py, |_| Region(self.0.fix_by_reduced_cost(cutoff)))
    }

    fn start_at(&mut self, order: PyReadonlyArray1<u32>) -> PyResult<()> {
        self.0.start_at(&permutation(&order, self.0.n())?);
        Ok(())
    }

    fn warm_start(&self) -> WarmStart {
        WarmStart(self.0.warm_start())
    }

    fn enter(
        &mut self,
        py: Python<'_>,
        pool: &ThreadPool,
        region: &Region,
        start: &WarmStart,
    ) -> PyResult<()> {
        pool.run(py, |_| self.0.enter(region.0.clone(), &start.0))
    }
}
