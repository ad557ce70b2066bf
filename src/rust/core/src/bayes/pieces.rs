//! The evidence of stretches of one series, for change points.
//!
//! A *bound* is a number of values. The *weight* of the piece between two bounds is the log of its
//! evidence times its length, which is its factor in the prior.

use super::learner::BATCH;
use super::{soft_plus, Learner, Posterior, Value};
use crate::{ensure, memory, Monitor, Result};
use std::ops::Range;

/// Sums are cut into this many tasks whatever the threads, so that they round alike.
const TASKS: usize = 4;

/// The best way to cut a stretch in two.
#[derive(Clone, Copy)]
pub struct Cut {
    /// Where.
    pub bound: usize,
    /// How much it adds to the log evidence.
    pub gain: f64,
}

/// The values of one series, which can be learnt from any bound on.
pub struct Pieces<'a> {
    blank: Learner<'a>,
    values: &'a [Value],
}

impl<'a> Pieces<'a> {
    /// `posterior` must have counted `values`.
    pub fn new(posterior: &'a Posterior<'a>, values: &'a [Value]) -> Result<Self> {
        let blank = Learner::new(posterior, false)?;
        Ok(Pieces { blank, values })
    }

    /// Writes a matrix: the weight of the piece from each of `starts` (a column) to each of the
    /// increasing `ends` (a row), where there is such a piece.
    pub fn weights(
        &self,
        starts: &[usize],
        ends: &[usize],
        matrix: &mut [f64],
        monitor: &mut Monitor,
    ) -> Result<()> {
        let is_whole = ends.last() == Some(&self.values.len());
        let is_sorted = ends.windows(2).all(|pair| pair[0] < pair[1]);
        ensure(is_whole && is_sorted, "its bounds are out of order")?;
        self.begin(starts, self.values.len(), monitor);
        matrix.fill(f64::NEG_INFINITY);
        let columns = starts.iter().zip(matrix.chunks_mut(ends.len()));
        monitor.run(columns.collect(), |(&start, column), monitor| {
            let mut row = ends.partition_point(|&end| end <= start);
            self.learn(start..self.values.len(), monitor, |end, evidence| {
                if end == ends[row] {
                    column[row] = evidence + ((end - start) as f64).ln();
                    row += 1;
                }
            })
        })?;
        Ok(())
    }

    /// By bound in `ends`: the log of the sum, over `starts`, of the piece that ends there. Each
    /// start has a weight of its own in `weights`.
    pub fn arrivals(
        &self,
        starts: &[usize],
        weights: &[f64],
        ends: Range<usize>,
        monitor: &mut Monitor,
    ) -> Result<Vec<f64>> {
        ensure(starts.len() == weights.len(), "its starts do not fit")?;
        let last = ends.end.saturating_sub(1);
        self.begin(starts, last, monitor);
        let tasks = (0..TASKS.min(starts.len())).collect();
        let parts = monitor.run(tasks, |task, monitor| {
            let mut sums = memory::filled(ends.len(), f64::NEG_INFINITY)?;
            for (&start, weight) in starts.iter().zip(weights).skip(task).step_by(TASKS) {
                self.learn(start.min(last)..last, monitor, |end, evidence| {
                    if let Some(slot) = end.checked_sub(ends.start) {
                        let term = weight + evidence + ((end - start) as f64).ln();
                        sums[slot] = log_add(sums[slot], term);
                    }
                })?;
            }
            Ok(sums)
        })?;
        let total =
            |slot: usize| (parts.iter().map(|sums| sums[slot])).fold(f64::NEG_INFINITY, log_add);
        memory::collect((0..ends.len()).map(total))
    }

    /// The best cut of each stretch, which must have two values or more.
    pub fn best_cuts(&self, stretches: &[Range<usize>], monitor: &mut Monitor) -> Result<Vec<Cut>> {
        let total = stretches.iter().map(|stretch| 2 * stretch.len()).sum();
        monitor.begin("Looking for sharp changes", total);
        let tasks = stretches.chunks(stretches.len().div_ceil(TASKS).max(1));
        let cuts = monitor.run(tasks.collect(), |stretches, monitor| {
            let mut learner = self.blank.copy()?;
            let mut cuts = memory::with_capacity(stretches.len())?;
            for stretch in stretches {
                cuts.push(self.best_cut(&mut learner, stretch.clone(), monitor)?);
            }
            Ok(cuts)
        })?;
        memory::collect(cuts.into_iter().flatten())
    }

    /// Forgetting the values from the first on gives the evidence of those that are left, and
    /// leaves `learner` blank again at less cost than a copy.
    fn best_cut(
        &self,
        learner: &mut Learner,
        stretch: Range<usize>,
        monitor: &mut Monitor,
    ) -> Result<Cut> {
        let mut gains: Vec<f64> = memory::zeros(stretch.len())?;
        for weight in [1.0, -1.0] {
            self.pass(learner, stretch.clone(), weight, monitor, |end, change| {
                gains[end - stretch.start - 1] += change
            })?;
        }
        gains.pop();
        let mut best = Cut {
            bound: stretch.start,
            gain: f64::NEG_INFINITY,
        };
        for (bound, gain) in (stretch.start + 1..).zip(gains) {
            if gain > best.gain {
                best = Cut { bound, gain };
            }
        }
        Ok(best)
    }

    fn begin(&self, starts: &[usize], last: usize, monitor: &mut Monitor) {
        let lengths = starts.iter().map(|&start| last.saturating_sub(start));
        monitor.begin("Weighing pieces", lengths.sum());
    }

    /// Learns a stretch from nothing, and tells `note` each bound with the log evidence up to it.
    fn learn(
        &self,
        stretch: Range<usize>,
        monitor: &mut Monitor,
        note: impl FnMut(usize, f64),
    ) -> Result<()> {
        self.pass(&mut self.blank.copy()?, stretch, 1.0, monitor, note)
    }

    /// Adds each value with `weight`, and tells `note` its bound and the change in log evidence.
    fn pass(
        &self,
        learner: &mut Learner,
        stretch: Range<usize>,
        weight: f64,
        monitor: &mut Monitor,
        mut note: impl FnMut(usize, f64),
    ) -> Result<()> {
        let fits = stretch.start <= stretch.end && stretch.end <= self.values.len();
        ensure(fits, "its bounds are out of order")?;
        let (mut bound, mut sum) = (stretch.start, 0.0);
        for batch in self.values[stretch].chunks(BATCH) {
            learner.touch(batch, monitor)?;
            for &value in batch {
                (bound, sum) = (bound + 1, sum + learner.add(value, weight)?);
                note(bound, sum);
            }
        }
        Ok(())
    }
}

/// `ln(exp(a) + exp(b))`.
fn log_add(a: f64, b: f64) -> f64 {
    match a.min(b) > f64::NEG_INFINITY {
        true => a.max(b) + soft_plus(-(a - b).abs()),
        false => a.max(b),
    }
}
