//! Passes over all the codes, which memory limits, so that threads help.

use super::BLOCK;
use crate::{memory, Code, Monitor, Result};

/// Two huge pages of codes, so that threads seldom wait for the same one to be mapped.
const STRETCH: usize = 16 * BLOCK;

/// Whether some code is missing.
pub fn has_gaps(codes: &[Code], monitor: &mut Monitor) -> Result<bool> {
    monitor.begin("Reading", codes.len());
    let found = monitor.run(memory::collect(codes.chunks(STRETCH))?, |codes, monitor| {
        monitor.advance(codes.len())?;
        // Without an early exit, the loop is vectorised.
        Ok(codes
            .iter()
            .fold(false, |seen, &code| seen | (code == Code::MISSING)))
    })?;
    Ok(found.contains(&true))
}

/// Copies `pieces` end to end into `joined`, which has their total length.
pub fn join(pieces: &[&[Code]], joined: &mut [Code], monitor: &mut Monitor) -> Result<()> {
    let ends = memory::collect(pieces.iter().scan(0, |end, piece| {
        *end += piece.len();
        Some(*end)
    }))?;
    monitor.begin("Reading", joined.len());
    let stretches = memory::collect((0..).step_by(STRETCH).zip(joined.chunks_mut(STRETCH)))?;
    monitor.run(stretches, |(start, stretch), monitor| {
        let end = start + stretch.len();
        let (mut at, mut index) = (start, ends.partition_point(|&end| end <= start));
        while at < end {
            let rest = &pieces[index][pieces[index].len() - (ends[index] - at)..];
            let length = rest.len().min(end - at);
            stretch[at - start..][..length].copy_from_slice(&rest[..length]);
            (at, index) = (at + length, index + 1);
        }
        monitor.advance(stretch.len())
    })?;
    Ok(())
}
