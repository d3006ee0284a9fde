use lapbtw_core::pqtree::{Orders, PqTree};
use numpy::{IntoPyArray, PyReadonlyArray1};
use pyo3::prelude::*;

use crate::graph::Vertices;

#[pyclass(frozen, module = "lapbtw._core")]
pub struct PQTree(PqTree);

#[pymethods]
impl PQTree {
    #[new]
    fn new(
        columns: usize,
        offsets: PyReadonlyArray1<u32>,
        entries: PyReadonlyArray1<u32>,
    ) -> PyResult<Self> {
        let (mut tree, entries) = (PqTree::new(columns), entries.as_slice()?);
        for row in offsets.as_slice()?.windows(2) {
            tree.reduce(&entries[row[0] as usize..row[1] as usize]);
        }
        Ok(Self(tree))
    }

    fn order<'py>(&self, py: Python<'py>) -> Option<Vertices<'py>> {
        self.0.order().map(|order| order.into_pyarray(py))
    }

    fn count<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        py.import("math")?.call_method1("prod", (self.0.count_factors(),))
    }

    fn __iter__(&self) -> OrderIterator {
        OrderIterator(self.0.orders())
    }
}

#[pyclass(module = "lapbtw._core")]
struct OrderIterator(Orders);

#[pymethods]
impl OrderIterator {
    fn __iter__(this: PyRef<'_, Self>) -> PyRef<'_, Self> {
        this
    }

    fn __next__(&mut self) -> Option<Vec<u32>> {
        self.0.next()
    }
}
