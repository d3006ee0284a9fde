//! The bytes of each version are spelt out here, so that no change to a record goes unnoticed.

use super::*;
use crate::lp::relaxation;
use crate::problem::{Region, Triple};
use crate::sdp;

/// The zero "1 is between 0 and 2", the held triple "0 is between 1 and 2", and one generator.
const REGION: &[u8] = &[1, 1, 0, 2, 1, 0, 1, 2, 1, 3, 0, 1, 2];

fn singles(values: &[f32]) -> Vec<u8> {
    values.iter().flat_map(|value| value.to_le_bytes()).collect()
}

fn count(name: &str, value: u8) -> Vec<u8> {
    [&[name.len() as u8], name.as_bytes(), &[0, value]].concat()
}

fn real(name: &str, value: f64) -> Vec<u8> {
    [&[name.len() as u8], name.as_bytes(), &[1], &value.to_le_bytes()].concat()
}

fn series_of_one(name: &str, value: f64) -> Vec<u8> {
    [&[name.len() as u8], name.as_bytes(), &[2, 1], &value.to_le_bytes()].concat()
}

/// A linear iterate up to its tuning state, with a row of each shape.
fn linear_body() -> Vec<u8> {
    let computed = [5, 2, 1, 2, 1, 1, 0, 1, 1, 6, 3];
    let shapes: [&[u8]; 7] = [&[0], &[1], &[2], &[3, 2], &[4, 9], &computed, &[6, 3, 1, 0, 0]];
    let row = |shape| [shape, &[3, 0, 1, 2, 2, 2, 1][..], &0.5_f64.to_le_bytes()].concat();
    [&[2], &singles(&[0.25, 1.0])[..], &[7], &shapes.map(row).concat(), REGION].concat()
}

/// A semidefinite iterate up to its tuning state, with one row of the given `support`.
fn semidefinite_body(support: &[u8]) -> Vec<u8> {
    let multiplier = &singles(&[1.0, 2.0, 3.0])[..];
    let vectors = [&[16, 2], &singles(&[0.5, -0.5])[..]].concat();
    let rows = [&[1, 1], support, &[4], multiplier].concat();
    let pins = [&[1, 2, 1], &singles(&[-1.0])[..], &[1], multiplier].concat();
    [&vectors[..], &[1], multiplier, &rows, &pins, REGION].concat()
}

fn rewritten<T: Stored>(data: &[u8]) -> Option<Vec<u8>> {
    T::from_bytes(data).map(|value| value.to_bytes())
}

#[test]
fn a_region_keeps_its_bytes() {
    let data = [b"LBR1", REGION].concat();
    let region = Region::from_bytes(&data).unwrap();
    assert!(region.zeros().eq([Triple::new(0, 1, 2)]));
    assert_eq!(region.to_bytes(), data);
}

#[test]
fn a_linear_iterate_of_version_2_becomes_one_of_version_3() {
    let [step_size, terms, history] = [1.5_f64, 0.25, 99.0].map(f64::to_le_bytes);
    let by_position =
        [&[1], &step_size[..], &[4], &singles(&[0.125]), &terms, &[1], &history, &[12]].concat();
    let by_name = [
        vec![7],
        series_of_one("history", 99.0),
        count("patience", 12),
        count("stage", 1),
        real("step_size", 1.5),
        count("sweeps", 4),
        real("terms_per_variable", 0.25),
        real("violation", 0.125),
    ];
    let present = [b"LBW3", &linear_body()[..], &by_name.concat()].concat();
    for data in [&[b"LBW2", &linear_body()[..], &by_position].concat(), &present] {
        assert_eq!(rewritten::<relaxation::WarmStart>(data).unwrap(), present);
    }
}

#[test]
fn semidefinite_iterates_of_versions_3_and_4_become_those_of_version_5() {
    let by_position = [&[1], &99.0_f64.to_le_bytes()[..], &[5, 6, 7, 8, 9]].concat();
    let by_name = [
        vec![6],
        count("age", 5),
        count("next_closing", 9),
        count("next_pull", 6),
        count("settled_at", 8),
        series_of_one("trend", 99.0),
        count("work", 7),
    ];
    let padded = &[3, 2, 1, 2, 3, 0, 0, 0, 0, 0, 0][..];
    let long = &[11, 6, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11][..];
    for (tag, support) in [(b"LBS3", padded), (b"LBS4", padded), (b"LBS4", long)] {
        let body = &semidefinite_body(support)[..];
        let present = [b"LBS5", body, &by_name.concat()].concat();
        for data in [&[tag, body, &by_position].concat(), &present] {
            assert_eq!(rewritten::<sdp::WarmStart>(data).unwrap(), present);
        }
    }
}

#[test]
fn tuning_values_may_be_missing_or_unknown() {
    let body = &semidefinite_body(&[3, 2, 1, 2, 3, 0, 0, 0, 0, 0, 0])[..];
    let with = |tuning: &[u8]| rewritten::<sdp::WarmStart>(&[b"LBS5", body, tuning].concat());
    let unknown = [vec![2], real("age", 0.5), count("yet to come", 1)].concat();
    assert_eq!(with(&unknown).unwrap(), with(&[0]).unwrap());
}

#[test]
fn damaged_bytes_and_other_tags_are_refused() {
    let is_read = |data: &[u8]| relaxation::WarmStart::from_bytes(data).is_some();
    let data = [b"LBW3", &linear_body()[..], &[0]].concat();
    assert!(is_read(&data));
    assert!(!(0..data.len()).any(|end| is_read(&data[..end])));
    assert!(!is_read(&[&data[..], &[0]].concat()));
    for tag in [b"LBW1", b"LBW2", b"LBW4", b"LBS5"] {
        assert!(!is_read(&[tag, &data[4..]].concat()));
    }
    let too_long = [b"LBS5", &semidefinite_body(&[15; 15])[..], &[0]].concat();
    assert!(sdp::WarmStart::from_bytes(&too_long).is_none());
}
