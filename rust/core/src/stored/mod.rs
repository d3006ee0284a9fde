//! The records in which regions and iterates are written to checkpoints and sent to workers.
//!
//! Stored bytes are a tag of four bytes, which names the kind of record and its version, and then
//! the record in postcard's encoding. Postcard stores no field names, so the types in this module
//! *are* the format: their fields and variants must keep their order. They contain no working
//! struct, and no working struct can be serialised, so changing one cannot change the format.
//!
//! * A value that only steers the work goes into [`Tuning`] under a new name. That needs no new
//!   version.
//! * Any other change needs a new [`Record::TAG`], an arm for the old tag in [`Record::migrate`],
//!   and a new version of the checkpoint file, so that earlier releases refuse it by name.

pub mod linear;
pub mod region;
pub mod semidefinite;
#[cfg(test)]
mod tests;
mod tuning;

use serde::Serialize;
use serde::de::DeserializeOwned;

pub use tuning::Tuning;

/// Three letters for the kind of a record, and a digit for its version.
pub type Tag = [u8; 4];

/// The present version of a stored layout.
pub trait Record: Serialize + DeserializeOwned {
    /// The tag under which this version is written.
    const TAG: Tag;

    /// Reads the `body` of an earlier version. `None` if the tag is unknown or the body damaged.
    fn migrate(_tag: &Tag, _body: &[u8]) -> Option<Self> {
        None
    }
}

/// A working struct that is stored by way of a [`Record`].
pub trait Stored: Sized {
    /// The record, which may borrow long arrays from the working struct.
    type Record<'a>: Record;

    fn to_record(&self) -> Self::Record<'_>;

    fn from_record(record: Self::Record<'_>) -> Self;

    /// The tag and the record, in the present version.
    fn to_bytes(&self) -> Vec<u8> {
        postcard::to_extend(&self.to_record(), Self::Record::TAG.to_vec())
            .expect("every sequence has a known length")
    }

    /// Reads any version. `None` if the bytes are damaged, of another kind or of a later release.
    fn from_bytes(data: &[u8]) -> Option<Self> {
        let (tag, body) = data.split_first_chunk()?;
        let is_present = *tag == Self::Record::TAG;
        let record = if is_present { decode(body) } else { Self::Record::migrate(tag, body) };
        record.map(Self::from_record)
    }
}

/// Reads a value that takes up the whole of `body`.
fn decode<T: DeserializeOwned>(body: &[u8]) -> Option<T> {
    let (value, rest) = postcard::take_from_bytes(body).ok()?;
    rest.is_empty().then_some(value)
}
