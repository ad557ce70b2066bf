//! Each step of EM for all the components at once. Matrices are stored by column.

use super::Pool;
use crate::{ensure, memory, Monitor, NodeId, Result};

/// Series in one task.
const CHUNK: usize = 1 << 12;
/// The log of the least posterior. No cluster dies out, and no number becomes subnormal.
const LEAST_LOG: f64 = -600.0;
/// So many entries cost about one of the steps that threads are reckoned in.
const ENTRIES_A_STEP: usize = 16;

/// One model of a mixture.
pub struct Component<'a> {
    /// By cell.
    pub counts: &'a [f64],
    /// Its tree.
    pub kept: Vec<NodeId>,
    /// Its prior chance.
    pub proportion: f64,
}

/// Where to write how well a mixture explains each series.
pub struct Scores<'a> {
    /// By series.
    pub loglik: &'a mut [f64],
    /// By series and component.
    pub posterior: &'a mut [f64],
}

impl Pool {
    /// The number of series.
    pub fn series_count(&self) -> usize {
        self.tally.len()
    }

    /// [`Self::count`] and [`Self::statistics`] for each column of `weights`. If `min_size` is
    /// infinite, there are no statistics.
    pub fn count_all(
        &self,
        weights: &[f64],
        min_size: f64,
        least: f64,
        monitor: &mut Monitor,
    ) -> Result<(Vec<f64>, Vec<f64>)> {
        let columns = weights.chunks(self.series_count().max(1));
        let results = self.for_each(
            "Counting",
            columns.collect(),
            monitor,
            |weights, monitor| {
                let counts = self.count(weights, monitor)?;
                let statistics = match min_size.is_finite() {
                    true => self.statistics(&counts, min_size, least, monitor)?,
                    false => Vec::new(),
                };
                Ok((counts, statistics))
            },
        )?;
        let (counts, statistics): (Vec<_>, Vec<_>) = results.into_iter().unzip();
        Ok((join(&counts)?, join(&statistics)?))
    }

    /// Scores every series under each component, and applies Bayes' rule.
    pub fn score_all(
        &self,
        components: &[Component],
        pseudo_count: f64,
        scores: Scores,
        monitor: &mut Monitor,
    ) -> Result<()> {
        let rows = self.series_count();
        let lengths = [scores.loglik.len(), scores.posterior.len()];
        let fits = rows > 0 && lengths == [rows, rows * components.len()];
        ensure(fits, "the result has the wrong length")?;
        let columns = components.iter().zip(scores.posterior.chunks_mut(rows));
        self.for_each(
            "Scoring",
            columns.collect(),
            monitor,
            |(part, column), monitor| {
                let logs = self.score(part.counts, &part.kept, pseudo_count, monitor)?;
                let prior = part.proportion.ln();
                (column.iter_mut().zip(logs)).for_each(|(joint, log)| *joint = log + prior);
                Ok(())
            },
        )?;

        let blocks = scores.loglik.chunks_mut(CHUNK);
        let mut blocks = memory::collect(blocks.map(|loglik| (loglik, Vec::new())))?;
        for column in scores.posterior.chunks_mut(rows) {
            for ((_, columns), piece) in blocks.iter_mut().zip(column.chunks_mut(CHUNK)) {
                columns.push(piece);
            }
        }
        monitor.begin("Weighing components", rows);
        monitor.run(blocks, |(loglik, mut columns), monitor| {
            apply_bayes_rule(&mut columns, loglik);
            monitor.advance(loglik.len())
        })?;
        Ok(())
    }

    /// Runs tasks that each pass over the tally once.
    fn for_each<T: Send, R: Send>(
        &self,
        stage: &'static str,
        tasks: Vec<T>,
        monitor: &mut Monitor,
        work: impl Fn(T, &mut Monitor) -> Result<R> + Sync,
    ) -> Result<Vec<R>> {
        let steps = self.tally.size() / ENTRIES_A_STEP;
        monitor.begin(stage, tasks.len() * steps);
        monitor.run(tasks, |task, monitor| {
            let result = work(task, monitor)?;
            monitor.advance(steps).map(|()| result)
        })
    }
}

/// Turns each row of joint log-probabilities into a posterior, and writes the log of their sum.
fn apply_bayes_rule(columns: &mut [&mut [f64]], loglik: &mut [f64]) {
    for (row, loglik) in loglik.iter_mut().enumerate() {
        let top = (columns.iter().map(|column| column[row])).fold(f64::NEG_INFINITY, f64::max);
        let mut sum = 0.0;
        for column in columns.iter_mut() {
            column[row] = (column[row] - top).max(LEAST_LOG).exp();
            sum += column[row];
        }
        let scale = 1.0 / sum;
        columns.iter_mut().for_each(|column| column[row] *= scale);
        *loglik = top + sum.ln();
    }
}

fn join(columns: &[Vec<f64>]) -> Result<Vec<f64>> {
    let mut matrix = memory::with_capacity(columns.iter().map(Vec::len).sum())?;
    columns.iter().for_each(|column| matrix.extend(column));
    Ok(matrix)
}
