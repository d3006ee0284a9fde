use lapbtw_core as core;
use lapbtw_core::problem::{self, Vertex};
use numpy::{IntoPyArray, PyArray1, PyArray2, PyArrayMethods, PyReadonlyArray1, PyReadonlyArray2};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyTuple;

use crate::pool::ThreadPool;
use crate::region::Region;
use crate::rules::Rules;

pub type Vertices<'py> = Bound<'py, PyArray1<u32>>;
type Parts<'py> = Vec<(Vertices<'py>, Graph, Option<(&'static str, Vertices<'py>)>)>;

#[pyclass(frozen, module = "lapbtw._core")]
pub struct Graph(pub core::Graph);

#[pymethods]
impl Graph {
    #[new]
    #[pyo3(signature = (n, edges, weights, lengths=None))]
    fn new(
        n: usize,
        edges: PyReadonlyArray2<u32>,
        weights: PyReadonlyArray1<i64>,
        lengths: Option<PyReadonlyArray1<i64>>,
    ) -> PyResult<Self> {
        let (edges, weights) = (edges.as_slice()?.as_chunks().0, weights.as_array());
        let weights = weights.as_standard_layout();
        let graph = core::Graph::compact(n, edges, weights.as_slice().expect("a standard layout"));
        Ok(Self(match lengths {
            Some(lengths) => graph.with_lengths(lengths.as_array().to_vec()),
            None => graph,
        }))
    }

    fn with_rules(&self, rules: &Rules, allowed: PyReadonlyArray1<u32>) -> PyResult<Self> {
        let allowed = permutation(&allowed, self.0.n())?;
        if rules.0.n() != self.0.n() || rules.0.violation(&allowed) > 0 {
            return Err(PyValueError::new_err("the order breaks a rule"));
        }
        Ok(Self(self.0.clone().with_rules(rules.0.clone(), allowed)))
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyTuple>> {
        if self.0.rules().is_some() {
            return Err(PyValueError::new_err("a graph with rules is pickled by its Problem"));
        }
        let arguments = (self.n(), self.edges(py)?, self.weights(py), self.lengths(py));
        (py.get_type::<Self>(), arguments).into_pyobject(py)
    }

    #[getter]
    fn n(&self) -> usize {
        self.0.n()
    }

    #[getter]
    fn m(&self) -> usize {
        self.0.m()
    }

    #[getter]
    fn total_weight(&self) -> i64 {
        self.0.total_weight()
    }

    #[getter]
    fn total_length(&self) -> i64 {
        self.0.total_length()
    }

    #[getter]
    fn base_cost(&self) -> i64 {
        self.0.base_cost()
    }

    #[getter]
    fn dropped_halves(&self) -> i64 {
        self.0.dropped_halves()
    }

    #[getter]
    fn has_lengths(&self) -> bool {
        self.0.has_lengths()
    }

    fn lengths<'py>(&self, py: Python<'py>) -> Bound<'py, PyArray1<i64>> {
        PyArray1::from_iter(py, self.0.lengths())
    }

    fn edges<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyArray2<u32>>> {
        let mut ends = Vec::with_capacity(2 * self.0.m());
        self.0.for_each_edge(|edge, _| ends.extend(edge));
        ends.into_pyarray(py).reshape([self.0.m(), 2])
    }

    fn weights<'py>(&self, py: Python<'py>) -> Bound<'py, PyArray1<i64>> {
        let mut weights = Vec::with_capacity(self.0.m());
        self.0.for_each_edge(|_, weight| weights.push(weight));
        weights.into_pyarray(py)
    }

    fn cost(&self, order: PyReadonlyArray1<u32>) -> PyResult<i64> {
        Ok(self.0.cost(&permutation(&order, self.0.n())?))
    }

    fn root_region(&self, py: Python<'_>) -> PyResult<Region> {
        if Vertex::try_from(self.0.n()).is_err() {
            return Err(PyValueError::new_err("too many vertices for a region"));
        }
        Ok(py.detach(|| Region(problem::Region::whole(&self.0))))
    }

    fn mean_hops(&self) -> f64 {
        self.0.mean_hops()
    }

    fn component_count(&self) -> usize {
        self.0.component_count()
    }

    fn triangle_count(&self, py: Python<'_>) -> u64 {
        py.detach(|| self.0.triangle_count())
    }

    fn degree_bound(&self) -> i64 {
        core::bounds::degree(&self.0)
    }

    fn degree_ceiling(&self) -> f64 {
        core::bounds::degree_ceiling(&self.0)
    }

    fn edge_count_bound(&self) -> i64 {
        core::bounds::edge_count(&self.0)
    }

    fn best_order<'py>(
        &self,
        py: Python<'py>,
        pool: &ThreadPool,
    ) -> PyResult<Option<Vertices<'py>>> {
        let order = pool.run(py, |stop| core::exact::best_order(&self.0, stop))?;
        Ok(order.map(|order| order.into_pyarray(py)))
    }

    fn split<'py>(
        &self,
        py: Python<'py>,
        pool: &ThreadPool,
        tiny: usize,
        recognise: bool,
    ) -> PyResult<(Vertices<'py>, Vec<u32>, i64, Parts<'py>)> {
        let job = |stop: &core::Stop| core::exact::Split::new(&self.0, tiny, recognise, stop);
        let split = if self.0.n() <= tiny { pool.run_here(py, job) } else { pool.run(py, job)? };
        let others = split.others.into_iter().map(|(part, known)| {
            (
                part.vertices.into_pyarray(py),
                Self(part.graph),
                known.map(|(name, order)| (name, order.into_pyarray(py))),
            )
        });
        Ok((split.order.into_pyarray(py), split.sizes, split.cost, others.collect()))
    }
}

/// Copies an array that must list each of `0..n` once.
pub fn permutation(order: &PyReadonlyArray1<u32>, n: usize) -> PyResult<Vec<u32>> {
    let order = order.as_array().to_vec();
    let mut seen = vec![false; n];
    let is_new =
        |&v: &u32| seen.get_mut(v as usize).is_some_and(|seen| !std::mem::replace(seen, true));
    if order.len() == n && order.iter().all(is_new) {
        Ok(order)
    } else {
        Err(PyValueError::new_err("not a permutation"))
    }
}
