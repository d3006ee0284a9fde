//! Numbering vertices whose ids are too far apart for a table.

use rustc_hash::FxHashMap;

use super::threads;

/// The fewest ids that are worth a thread. Fewer are looked up in less time than a thread takes to
/// start.
const IDS_PER_JOB: usize = 1 << 16;

/// Returns the distinct `ids`, ascending, and writes the place of each id among them to `ranks`.
pub fn rank(ids: &[i64], ranks: &mut [i64]) -> Vec<i64> {
    let mut arrivals = FxHashMap::default();
    for (&id, rank) in ids.iter().zip(&mut *ranks) {
        let next = arrivals.len() as u32;
        *rank = i64::from(*arrivals.entry(id).or_insert(next));
    }
    let mut distinct: Vec<(i64, u32)> = arrivals.into_iter().collect();
    distinct.sort_unstable_by_key(|&(id, _)| id);
    let mut places = vec![0; distinct.len()];
    for (place, &(_, arrival)) in distinct.iter().enumerate() {
        places[arrival as usize] = place as u32;
    }
    let mut jobs: Vec<_> = ranks.chunks_mut(IDS_PER_JOB).collect();
    threads::map(&mut jobs, ids.len() / IDS_PER_JOB, |ranks| {
        ranks.iter_mut().for_each(|rank| *rank = i64::from(places[*rank as usize]));
    });
    distinct.into_iter().map(|(id, _)| id).collect()
}
