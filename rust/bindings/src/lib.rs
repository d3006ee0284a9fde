//! The private Python module `lapbtw._core`: conversions, and nothing else.
//!
//! Its types are declared in `python/lapbtw/_core.pyi`.

mod distance;
mod graph;
mod model;
mod pqtree;
mod proof;
mod relaxation;
mod search;
mod separator;
mod table;
mod workers;

#[pyo3::pymodule]
mod _core {
    #[pymodule_export]
    use crate::{
        distance::{DistanceRelaxation, FlowProof},
        graph::Graph,
        model::Model,
        pqtree::PQTree,
        proof::Proof,
        relaxation::{Region, Relaxation, WarmStart},
        search::Search,
        separator::Separator,
        table::parse_table,
        workers::Workers,
    };

    #[pymodule_export]
    const MAX_SUBSET_VERTICES: usize = lapbtw_core::exact::MAX_VERTICES;

    #[pymodule_export]
    const MAX_MODEL_VERTICES: usize = lapbtw_core::model::MAX_VERTICES;

    #[pyo3::pyfunction]
    fn cut_families() -> Vec<&'static str> {
        lapbtw_core::cuts::Family::ALL.iter().map(|family| family.name).collect()
    }
}
