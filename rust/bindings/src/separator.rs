use lapbtw_core::lp::cuts::{Family, Request, select_rows};
use lapbtw_core::lp::model::Subproblem;
use lapbtw_core::lp::paths::Completion;
use numpy::PyReadonlyArray1;
use pyo3::prelude::*;

use crate::model::{Model, families};
use crate::pool::ThreadPool;

/// Entries of column and coefficient, and the right-hand side.
type PyRow = (Vec<(u32, i32)>, i64);

/// Terms that each family may propose for one row that is wanted.
const TERMS_PER_ROW: usize = 30;

#[pyclass(module = "lapbtw._core")]
pub struct Separator {
    point: Completion,
    families: Vec<Family>,
}

#[pymethods]
impl Separator {
    #[new]
    fn new(model: &Model, cuts: Vec<String>) -> Self {
        Self {
            point: Completion::new(Subproblem::whole(model.0.clone())),
            families: families(&cuts),
        }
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
                budget: TERMS_PER_ROW * most,
                thorough: false,
                seed,
                stop,
            };
            select_rows(&self.families, &request, &x, most)
                .into_iter()
                .map(|row| (row.entries, row.rhs))
                .collect()
        })
    }
}
