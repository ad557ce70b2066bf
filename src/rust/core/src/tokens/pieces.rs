//! Many vectors read as one.

use super::{Numbering, BLOCK};
use crate::{ensure_within, memory, Code, Monitor, Result, MAX_LENGTH};
use std::hash::Hash;

/// Two huge pages of codes, so that threads seldom wait for the same one to be mapped.
const STRETCH: usize = 16 * BLOCK;
/// Values are copied side by side before they are coded. Short series lie all over the heap, and
/// only a loop that does little else waits for many of them at once.
const BATCH: usize = 2048;
/// What a value holds until its key has a code.
const UNKNOWN: Code = Code::at(MAX_LENGTH);

/// Slices end to end.
pub struct Pieces<'a, T> {
    slices: Vec<&'a [T]>,
    ends: Vec<usize>,
}

impl<'a, T: Copy + Sync> Pieces<'a, T> {
    /// Fails if they hold more values than a series may.
    pub fn new(slices: Vec<&'a [T]>) -> Result<Self> {
        let ends = memory::collect(slices.iter().scan(0, |end, slice| {
            *end += slice.len();
            Some(*end)
        }))?;
        let pieces = Pieces { slices, ends };
        ensure_within(pieces.size(), MAX_LENGTH, "values")?;
        Ok(pieces)
    }

    /// The number of values.
    pub fn size(&self) -> usize {
        self.ends.last().copied().unwrap_or(0)
    }

    /// The `length` values from `start` on, in as many parts as it takes.
    fn parts(&self, start: usize, length: usize) -> impl Iterator<Item = &'a [T]> + '_ {
        let (first, stop) = (
            self.ends.partition_point(|&end| end <= start),
            start + length,
        );
        let rest = self.slices[first..].iter().zip(&self.ends[first..]);
        rest.map_while(move |(slice, &end)| {
            let before = end - slice.len();
            (before < stop).then(|| &slice[start.saturating_sub(before)..end.min(stop) - before])
        })
    }

    /// Copies all the values.
    pub fn join(&self, joined: &mut [T], monitor: &mut Monitor) -> Result<()>
    where
        T: Send,
    {
        monitor.begin("Reading", joined.len());
        monitor.run(cut(joined, 0, STRETCH)?, |(start, stretch), monitor| {
            let mut filled = 0;
            for part in self.parts(start, stretch.len()) {
                stretch[filled..][..part.len()].copy_from_slice(part);
                filled += part.len();
            }
            monitor.advance(filled)
        })?;
        Ok(())
    }

    /// Writes a code for each value, one for each distinct `key`. A value without one is missing.
    pub fn number<K: Copy + Eq + Hash + Sync>(
        &self,
        key: impl Fn(T) -> Option<K> + Sync,
        codes: &mut [Code],
        monitor: &mut Monitor,
    ) -> Result<Numbering<K>> {
        let (mut seen, mut done) = (Numbering::default(), 0);
        monitor.begin("Reading", codes.len());
        // New keys need one thread. Once they are rare, all threads look the known ones up.
        for batch in codes.chunks_mut(BATCH) {
            let known = seen.keys().len();
            self.visit(done, batch, |code, value| {
                *code = key(value).map_or(Ok(Code::MISSING), |key| seen.code(key))?;
                Ok(())
            })?;
            done += batch.len();
            monitor.advance(batch.len())?;
            if seen.keys().len() - known < BATCH / 16 {
                break;
            }
        }
        let unfinished = monitor.run(cut(codes, done, BLOCK)?, |(start, block), monitor| {
            self.visit(start, block, |code, value| {
                *code = key(value).map_or(Code::MISSING, |key| seen.find(key).unwrap_or(UNKNOWN));
                Ok(())
            })?;
            monitor.advance(block.len())?;
            Ok(holds(block, UNKNOWN).then_some((start, block)))
        })?;
        for (start, block) in unfinished.into_iter().flatten() {
            self.visit(start, block, |code, value| {
                if let Some(key) = key(value).filter(|_| *code == UNKNOWN) {
                    *code = seen.code(key)?;
                }
                Ok(())
            })?;
            monitor.spend(block.len())?;
        }
        Ok(seen)
    }

    /// Calls `each` on the values from `start` on, each with its place in `codes`.
    #[inline]
    fn visit(
        &self,
        start: usize,
        codes: &mut [Code],
        mut each: impl FnMut(&mut Code, T) -> Result<()>,
    ) -> Result<()> {
        let mut values = Vec::with_capacity(codes.len().min(BATCH));
        for (start, batch) in (start..).step_by(BATCH).zip(codes.chunks_mut(BATCH)) {
            values.clear();
            for part in self.parts(start, batch.len()) {
                values.extend_from_slice(part);
            }
            for (code, &value) in batch.iter_mut().zip(&values) {
                each(code, value)?;
            }
        }
        Ok(())
    }
}

/// The items from `start` on, in chunks of `size`, each with the index at which it starts.
fn cut<T>(items: &mut [T], start: usize, size: usize) -> Result<Vec<(usize, &mut [T])>> {
    memory::collect((start..).step_by(size).zip(items[start..].chunks_mut(size)))
}

/// Whether some code is missing.
pub fn has_gaps(codes: &[Code], monitor: &mut Monitor) -> Result<bool> {
    monitor.begin("Reading", codes.len());
    let found = monitor.run(memory::collect(codes.chunks(STRETCH))?, |codes, monitor| {
        monitor.advance(codes.len())?;
        Ok(holds(codes, Code::MISSING))
    })?;
    Ok(found.contains(&true))
}

/// Like `contains`. Without an early exit, the loop is vectorised.
fn holds(codes: &[Code], wanted: Code) -> bool {
    codes
        .iter()
        .fold(false, |seen, &code| seen | (code == wanted))
}
