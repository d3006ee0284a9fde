//! The Python methods that turn regions and iterates into bytes, and back.

/// Declares the methods of a class that wraps a [`lapbtw_core::stored::Stored`] value, and adds
/// `to_bytes`, `from_bytes` and pickling. It stands in for `#[pymethods]`, of which a class can
/// have only one.
macro_rules! stored_pymethods {
    (impl $class:ident { $($methods:tt)* }) => {
        #[pymethods]
        impl $class {
            $($methods)*

            fn to_bytes(&self, py: Python<'_>) -> Vec<u8> {
                py.detach(|| lapbtw_core::stored::Stored::to_bytes(&self.0))
            }

            #[staticmethod]
            fn from_bytes(py: Python<'_>, data: &[u8]) -> PyResult<Self> {
                let value = py.detach(|| lapbtw_core::stored::Stored::from_bytes(data));
                let cause = "the bytes are damaged, or of another type or version";
                value.map(Self).ok_or_else(|| pyo3::exceptions::PyValueError::new_err(cause))
            }

            fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<(Bound<'py, PyAny>, (Vec<u8>,))> {
                Ok((py.get_type::<Self>().getattr("from_bytes")?, (self.to_bytes(py),)))
            }
        }
    };
}

pub(crate) use stored_pymethods;
