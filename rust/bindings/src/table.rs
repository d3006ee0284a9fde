use numpy::{IntoPyArray, PyArray1};
use pyo3::prelude::*;

/// The numbers in `text`, and how many each line has, if all lines that are not blank agree.
#[pyfunction]
pub fn parse_table<'py>(
    py: Python<'py>,
    text: &[u8],
) -> Option<(Bound<'py, PyArray1<f64>>, usize)> {
    let (numbers, width) = py.detach(|| parse(std::str::from_utf8(text).ok()?))?;
    Some((numbers.into_pyarray(py), width))
}

fn parse(text: &str) -> Option<(Vec<f64>, usize)> {
    let (mut numbers, mut width) = (Vec::new(), None);
    for line in text.lines() {
        let before = numbers.len();
        for field in line.split(char::is_whitespace).filter(|field| !field.is_empty()) {
            numbers.push(field.parse().ok()?);
        }
        let count = numbers.len() - before;
        if count > 0 && *width.get_or_insert(count) != count {
            return None;
        }
    }
    Some((numbers, width?))
}
