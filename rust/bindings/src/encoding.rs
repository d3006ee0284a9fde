//! Values as bytes: a tag for the type and its layout, and then the value in postcard's format.

use pyo3::PyTypeInfo;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use serde::Serialize;
use serde::de::DeserializeOwned;

/// Postcard does not describe its data, so only the tag tells one type or layout from another.
pub type Tag = [u8; 4];

/// What `__reduce__` returns: a function, and the bytes to call it with.
pub type Reduced<'py> = (Bound<'py, PyAny>, (Vec<u8>,));

pub fn encode(tag: Tag, value: &impl Serialize) -> Vec<u8> {
    postcard::to_extend(value, tag.to_vec()).expect("every sequence has a known length")
}

pub fn decode<T: DeserializeOwned>(tag: Tag, data: &[u8]) -> PyResult<T> {
    match data.strip_prefix(&tag).map(postcard::take_from_bytes) {
        Some(Ok((value, []))) => Ok(value),
        _ => Err(PyValueError::new_err("the bytes are damaged, or of another type or version")),
    }
}

/// Pickles an instance of `Class` as a call of its `from_bytes`.
pub fn reduce<Class: PyTypeInfo>(py: Python<'_>, data: Vec<u8>) -> PyResult<Reduced<'_>> {
    Ok((py.get_type::<Class>().getattr("from_bytes")?, (data,)))
}
