use lapbtw_core::lp::relaxation;
use pyo3::prelude::*;

use crate::encoding::stored_pymethods;

#[pyclass(frozen, module = "lapbtw._core")]
pub struct WarmStart(pub relaxation::WarmStart);

stored_pymethods!(
    impl WarmStart {
        #[getter]
        fn memory(&self) -> usize {
            self.0.memory()
        }
    }
);
