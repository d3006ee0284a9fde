use lapbtw_core::problem::{self, Triple, Vertex};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::encoding::stored_pymethods;
use crate::graph::Graph;

/// A triple as Python has it: `(end, middle, end)`.
pub type PyTriple = (Vertex, Vertex, Vertex);

pub fn to_python(Triple { middle, ends: [a, b] }: Triple) -> PyTriple {
    (a, middle, b)
}

fn from_python((a, middle, b): PyTriple) -> Triple {
    Triple::new(a, middle, b)
}

#[pyclass(frozen, module = "lapbtw._core")]
pub struct Region(pub problem::Region);

stored_pymethods!(
    impl Region {
        #[getter]
        fn generators(&self) -> Vec<Vec<u16>> {
            self.0.generators().to_vec()
        }

        fn orbit_count(&self, n: usize) -> PyResult<usize> {
            if self.0.generators().iter().any(|generator| generator.len() != n) {
                return Err(PyValueError::new_err(format!("not a region on {n} vertices")));
            }
            Ok(self.0.orbit_count(n))
        }

        fn decides(&self, triple: PyTriple) -> Option<bool> {
            self.0.decides(from_python(triple))
        }

        fn has_zeros_of(&self, other: &Self) -> bool {
            self.0.zeros().eq(other.0.zeros())
        }

        fn without(&self, py: Python<'_>, triples: Vec<PyTriple>) -> Self {
            py.detach(|| Self(self.0.without(triples.into_iter().map(from_python))))
        }

        fn closure(&self, py: Python<'_>, n: usize) -> Option<Self> {
            py.detach(|| self.0.closure(n).map(Self))
        }

        fn sides(&self, py: Python<'_>, n: usize, vertex: usize) -> Option<Vec<i16>> {
            let pairs = py.detach(|| problem::Pairs::new(n, self.0.zeros()))?;
            let anchor = pairs.layer(vertex)[n - 1];
            let side = |link: &problem::Link| {
                i16::from(link.vector == anchor.vector) * (link.sign * anchor.sign) as i16
            };
            Some(pairs.layer(vertex)[..n - 1].iter().map(side).collect())
        }

        fn split(&self, graph: &Graph, triple: PyTriple) -> [Self; 2] {
            self.0.split(from_python(triple), &graph.0).map(Self)
        }
    }
);
