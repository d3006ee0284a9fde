//! The record of the linear engine's iterate.

use std::borrow::Cow;

use serde::{Deserialize, Serialize};

use super::region::{Region, Triple};
use super::{Record, Tag, Tuning, decode};

/// The point and the rows. `T` is the layout of the tuning state, in which the versions differ.
#[derive(Serialize, Deserialize)]
pub struct Iterate<'a, T = Tuning> {
    /// The value of each column of the model.
    pub centre: Cow<'a, [f32]>,
    pub rows: Vec<Row<'a>>,
    /// The region in which the iterate was reached.
    pub region: Region,
    pub tuning: T,
}

/// An inequality of the complete graph, the paths that lift it to the model, and its dual value.
#[derive(Serialize, Deserialize)]
pub struct Row<'a> {
    pub shape: Shape,
    pub vertices: Cow<'a, [u16]>,
    /// For each term, the number of steps of its path and then the path's inner vertices.
    pub paths: Cow<'a, [u16]>,
    pub dual: f64,
}

/// An inequality up to the choice of its vertices. A new variant must go at the end.
#[derive(Serialize, Deserialize)]
pub enum Shape {
    Triangle,
    Star,
    DoubleStar,
    Biclique {
        hubs: u8,
    },
    /// The index of a class in the facet table.
    Facet(u8),
    Computed(Box<Computed>),
    Cycle {
        marked: Box<[bool]>,
    },
}

/// An inequality that treats the vertices of each class alike.
#[derive(Serialize, Deserialize)]
pub struct Computed {
    /// The number of vertices in each class.
    pub sizes: Vec<u16>,
    /// The kinds of terms, as triples of classes.
    pub kinds: Vec<Triple>,
    /// The coefficient of each kind.
    pub coefficients: Vec<i32>,
    pub rhs: i64,
}

impl Record for Iterate<'_> {
    const TAG: Tag = *b"LBW3";

    fn migrate(tag: &Tag, body: &[u8]) -> Option<Self> {
        match tag {
            b"LBW2" => {
                let Iterate::<Tuning2> { centre, rows, region, tuning } = decode(body)?;
                Some(Self { centre, rows, region, tuning: tuning.named() })
            }
            _ => None,
        }
    }
}

/// The tuning state of `LBW2`, which stored these values by position.
#[derive(Deserialize)]
struct Tuning2 {
    stage: u8,
    step_size: f64,
    sweeps: u64,
    violation: f32,
    terms_per_variable: f64,
    history: Vec<f64>,
    patience: u64,
}

impl Tuning2 {
    fn named(self) -> Tuning {
        let mut tuning = Tuning::default();
        tuning.set_count("stage", self.stage.into());
        tuning.set_real("step_size", self.step_size);
        tuning.set_count("sweeps", self.sweeps);
        tuning.set_real("violation", self.violation.into());
        tuning.set_real("terms_per_variable", self.terms_per_variable);
        tuning.set_series("history", &self.history);
        tuning.set_count("patience", self.patience);
        tuning
    }
}
