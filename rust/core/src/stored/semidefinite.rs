//! The record of the semidefinite engine's iterate.

use std::borrow::Cow;
use std::fmt;

use serde::de::{Error, SeqAccess, Visitor};
use serde::ser::SerializeTuple;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::region::Region;
use super::{Record, Tag, Tuning, decode};

/// The most vertices that a stored row can have.
const MAX_SIZE: usize = 13;

/// The vertices of a smaller row are padded with zeros to this many.
const PADDED_SIZE: usize = 9;

/// The vectors and multipliers. `T` is the layout of the tuning state, in which the versions differ.
#[derive(Serialize, Deserialize)]
pub struct Iterate<'a, T = Tuning> {
    /// The number of entries of each vector.
    pub rank: usize,
    /// The vectors of the pairs `(j, i)` with `i < j`, in turn.
    pub vectors: Cow<'a, [f32]>,
    /// The multiplier of the equation of each three vertices.
    pub triples: Vec<Multiplier>,
    /// The inequalities in the layer of each vertex.
    pub rows: Vec<Vec<Row>>,
    pub pins: Vec<Pin>,
    /// The region in which the iterate was reached.
    pub region: Region,
    pub tuning: T,
}

/// A Lagrange multiplier: its value with momentum, its last value without, and its running mean.
#[derive(Serialize, Deserialize)]
pub struct Multiplier {
    pub centre: f32,
    pub last: f32,
    pub mean: f32,
}

/// An inequality on an odd number of vertices.
#[derive(Serialize, Deserialize)]
pub struct Row {
    pub support: Support,
    /// The rounds for which the row has had no multiplier.
    pub age: u8,
    pub multiplier: Multiplier,
}

/// The equations `G b = 0` in the layer of a pinned vertex, with a multiplier for each.
#[derive(Serialize, Deserialize)]
pub struct Pin {
    pub vertex: usize,
    pub b: Vec<f32>,
    pub multipliers: Vec<Multiplier>,
}

/// The first `size` of the `vertices` are in the row, and the first `positives` have the entry 1.
pub struct Support {
    pub size: u8,
    pub positives: u8,
    pub vertices: [u8; MAX_SIZE],
}

impl Record for Iterate<'_> {
    const TAG: Tag = *b"LBS5";

    fn migrate(tag: &Tag, body: &[u8]) -> Option<Self> {
        match tag {
            // `LBS3` is `LBS4` without rows of more than nine vertices.
            b"LBS3" | b"LBS4" => {
                let Iterate::<Tuning4> { rank, vectors, triples, rows, pins, region, tuning } =
                    decode(body)?;
                Some(Self { rank, vectors, triples, rows, pins, region, tuning: tuning.named() })
            }
            _ => None,
        }
    }
}

/// The tuning state of `LBS3` and `LBS4`, which stored these values by position.
#[derive(Deserialize)]
struct Tuning4 {
    trend: Vec<f64>,
    age: u64,
    next_pull: u64,
    work: u64,
    settled_at: u64,
    next_closing: u64,
}

impl Tuning4 {
    fn named(self) -> Tuning {
        let mut tuning = Tuning::default();
        tuning.set_series("trend", &self.trend);
        tuning.set_count("age", self.age);
        tuning.set_count("next_pull", self.next_pull);
        tuning.set_count("work", self.work);
        tuning.set_count("settled_at", self.settled_at);
        tuning.set_count("next_closing", self.next_closing);
        tuning
    }
}

impl Serialize for Support {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let vertices = &self.vertices[..PADDED_SIZE.max(self.size.into())];
        let mut tuple = serializer.serialize_tuple(2 + vertices.len())?;
        for byte in [self.size, self.positives].iter().chain(vertices) {
            tuple.serialize_element(byte)?;
        }
        tuple.end()
    }
}

impl<'de> Deserialize<'de> for Support {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_tuple(2 + MAX_SIZE, SupportVisitor)
    }
}

struct SupportVisitor;

impl<'de> Visitor<'de> for SupportVisitor {
    type Value = Support;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("the vertices of a row")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut bytes: A) -> Result<Support, A::Error> {
        let mut next =
            || bytes.next_element::<u8>()?.ok_or_else(|| Error::custom("a row is cut off"));
        let mut support = Support { size: next()?, positives: next()?, vertices: [0; MAX_SIZE] };
        let stored = support.vertices.get_mut(..PADDED_SIZE.max(support.size.into()));
        for vertex in stored.ok_or_else(|| Error::custom("a row has too many vertices"))? {
            *vertex = next()?;
        }
        Ok(support)
    }
}
