use lapbtw_core::lp::cuts::{self, Family, Request, select_rows};
use lapbtw_core::lp::model::Subproblem;
use lapbtw_core::lp::paths::Completion;
use lapbtw_core::lp::relaxation;
use numpy::PyReadonlyArray1;
use pyo3::prelude::*;

use crate::model::{Model, families};
use crate::params::{Overrides, with_overrides};
use crate::pool::ThreadPool;

/// A row as Python has it: its entries, each a column and a coefficient, and its right-hand side.
type PyRow = (Vec<(u32, i32)>, i64);

#[pyclass(module = "lapbtw._core")]
pub struct Separator {
    point: Completion,
    families: Vec<Family>,
    params: cuts::Params,
}

#[pymethods]
impl Separator {
    #[new]
    fn new(model: &Model, cuts: Vec<String>, params: Overrides) -> PyResult<Self> {
        Ok(Self {
            point: Completion::new(Subproblem::whole(model.0.clone())),
            families: families(&cuts),
            params: with_overrides::<relaxation::Params>(&params)?.cuts,
        })
    }

    fn separate(
        &mut self,
        py: Python<'_>,
        pool: &ThreadPool,
        x: PyReadonlyArray1<f64>,
        most: usize,
        seed: u64,
    ) -> PyResult<Vec<PyRow>> {
        let x = x.as_array().to_vec();
        pool.run(py, |stop| {
            self.point.update(|column| x[column] as f32, stop);
            let request = Request {
                point: &self.point,
                budget: self.params.selection.terms_per_row * most,
                thorough: false,
                hubs_only: false,
                seed,
                params: &self.params,
                stop,
            };
            select_rows(&self.families, &request, &x, most)
                .into_iter()
                .map(|row| (row.entries, row.rhs))
                .collect()
        })
    }
}
