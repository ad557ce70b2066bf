//! How much groups of series differ in what follows each node.

use crate::mixture::Pool;
use crate::{ensure, memory, Code, Monitor, Result};
use std::ops::Range;

/// A statistic below this fraction of its node's count is rounding.
const ROUNDING: f64 = 1e-12;

/// By node: two statistics of its table of groups and next states.
pub struct Contrast {
    /// The likelihood ratio statistic. Rare states do not give it a long tail, so it suits a maximum.
    pub deviance: Vec<f64>,
    /// Pearson's statistic, to which a group that is absent adds its degrees of freedom. Its mean
    /// is the same however the values fall to the groups, so it suits a sum.
    pub pearson: Vec<f64>,
}

/// What the groups add up to in one cell.
#[derive(Clone, Copy, Default)]
struct Sums {
    count: f64,
    /// Of each group's count times the log of its probability.
    logs: f64,
    /// Of each group's count times its probability.
    squares: f64,
}

impl Contrast {
    /// `cell_end` is that of the pool's tree; `groups` and `weights` are by series.
    pub fn new(
        pool: &Pool,
        cell_end: &[i32],
        groups: &[Code],
        weights: &[f64],
        monitor: &mut Monitor,
    ) -> Result<Self> {
        ensure(groups.len() == weights.len(), "its groups do not fit")?;
        let size = cell_end.last().map_or(0, |&end| end as usize);
        let mut sums = memory::filled(size, Sums::default())?;
        let mut contrast = Contrast {
            deviance: memory::zeros(cell_end.len())?,
            pearson: memory::zeros(cell_end.len())?,
        };
        let last = groups.iter().map(|group| group.index()).max().unwrap_or(0);
        for group in (0..=last).map(Code::at) {
            let counts = pool.count(&effective_weights(groups, weights, group)?, monitor)?;
            ensure(counts.len() == size, "its cells do not fit")?;
            for (node, cells) in cell_ranges(cell_end).enumerate() {
                if !add_group(&mut sums[cells.clone()], &counts[cells.clone()]) {
                    contrast.pearson[node] += (cells.len() - 1) as f64;
                }
            }
            monitor.spend(size + groups.len())?;
        }
        for (node, cells) in cell_ranges(cell_end).enumerate() {
            let (deviance, pearson) = statistics(&sums[cells]);
            contrast.deviance[node] = deviance;
            contrast.pearson[node] += pearson;
        }
        Ok(contrast)
    }
}

fn cell_ranges(cell_end: &[i32]) -> impl Iterator<Item = Range<usize>> + '_ {
    let starts = std::iter::once(&0).chain(cell_end);
    starts
        .zip(cell_end)
        .map(|(&start, &end)| start as usize..end as usize)
}

/// By series: 0 outside `group`. Within it they add up to Kish's effective sample size, or a group
/// with a few heavy series would seem better known than it is.
fn effective_weights(groups: &[Code], weights: &[f64], group: Code) -> Result<Vec<f64>> {
    let own = |(&other, &weight): (&Code, &f64)| if other == group { weight } else { 0.0 };
    let mut weights = memory::collect(groups.iter().zip(weights).map(own))?;
    let squares: f64 = weights.iter().map(|weight| weight * weight).sum();
    let scale = weights.iter().sum::<f64>() / squares.max(f64::MIN_POSITIVE);
    weights.iter_mut().for_each(|weight| *weight *= scale);
    Ok(weights)
}

/// Adds a group's `counts` in one node, and tells whether it has any.
fn add_group(sums: &mut [Sums], counts: &[f64]) -> bool {
    let total: f64 = counts.iter().sum();
    for (sums, &count) in sums
        .iter_mut()
        .zip(counts)
        .filter(|(_, &count)| count > 0.0)
    {
        sums.count += count;
        sums.logs += count * (count / total).ln();
        sums.squares += count * count / total;
    }
    total > 0.0
}

/// The deviance and Pearson's statistic of one node.
fn statistics(sums: &[Sums]) -> (f64, f64) {
    let total: f64 = sums.iter().map(|cell| cell.count).sum();
    let (mut gain, mut pearson) = (0.0, 0.0);
    for cell in sums.iter().filter(|cell| cell.count > 0.0) {
        let pooled = cell.count / total;
        gain += cell.logs - cell.count * pooled.ln();
        pearson += cell.squares / pooled - cell.count;
    }
    let clean = |value: f64| if value > ROUNDING * total { value } else { 0.0 };
    (clean(2.0 * gain), clean(pearson))
}
