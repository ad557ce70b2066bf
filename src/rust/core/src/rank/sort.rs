//! The sort engine: positions go to buckets by the first bits of their past, and each bucket is
//! then sorted within the cache.

use super::packed::Packed;
use super::ranking::{Ranking, Rows};
use super::refine::{Budget, Refiner};
use super::Limits;
use crate::slices::take_front;
use crate::{memory, Monitor, Result, Series};
use std::ops::Range;

/// With more buckets, filling them misses the cache at every write.
const MOST_BUCKET_BITS: usize = 12;
/// The series is dealt into buckets in this many stretches, which threads share.
const STRETCHES: usize = 8;
/// Buckets are sorted in about this many batches.
const BATCHES: usize = 64;

/// As many steps of refinement as take about the time of the Ukkonen engine.
pub fn linear_budget(series: &Series) -> usize {
    series.observed().saturating_mul(24)
}

/// Ranks the positions, or gives up once refining ties has taken `budget` steps.
pub fn rank(
    series: &Series,
    limits: Limits,
    budget: usize,
    monitor: &mut Monitor,
) -> Result<Option<Ranking>> {
    let packed = Packed::new(series, monitor)?;
    let length = series.counted();
    let buckets = Buckets {
        series,
        packed: &packed,
        is_sparse: length < series.observed() - series.observed() / 8,
        bits: (length.ilog2() as usize)
            .saturating_sub(10)
            .clamp(1, MOST_BUCKET_BITS),
    };
    let mut ranking = Ranking::zeros(length)?;
    let sizes = buckets.fill(&mut ranking.position, monitor)?;

    let budget = Budget::new(budget);
    monitor.begin("Sorting", length);
    monitor.run(batches(ranking.rows(), &sizes), |batch, monitor| {
        let mut refiner = Refiner::new(series, &packed, limits, &budget);
        batch
            .into_iter()
            .try_for_each(|rows| refiner.sort(rows, buckets.bits, monitor))
    })?;
    if budget.is_spent() {
        return Ok(None);
    }
    buckets.join(&mut ranking, &sizes, limits.max_depth);
    Ok(Some(ranking))
}

struct Buckets<'a> {
    series: &'a Series<'a>,
    packed: &'a Packed<'a>,
    bits: usize,
    is_sparse: bool,
}

impl Buckets<'_> {
    /// Writes the positions bucket after bucket, and returns the size of each bucket.
    fn fill(&self, mut positions: &mut [u32], monitor: &mut Monitor) -> Result<Vec<usize>> {
        let length = self.series.codes().len();
        let stretch = |index| length * index / STRETCHES..length * (index + 1) / STRETCHES;
        monitor.begin("Bucketing", 2 * self.series.observed());
        let counts = monitor.run((0..STRETCHES).collect(), |index, monitor| {
            let mut counts: Vec<usize> = memory::zeros(1 << self.bits)?;
            self.for_each(stretch(index), monitor, |_, bucket| counts[bucket] += 1)?;
            Ok(counts)
        })?;

        let mut sizes: Vec<usize> = memory::zeros(1 << self.bits)?;
        let mut tasks = Vec::new();
        for index in 0..STRETCHES {
            tasks.push((index, memory::with_capacity(sizes.len())?));
        }
        for (bucket, size) in sizes.iter_mut().enumerate() {
            for (counts, (_, slots)) in counts.iter().zip(&mut tasks) {
                slots.push(take_front(&mut positions, counts[bucket]).iter_mut());
                *size += counts[bucket];
            }
        }
        monitor.run(tasks, |(index, mut slots), monitor| {
            self.for_each(stretch(index), monitor, |position, bucket| {
                if let Some(slot) = slots[bucket].next() {
                    *slot = position as u32;
                }
            })
        })?;
        Ok(sizes)
    }

    fn for_each(
        &self,
        stretch: Range<usize>,
        monitor: &mut Monitor,
        mut visit: impl FnMut(usize, usize),
    ) -> Result<()> {
        let width = self.packed.width();
        for (_, piece) in self.series.pieces(stretch) {
            let bucket = |window: u64| (window >> (64 - self.bits)) as usize;
            // Where most positions count, rolling over all of them is the cheaper way.
            if let Some(selection) = self.series.selection().filter(|_| self.is_sparse) {
                selection.for_each(piece.clone(), |position| {
                    visit(position, bucket(self.packed.window(position, 0)));
                });
            } else {
                let mut window = self.packed.window(piece.start, 0);
                for (position, &code) in piece.clone().zip(&self.series.codes()[piece.clone()]) {
                    if self.series.is_counted(position) {
                        visit(position, bucket(window));
                    }
                    window = window >> width | (code.index() as u64) << (64 - width);
                }
            }
            monitor.advance(piece.len())?;
        }
        Ok(())
    }

    /// Compares the first past of each bucket with the last one before it.
    fn join(&self, ranking: &mut Ranking, sizes: &[usize], max_depth: usize) {
        let mut rank = 0;
        for size in sizes.iter().filter(|&&size| size > 0) {
            if rank > 0 {
                let [left, right] = [rank - 1, rank].map(|rank| ranking.position[rank] as usize);
                let difference = self.packed.window(left, 0) ^ self.packed.window(right, 0);
                let alike = self.packed.values_in(difference.leading_zeros()) as usize;
                let available = self
                    .series
                    .past_length(left)
                    .min(self.series.past_length(right));
                ranking.shared[rank] = alike.min(available).min(max_depth) as u32;
            }
            rank += size;
        }
    }
}

/// Groups the buckets into tasks of similar size, the largest first.
fn batches<'a>(mut rows: Rows<'a>, sizes: &[usize]) -> Vec<Vec<Rows<'a>>> {
    let wanted = rows.position.len().div_ceil(BATCHES);
    let mut batches: Vec<(usize, Vec<Rows>)> = Vec::new();
    for &size in sizes.iter().filter(|&&size| size > 0) {
        let bucket = rows.take_front(size);
        match batches.last_mut() {
            Some((total, batch)) if *total + size <= wanted => {
                *total += size;
                batch.push(bucket);
            }
            _ => batches.push((size, vec![bucket])),
        }
    }
    batches.sort_by_key(|(total, _)| std::cmp::Reverse(*total));
    batches.into_iter().map(|(_, batch)| batch).collect()
}
