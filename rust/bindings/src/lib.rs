//! The private Python module `lapbtw._core`: conversions, and nothing else.
//!
//! Its types are declared in `python/lapbtw/_core.pyi`.

mod graph;
mod relaxation;
mod search;
mod workers;

#[pyo3::pymodule]
mod _core {
    #[pymodule_export]
    use crate::{graph::Graph, relaxation::Relaxation, search::Search, workers::Workers};

    #[pymodule_export]
    const MAX_SUBSET_VERTICES: usize = lapbtw_core::exact::MAX_VERTICES;

    #[pymodule_export]
    const MAX_MODEL_VERTICES: usize = lapbtw_core::model::MAX_VERTICES;
}
