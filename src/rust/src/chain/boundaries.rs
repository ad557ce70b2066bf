//! The entry point that counts how series start and stop.

use crate::read::{self, Fields};
use crate::reply::reply;
use crate::write::{copy, record, vector};
use ctxtree_core::chain::{Boundaries, Piece};
use ctxtree_core::{ensure, Segment};
use extendr_api::prelude::*;

/// `is_padded` says that missing values at the start of a series are no gap, and `ends` is the
/// number of states that the `dts` declares as ends.
#[extendr]
fn ffi_boundaries(data: Robj, is_padded: Robj, ends: Robj) -> Robj {
    reply(|| {
        let (data, is_padded) = (Fields::of(&data, "data")?, read::flag(&is_padded, "shape")?);
        let segments = data.list("segments")?;
        let (start, length): (&[i32], &[i32]) =
            (segments.slice("start")?, segments.slice("length")?);
        let (series, weight): (&[i32], &[f64]) =
            (segments.slice("series")?, segments.slice("weight")?);
        let aligned = [length.len(), series.len(), weight.len()] == [start.len(); 3];
        ensure(aligned, "its columns differ in length")?;
        // Where the first series that has not been passed starts.
        let (mut lengths, mut series_start) = (data.slice::<i32>("lengths")?.iter(), 0);
        let pieces = (0..start.len()).map(|row| {
            let first = (start[row] as u32).wrapping_sub(1) as usize;
            while series_start < first {
                series_start = lengths
                    .next()
                    .map_or(usize::MAX, |&length| series_start + length as u32 as usize);
            }
            let is_first = row == 0 || series[row - 1] != series[row];
            Piece {
                segment: Segment {
                    span: first..first.saturating_add(length[row] as u32 as usize),
                    weight: weight[row],
                },
                opens: is_first && (is_padded || first == series_start),
                closes: series.get(row + 1) != Some(&series[row]),
            }
        });
        let (states, ends) = (data.get("states")?.len(), read::count(&ends, "roles")?);
        let found = Boundaries::count(data.slice("codes")?, states, ends, pieces)?;
        record!(
            starts = copy(&found.starts)?,
            stops = copy(&found.stops)?,
            followed = vector(found.is_followed.iter().map(|&is| f64::from(is)))?
        )
    })
}

extendr_module! {
    mod boundaries;
    fn ffi_boundaries;
}
