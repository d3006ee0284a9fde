//! The hot loops of reading, for Python. NumPy allocates their results, since it asks for huge
//! pages, which are far quicker to fill.

use lapbtw_core::reading::{self, Layout, Lines, SortedPairs};
use numpy::{IntoPyArray, PyArray1, PyArrayMethods, PyReadonlyArray1};
use pyo3::prelude::*;

type Array<'py, T> = Bound<'py, PyArray1<T>>;
type Table<'py> = (Array<'py, i64>, Array<'py, f64>, usize, usize);
type Pairs<'py> =
    (Array<'py, u32>, Array<'py, u64>, Array<'py, bool>, Array<'py, bool>, usize, usize);

#[pyfunction]
pub fn count_rows(py: Python<'_>, text: &[u8], start: usize) -> usize {
    py.detach(|| Lines::new(&text[start..]).max_rows())
}

#[pyfunction]
pub fn parse_table<'py>(
    py: Python<'py>,
    text: &[u8],
    start: usize,
    ids: usize,
    values: usize,
    delimiter: Option<u8>,
    plain: bool,
) -> PyResult<Option<Table<'py>>> {
    let layout = Layout { ids, values, delimiter, plain };
    let lines = py.detach(|| Lines::new(&text[start..]));
    let ids = PyArray1::zeros(py, lines.max_rows() * layout.ids, false);
    let values = PyArray1::zeros(py, lines.max_rows() * layout.values, false);
    let tally = {
        let (mut ids, mut values) = (ids.readwrite(), values.readwrite());
        let (ids, values) = (ids.as_slice_mut()?, values.as_slice_mut()?);
        py.detach(|| lines.parse(layout, ids, values))
    };
    Ok(tally.map(|tally| (ids, values, tally.rows, tally.float_ids)))
}

#[pyfunction]
pub fn sort_pairs<'py>(
    py: Python<'py>,
    ends: PyReadonlyArray1<'py, i64>,
    n: usize,
) -> PyResult<Pairs<'py>> {
    let pairs = ends.as_slice()?.as_chunks().0;
    let edges = PyArray1::zeros(py, 2 * pairs.len(), false);
    let rows = PyArray1::zeros(py, pairs.len(), false);
    let [opens_edge, opens_arc] = [(); 2].map(|()| PyArray1::zeros(py, pairs.len(), false));
    let (edge_count, row_count) = {
        let (mut edges, mut rows) = (edges.readwrite(), rows.readwrite());
        let (mut opens_edge, mut opens_arc) = (opens_edge.readwrite(), opens_arc.readwrite());
        let sorted = SortedPairs {
            edges: edges.as_slice_mut()?.as_chunks_mut().0,
            rows: rows.as_slice_mut()?,
            opens_edge: opens_edge.as_slice_mut()?,
            opens_arc: opens_arc.as_slice_mut()?,
        };
        py.detach(|| reading::sort_pairs(pairs, n, sorted))
    };
    Ok((edges, rows, opens_edge, opens_arc, edge_count, row_count))
}

#[pyfunction]
pub fn rank<'py>(
    py: Python<'py>,
    ids: PyReadonlyArray1<'py, i64>,
) -> PyResult<(Array<'py, i64>, Array<'py, i64>)> {
    let ids = ids.as_slice()?;
    let ranks = PyArray1::zeros(py, ids.len(), false);
    let distinct = {
        let mut ranks = ranks.readwrite();
        let ranks = ranks.as_slice_mut()?;
        py.detach(|| reading::rank(ids, ranks))
    };
    Ok((distinct.into_pyarray(py), ranks))
}
