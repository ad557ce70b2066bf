//! The sort engine: positions go to buckets by the first bits of their past, and each bucket is
//! then sorted within the cache.

use super::buckets::Buckets;
use super::ranking::{Ranking, Rows};
use super::refine::{Budget, Refiner, Space};
use super::Limits;
use crate::{Monitor, Result, Selection, Series};
use std::ops::Range;

/// With more buckets, filling them misses the cache at every write.
pub const MOST_BUCKET_BITS: usize = 11;
/// Buckets are sorted in about this many batches.
const BATCHES: usize = 128;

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
    let length = series.counted();
    let bits = (length.ilog2() as usize).saturating_sub(9);
    let buckets = Buckets::new(
        series,
        bits.min(MOST_BUCKET_BITS),
        limits.max_depth,
        monitor,
    )?;
    let (budget, mut ranking) = (Budget::new(budget), Ranking::zeros(length)?);
    let refiner = Refiner::new(&buckets, limits, &budget);
    rank_buckets(
        &refiner,
        0..buckets.sizes.len(),
        series.selection(),
        &mut ranking,
        monitor,
    )?;
    Ok((!budget.is_spent()).then_some(ranking))
}

/// Writes the `ranking` of the buckets `wanted`, whose positions are the `selection`. It is of no
/// use if the budget runs out.
pub fn rank_buckets(
    refiner: &Refiner,
    wanted: Range<usize>,
    selection: Option<&Selection>,
    ranking: &mut Ranking,
    monitor: &mut Monitor,
) -> Result<()> {
    let buckets = refiner.buckets;
    buckets.fill(wanted.clone(), selection, ranking, monitor)?;
    let sizes = buckets.sizes[wanted]
        .iter()
        .copied()
        .filter(|&size| size > 0);
    monitor.begin("Sorting", ranking.position.len());
    let tasks = batches(ranking.rows(), sizes.clone());
    monitor.run_with(tasks, |batch, space: &mut Space, monitor| {
        batch
            .into_iter()
            .try_for_each(|rows| refiner.sort(rows, space, monitor))
    })?;
    if refiner.budget.is_spent() {
        return Ok(());
    }
    let mut first: usize = 0;
    for size in sizes {
        let shared = |before| buckets.shared(ranking.position[before], ranking.position[first]);
        ranking.shared[first] = first.checked_sub(1).map_or(0, shared);
        first += size;
    }
    Ok(())
}

/// Groups the buckets into tasks of similar size, the largest first.
fn batches(mut rows: Rows, sizes: impl Iterator<Item = usize>) -> Vec<Vec<Rows>> {
    let wanted = rows.position.len().div_ceil(BATCHES);
    let mut batches: Vec<(usize, Vec<Rows>)> = Vec::new();
    for size in sizes {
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
