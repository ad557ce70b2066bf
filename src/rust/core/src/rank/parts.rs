//! Ranking a large series a part at a time. A part is a range of buckets, and so of ranks.

use super::buckets::Buckets;
use super::ranking::Ranking;
use super::refine::{Budget, Refiner};
use super::sort::{self, MOST_BUCKET_BITS};
use super::{ensure_countable, runs, table, Limits};
use crate::slices::{blocks, take_front};
use crate::{memory, Monitor, Result, Selection, Series};
use std::ops::Range;

/// One for each bit of a byte.
const MOST_PARTS: usize = 8;
const BUCKET_BITS: usize = MOST_BUCKET_BITS + MOST_PARTS.ilog2() as usize;
/// Pasts that agree on this many bits are in one part.
const BORDER_BITS: usize = 10;

pub struct Parts<'a> {
    buckets: Buckets<'a>,
    limits: Limits,
    budget: Budget,
    /// From the last to the first: the buckets, and their positions.
    waiting: Vec<(Range<usize>, Selection)>,
    /// The position of the last rank so far.
    latest: Option<u32>,
}

impl<'a> Parts<'a> {
    /// `None` if an engine other than the sort suits the series.
    pub fn new(series: &'a Series, limits: Limits, monitor: &mut Monitor) -> Result<Option<Self>> {
        ensure_countable(series)?;
        if table::Layout::suiting(series, limits).is_some() || runs::suits(series) {
            return Ok(None);
        }
        let buckets = Buckets::new(series, BUCKET_BITS, limits.max_depth, monitor)?;
        let ranges = divide(&buckets.sizes);
        let selections = select(&buckets, &ranges, monitor)?;
        Ok(Some(Parts {
            buckets,
            limits,
            budget: Budget::new(sort::linear_budget(series)),
            waiting: ranges.into_iter().zip(selections).rev().collect(),
            latest: None,
        }))
    }

    /// A string of this many values has all its occurrences in one part.
    pub fn whole_depth(&self) -> u32 {
        let depth = BORDER_BITS.div_ceil(self.buckets.series.width());
        depth.min(self.limits.max_depth) as u32
    }

    /// Whether long repeats have exhausted the budget, so that some parts are missing.
    pub fn gave_up(&self) -> bool {
        self.budget.is_spent()
    }

    /// Room for the ranking of any part.
    pub fn blank(&self) -> Result<Ranking> {
        let sizes = self.waiting.iter().map(|(wanted, _)| self.size(wanted));
        Ranking::zeros(sizes.max().unwrap_or(0))
    }

    /// The ranking of the next part, written over a `used` one: fresh memory is dear. Its first row
    /// is compared with the part before.
    pub fn next(&mut self, mut used: Ranking, monitor: &mut Monitor) -> Result<Option<Ranking>> {
        let Some((wanted, selection)) = self.waiting.pop() else {
            return Ok(None);
        };
        used.resize(self.size(&wanted))?;
        let refiner = Refiner::new(&self.buckets, self.limits, &self.budget);
        sort::rank_buckets(&refiner, wanted, Some(&selection), &mut used, monitor)?;
        if self.gave_up() {
            return Ok(None);
        }
        used.shared[0] = self
            .latest
            .map_or(0, |latest| self.buckets.shared(latest, used.position[0]));
        self.latest = used.position.last().copied();
        Ok(Some(used))
    }

    fn size(&self, wanted: &Range<usize>) -> usize {
        self.buckets.sizes[wanted.clone()].iter().sum()
    }
}

/// Ranges of buckets with about as many positions each, and none without any.
fn divide(sizes: &[usize]) -> Vec<Range<usize>> {
    const STEP: usize = 1 << (BUCKET_BITS - BORDER_BITS);
    let total: usize = sizes.iter().sum();
    let mut ranges: Vec<Range<usize>> = Vec::new();
    let (mut before, mut latest_part) = (0, None);
    for (start, sizes) in (0..).step_by(STEP).zip(sizes.chunks(STEP)) {
        let size: usize = sizes.iter().sum();
        if size > 0 {
            let part = ((before + size / 2) as u64 * MOST_PARTS as u64) / total as u64;
            match ranges.last_mut() {
                Some(range) if latest_part == Some(part) => range.end = start + STEP,
                _ => ranges.push(start..start + STEP),
            }
            (before, latest_part) = (before + size, Some(part));
        }
    }
    ranges
}

/// The positions of each range of buckets, in one pass.
fn select(
    buckets: &Buckets,
    ranges: &[Range<usize>],
    monitor: &mut Monitor,
) -> Result<Vec<Selection>> {
    const WINDOW: usize = 1 << 12;
    let series = buckets.series;
    // By bucket: the bit of its part.
    let mut bits: Vec<u8> = memory::zeros(buckets.sizes.len())?;
    let mut selections = Vec::new();
    for (part, range) in ranges.iter().enumerate() {
        bits[range.clone()].fill(1 << part);
        selections.push(Selection::none(series)?);
    }
    let mut rests: Vec<&mut [u64]> = selections
        .iter_mut()
        .map(|all| &mut all.words[..])
        .collect();
    let tasks = buckets.stretches.iter().map(|stretch| {
        let words = rests
            .iter_mut()
            .map(|rest| take_front(rest, stretch.len().div_ceil(64)));
        (stretch.clone(), words.collect::<Vec<_>>())
    });
    monitor.begin("Dividing", series.codes().len());
    monitor.run(tasks.collect(), |(stretch, mut words), monitor| {
        for window in blocks(stretch, WINDOW) {
            let (first, mut bytes) = (window.start, [0; WINDOW]);
            let count = window.len().div_ceil(64);
            buckets.for_each(window, series.selection(), monitor, |bucket, item| {
                bytes[item.position() - first] = bits[bucket];
            })?;
            for (part, words) in words.iter_mut().enumerate() {
                for (word, bytes) in take_front(words, count)
                    .iter_mut()
                    .zip(bytes.chunks_exact(64))
                {
                    *word = gather_bit(bytes, part);
                }
            }
        }
        Ok(())
    })?;
    Ok(selections)
}

/// One `bit` of each of 64 bytes, as a word.
#[inline]
fn gather_bit(bytes: &[u8], bit: usize) -> u64 {
    bytes.chunks_exact(8).rev().fold(0, |word, eight| {
        let eight = u64::from_le(bytemuck::pod_read_unaligned(eight));
        // The product has the lowest bit of each byte in its top byte.
        let lowest = (eight >> bit) & 0x0101_0101_0101_0101;
        (word << 8) | (lowest.wrapping_mul(0x0102_0408_1020_4080) >> 56)
    })
}
