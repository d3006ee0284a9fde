use std::sync::Arc;

use lapbtw_core::lp::cuts::{Inequality, Shape};
use lapbtw_core::lp::relaxation::{self, RowGroup};
use numpy::IntoPyArray;
use pyo3::prelude::*;
use pyo3::types::PyDict;

#[pyclass(frozen, module = "lapbtw._core")]
pub struct Proof(pub Arc<relaxation::Proof>);

#[pymethods]
impl Proof {
    #[getter]
    fn places(&self) -> u32 {
        self.0.places
    }

    fn groups<'py>(&self, py: Python<'py>) -> PyResult<Vec<Bound<'py, PyDict>>> {
        py.detach(|| self.0.groups()).into_iter().map(|group| describe(py, group)).collect()
    }
}

/// A group of rows under the keys of the certificate format.
fn describe(py: Python<'_>, group: RowGroup) -> PyResult<Bound<'_, PyDict>> {
    let entry = PyDict::new(py);
    let family = match &group.shape {
        Shape::Triangle => "triangle",
        Shape::Star => "star",
        Shape::DoubleStar => "double-star",
        Shape::Biclique { hubs } => {
            entry.set_item("hubs", hubs)?;
            "biclique"
        }
        Shape::Cycle { marked } => {
            entry.set_item("marked", marked.to_vec())?;
            "cycle"
        }
        Shape::Facet(_) => {
            let mut terms = Vec::new();
            Inequality::new(group.shape.clone(), 0..group.size as u16).for_each_term(
                |triple, coefficient| {
                    terms.push((triple.ends[0], triple.middle, triple.ends[1], coefficient));
                },
            );
            entry.set_item("classes", vec![1_u16; group.size])?;
            entry.set_item("terms", terms)?;
            "listed"
        }
        Shape::Computed(computed) => {
            let terms = computed.pattern.kinds.iter().zip(&computed.coefficients);
            entry.set_item("classes", &computed.pattern.sizes)?;
            entry.set_item(
                "terms",
                terms
                    .map(|(kind, a)| (kind.ends[0], kind.middle, kind.ends[1], a))
                    .collect::<Vec<_>>(),
            )?;
            "listed"
        }
    };
    entry.set_item("family", family)?;
    entry.set_item("size", group.size)?;
    entry.set_item("vertices", group.vertices.into_pyarray(py))?;
    entry.set_item("multipliers", group.multipliers.into_pyarray(py))?;
    entry.set_item("steps", group.steps.into_pyarray(py))?;
    entry.set_item("inner", group.inner.into_pyarray(py))?;
    Ok(entry)
}
