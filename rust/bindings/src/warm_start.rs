use lapbtw_core::lp::relaxation;
use pyo3::prelude::*;

use crate::encoding::{Reduced, Tag, decode, encode, reduce};

/// The digit must change with the layout of [`relaxation::WarmStart`] or of its cuts.
/// Checkpoints hold this one.
const TAG: Tag = *b"LBW2";

#[pyclass(frozen, module = "lapbtw._core")]
pub struct WarmStart(pub relaxation::WarmStart);

#[pymethods]
impl WarmStart {
    #[getter]
    fn memory(&self) -> usize {
        self.0.memory()
    }

    fn to_bytes(&self, py: Python<'_>) -> Vec<u8> {
        py.detach(|| encode(TAG, &self.0))
    }

    #[staticmethod]
    fn from_bytes(py: Python<'_>, data: &[u8]) -> PyResult<Self> {
        py.detach(|| decode(TAG, data).map(Self))
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<Reduced<'py>> {
        reduce::<Self>(py, self.to_bytes(py))
    }
}
