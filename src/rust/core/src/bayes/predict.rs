//! Predictions that average over all models.

use super::learner::BATCH;
use super::{first_depth, Learner, Posterior, Value};
use crate::model::{Answer, Branches};
use crate::{ensure, Code, Monitor, Result, Series};

/// Values scored in one task.
const CHUNK: usize = 1 << 12;

impl Posterior<'_> {
    /// Answers for each position of `series`, with the posterior held fixed.
    pub fn answer(&self, series: &Series, answer: Answer, monitor: &mut Monitor) -> Result<()> {
        let (model, rows) = (self.model, series.codes().len());
        let branches = self.branches(series)?;
        model.base()?.answer(rows, answer, monitor, |row, next| {
            let Some((start, _)) = series.pieces(row..row + 1).next() else {
                return Ok(false);
            };
            let past = &series.codes()[start..row];
            let unseen = self.mix(&branches, past, |node, chance| {
                model.add_to(next, node, chance)
            });
            next.floor += unseen / model.states() as f64;
            Ok(true)
        })
    }

    /// Writes the log-probability of each value of `series`, or `missing` in a gap.
    pub fn log_probabilities(
        &self,
        series: &Series,
        (logs, missing): (&mut [f64], f64),
        monitor: &mut Monitor,
    ) -> Result<()> {
        let (codes, branches) = (series.codes(), self.branches(series)?);
        ensure(logs.len() == codes.len(), "the result has the wrong length")?;
        monitor.begin("Scoring", series.observed());
        let tasks = logs.chunks_mut(CHUNK).zip((0..).step_by(CHUNK));
        monitor.run(tasks.collect(), |(logs, first), monitor| {
            logs.fill(missing);
            for (start, piece) in series.pieces(first..first + CHUNK) {
                for position in piece {
                    let mut sum = 0.0;
                    let unseen = self.mix(&branches, &codes[start..position], |node, chance| {
                        sum += chance * self.model.probability(node, codes[position]);
                    });
                    logs[position - first] = (sum + unseen / self.model.states() as f64).ln();
                    monitor.spend(self.prior.max_depth)?;
                    monitor.advance(1)?;
                }
            }
            Ok(())
        })?;
        Ok(())
    }

    /// Writes the log-probability that each of `values` had before it was learnt. They are the last
    /// that the posterior has counted, each with that `weight`.
    pub fn online_logs(
        &self,
        values: &[Value],
        weight: f64,
        logs: &mut [f64],
        monitor: &mut Monitor,
    ) -> Result<()> {
        let mut learner = Learner::new(self, true)?;
        monitor.begin("Scoring", values.len());
        for (values, logs) in values.chunks(BATCH).zip(logs.chunks_mut(BATCH)).rev() {
            learner.touch(values, monitor)?;
            for (&value, log) in values.iter().zip(logs).rev() {
                // A probability is the change in evidence that one occurrence makes.
                if weight != 1.0 {
                    learner.add(value, 1.0 - weight)?;
                }
                *log = -learner.add(value, -1.0)?;
            }
        }
        Ok(())
    }

    fn branches(&self, series: &Series) -> Result<Branches<'_>> {
        let agree = series.states() == self.model.states();
        ensure(agree, "the series has other states")?;
        Branches::new(self.model, series.observed())
    }

    /// Visits each node that matches `past`, with the chance that the leaf is on its edge. Returns
    /// the chance that the leaf never occurs. A past that runs out is its own leaf.
    #[inline]
    fn mix(&self, branches: &Branches, past: &[Code], mut visit: impl FnMut(usize, f64)) -> f64 {
        let past = &past[past.len().saturating_sub(self.prior.max_depth)..];
        let mut reach = 1.0;
        let mut leave = |node: usize, depth: usize| {
            let passing = match depth < past.len() {
                true => {
                    reach * (self.log_passing(node, first_depth(self.model, node), depth)).exp()
                }
                false => 0.0,
            };
            visit(node, reach - passing);
            reach = passing;
        };
        let end = branches.locate(past, |node| leave(node, self.model.depth(node)));
        leave(end.node.index(), end.depth);
        reach
    }
}
