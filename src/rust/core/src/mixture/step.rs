//! Each step of EM for all the components at once. Matrices are stored by column.

use super::{add_times, Pool};
use crate::{ensure, memory, Monitor, NodeId, Result};

/// Components that one pass over the tally serves, at little more than the cost of one.
const LANES: usize = 4;
/// Series in one task.
const CHUNK: usize = 1 << 9;
/// The log of the least posterior. No cluster dies out, and no number becomes subnormal.
const LEAST_LOG: f64 = -600.0;
/// So many entries cost about one of the steps that threads are reckoned in.
const ENTRIES_A_STEP: usize = 8;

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
        let columns = memory::collect(weights.chunks(self.series_count().max(1)))?;
        let blocks: Vec<_> = columns.chunks(LANES).collect();
        let steps = self.tally.size() / ENTRIES_A_STEP;
        monitor.begin("Counting", blocks.len() * steps);
        let results = monitor.run(blocks, |block, monitor| {
            let lanes: [_; LANES] = std::array::from_fn(|lane| block[lane % block.len()]);
            let together = self.count_together(lanes, monitor)?;
            let mut columns = Vec::new();
            for lane in 0..block.len() {
                let counts = memory::collect(together.iter().map(|counts| counts[lane]))?;
                let statistics = match min_size.is_finite() {
                    true => self.statistics(&counts, min_size, least, monitor)?,
                    false => Vec::new(),
                };
                columns.push((counts, statistics));
            }
            monitor.advance(steps).map(|()| columns)
        })?;
        let (counts, statistics): (Vec<_>, Vec<_>) = results.into_iter().flatten().unzip();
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
        let tables = components.chunks(LANES);
        let tables = tables.map(|block| self.log_probabilities(block, pseudo_count));
        let tables = tables.collect::<Result<Vec<_>>>()?;
        let priors = memory::collect(components.iter().map(|part| part.proportion.ln()))?;

        let tasks = (0..rows)
            .step_by(CHUNK)
            .zip(scores.loglik.chunks_mut(CHUNK));
        let mut tasks = memory::collect(tasks.map(|(first, loglik)| (first, loglik, Vec::new())))?;
        for column in scores.posterior.chunks_mut(rows) {
            for ((.., columns), piece) in tasks.iter_mut().zip(column.chunks_mut(CHUNK)) {
                columns.push(piece);
            }
        }
        let steps = rows + tables.len() * self.tally.size() / ENTRIES_A_STEP;
        monitor.begin("Scoring", steps);
        monitor.run(tasks, |(first, loglik, mut columns), monitor| {
            let mut joint = memory::filled(tables.len() * LANES, 0.0)?;
            for (row, entries) in self.tally.rows(first..first + loglik.len()).enumerate() {
                for (table, joint) in tables.iter().zip(joint.chunks_exact_mut(LANES)) {
                    let mut sums = [0.0; LANES];
                    for entry in entries {
                        add_times(&mut sums, table[entry.cell as usize], entry.count);
                    }
                    joint.copy_from_slice(&sums);
                }
                let joint = &mut joint[..priors.len()];
                loglik[row] = apply_bayes_rule(joint, &priors);
                for (column, &chance) in columns.iter_mut().zip(&*joint) {
                    column[row] = chance;
                }
                monitor.spend(entries.len())?;
            }
            monitor.advance(steps / rows * loglik.len())
        })?;
        Ok(())
    }

    /// By cell and component: the log of its smoothed probability in the deepest kept node.
    fn log_probabilities(
        &self,
        block: &[Component],
        pseudo_count: f64,
    ) -> Result<Vec<[f64; LANES]>> {
        let tree = &self.tree;
        let mut table = memory::filled(tree.above.len(), [0.0; LANES])?;
        for (lane, Component { counts, kept, .. }) in block.iter().enumerate() {
            ensure(counts.len() == table.len(), "its counts do not fit")?;
            let logs = tree.inherit(kept, |node| {
                let total = tree.total(node, counts) + pseudo_count * tree.states as f64;
                move |cell| ((counts[cell] + pseudo_count) / total).ln()
            })?;
            (table.iter_mut().zip(logs)).for_each(|(lanes, log)| lanes[lane] = log);
        }
        Ok(table)
    }
}

/// Turns log-likelihoods into a posterior, given the logs of the `priors`. Returns the log evidence.
#[inline]
fn apply_bayes_rule(logs: &mut [f64], priors: &[f64]) -> f64 {
    (logs.iter_mut().zip(priors)).for_each(|(log, prior)| *log += prior);
    let top = logs.iter().copied().fold(f64::NEG_INFINITY, f64::max);
    (logs.iter_mut()).for_each(|log| *log = (*log - top).max(LEAST_LOG).exp());
    let sum: f64 = logs.iter().sum();
    logs.iter_mut().for_each(|chance| *chance /= sum);
    top + sum.ln()
}

fn join(columns: &[Vec<f64>]) -> Result<Vec<f64>> {
    let mut matrix = memory::with_capacity(columns.iter().map(Vec::len).sum())?;
    columns.iter().for_each(|column| matrix.extend(column));
    Ok(matrix)
}
