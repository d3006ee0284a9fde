//! The private Python module `lapbtw._core`: conversions, and nothing else.
//!
//! Its types are declared in `python/lapbtw/_core.pyi`.

mod dendrogram;
mod distance;
mod encoding;
mod graph;
mod grouped;
mod model;
mod params;
mod pool;
mod pqtree;
mod profile;
mod proof;
mod reading;
mod region;
mod relaxation;
mod rules;
mod search;
mod semidefinite;
mod separator;
mod warm_start;

#[pyo3::pymodule]
mod _core {
    #[pymodule_export]
    use crate::{
        dendrogram::Dendrogram,
        distance::{DistanceRelaxation, FlowProof, Routing},
        graph::Graph,
        grouped::GroupedRelaxation,
        model::Model,
        params::check_params,
        pool::ThreadPool,
        pqtree::PQTree,
        profile::CutProfile,
        proof::Proof,
        reading::{count_rows, parse_table, rank, sort_pairs},
        region::Region,
        relaxation::Relaxation,
        rules::Rules,
        search::Search,
        semidefinite::{SdpProof, SdpRelaxation, SdpWarmStart},
        separator::Separator,
        warm_start::WarmStart,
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
