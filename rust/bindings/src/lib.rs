//! The private Python module `lapbtw._core`: conversions, and nothing else.
//!
//! Its types are declared in `python/lapbtw/_core.pyi`.

mod distance;
mod graph;
mod model;
mod pool;
mod pqtree;
mod proof;
mod relaxation;
mod search;
mod separator;
mod table;

#[pyo3::pymodule]
mod _core {
    #[pymodule_export]
    use crate::{
        distance::{DistanceRelaxation, FlowProof},
        graph::Graph,
        model::Model,
        pool::ThreadPool,
        pqtree::PQTree,
        proof::Proof,
        relaxation::{Region, Relaxation, WarmStart},
        search::Search,
        separator::Separator,
        table::parse_table,
    };

    #[pymodule_export]
    const MAX_SUBSET_VERTICES: usize = lapbtw_core::exact::MAX_VERTICES;

    #[pymodule_export]
    const MAX_MODEL_VERTICES: usize = lapbtw_core::lp::model::MAX_VERTICES;

    #[pyo3::pyfunction]
    fn cut_families() -> Vec<&'static str> {
        lapbtw_core::lp::cuts::Family::ALL.iter().map(|family| family.name).collect()
    }
}
