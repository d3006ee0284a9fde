use std::sync::Arc;

use lapbtw_core::lp::cuts::Family;
use lapbtw_core::lp::model;
use lapbtw_core::problem::inverse;
use numpy::{IntoPyArray, PyArray1, PyReadonlyArray1};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::graph::{Graph, Vertices, permutation};
use crate::region::{PyTriple, to_python};

/// The named families, in the order in which they are to run.
pub fn families(names: &[String]) -> Vec<Family> {
    Family::ALL.into_iter().filter(|family| names.iter().any(|name| name == family.name)).collect()
}

#[pyclass(frozen, module = "lapbtw._core")]
pub struct Model(pub Arc<model::Model>);

#[pymethods]
impl Model {
    #[new]
    fn new(py: Python<'_>, graph: &Graph) -> Self {
        py.detach(|| Self(Arc::new(model::Model::new(graph.0.clone()))))
    }

    fn costs<'py>(&self, py: Python<'py>) -> Bound<'py, PyArray1<i64>> {
        self.0.costs().into_pyarray(py)
    }

    fn triple(&self, column: usize) -> Option<PyTriple> {
        self.0.triple(column).map(to_python)
    }

    fn triangles(&self) -> Vec<[u32; 3]> {
        self.0.triangles()
    }

    fn betweenness<'py>(
        &self,
        py: Python<'py>,
        order: PyReadonlyArray1<u32>,
    ) -> PyResult<Bound<'py, PyArray1<bool>>> {
        Ok(self.0.betweenness(&inverse(&permutation(&order, self.0.n())?)).into_pyarray(py))
    }

    fn arrange<'py>(
        &self,
        py: Python<'py>,
        point: PyReadonlyArray1<bool>,
    ) -> PyResult<Option<Vertices<'py>>> {
        Ok(self.0.arrange(self.by_column(point.as_slice()?)?).map(|order| order.into_pyarray(py)))
    }

    fn conflict(&self, point: PyReadonlyArray1<bool>) -> PyResult<Vec<u32>> {
        Ok(self.0.conflict(self.by_column(point.as_slice()?)?))
    }
}

impl Model {
    fn by_column<'a, T>(&self, values: &'a [T]) -> PyResult<&'a [T]> {
        if values.len() == self.0.columns() {
            Ok(values)
        } else {
            Err(PyValueError::new_err("not one value for each column"))
        }
    }
}
