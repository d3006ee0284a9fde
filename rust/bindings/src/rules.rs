use lapbtw_core::problem::placement::{Placement, place};
use lapbtw_core::problem::{self, Rule};
use numpy::IntoPyArray;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::graph::Vertices;
use crate::pool::ThreadPool;
use crate::region::Region;

#[pyclass(frozen, module = "lapbtw._core")]
pub struct Rules(pub problem::Rules);

#[pymethods]
impl Rules {
    #[new]
    fn new(
        n: usize,
        pins: Vec<(u32, u32)>,
        before: Vec<(u32, u32)>,
        groups: Vec<Vec<u32>>,
    ) -> PyResult<Self> {
        let pins = pins.into_iter().map(|(v, place)| Rule::Pin(v, place));
        let before = before.into_iter().map(|(u, v)| Rule::Before(u, v));
        let rules: Vec<_> =
            pins.chain(before).chain(groups.into_iter().map(Rule::Together)).collect();
        if rules.iter().flat_map(Rule::vertices).any(|v| v as usize >= n) {
            return Err(PyValueError::new_err("no such vertex"));
        }
        Ok(Self(problem::Rules::new(n, rules)))
    }

    fn arrange<'py>(
        &self,
        py: Python<'py>,
        pool: &ThreadPool,
        max_steps: u64,
    ) -> PyResult<(bool, Option<Vertices<'py>>)> {
        let preferred: Vec<_> = (0..self.0.n() as u32).collect();
        Ok(match pool.run(py, |stop| place(&self.0, &preferred, max_steps, stop))? {
            Placement::Found(order) => (true, Some(order.into_pyarray(py))),
            Placement::Impossible => (true, None),
            Placement::Unknown => (false, None),
        })
    }

    fn root_region(&self, py: Python<'_>) -> Region {
        py.detach(|| Region(problem::Region::default().without(self.0.zeros())))
    }
}
