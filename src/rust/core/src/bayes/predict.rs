//! Predictions that average over all models, with the posterior held fixed.

use super::Posterior;
use crate::slices::common_end;
use crate::{Code, Monitor, Result};

/// Pasts in one task.
const CHUNK: usize = 1 << 12;

impl Posterior<'_> {
    /// Writes the distribution after each of `pasts`, one after the other.
    pub fn distributions(
        &self,
        pasts: &[&[Code]],
        rows: &mut [f64],
        monitor: &mut Monitor,
    ) -> Result<()> {
        let (states, table) = (self.model.states(), self.model.table());
        self.for_each(pasts, rows, states, monitor, |past, _, row| {
            row.fill(0.0);
            let mut for_all = 0.0;
            let unseen = self.mix(past, |node, chance| {
                let scale = chance / self.model.smoothed_total(node);
                for_all += scale * table.pseudo_count;
                for cell in self.model.cells(node) {
                    row[table.cell_state[cell].index()] += scale * table.cell_count[cell];
                }
            });
            row.iter_mut()
                .for_each(|share| *share += for_all + unseen / states as f64);
        })
    }

    /// Writes the log-probability that each of `states` follows its past.
    pub fn log_probabilities(
        &self,
        pasts: &[&[Code]],
        states: &[Code],
        logs: &mut [f64],
        monitor: &mut Monitor,
    ) -> Result<()> {
        self.for_each(pasts, logs, 1, monitor, |past, index, log| {
            let mut sum = 0.0;
            let unseen = self.mix(past, |node, chance| {
                sum += chance * self.model.probability(node, states[index]);
            });
            log[0] = (sum + unseen / self.model.states() as f64).ln();
        })
    }

    /// Calls `fill` with each past, its index, and its `width` slots of `out`.
    fn for_each(
        &self,
        pasts: &[&[Code]],
        out: &mut [f64],
        width: usize,
        monitor: &mut Monitor,
        fill: impl Fn(&[Code], usize, &mut [f64]) + Sync,
    ) -> Result<()> {
        monitor.begin("Predicting", pasts.len());
        let tasks = out.chunks_mut(CHUNK * width).zip((0..).step_by(CHUNK));
        monitor.run(tasks.collect(), |(out, first), monitor| {
            for (index, slots) in (first..).zip(out.chunks_mut(width)) {
                fill(pasts[index], index, slots);
                monitor.spend(width + self.prior.max_depth)?;
                monitor.advance(1)?;
            }
            Ok(())
        })?;
        Ok(())
    }

    /// Visits each node that matches `past`, with the chance that the leaf is on its edge. Returns
    /// the chance that the leaf never occurs. A past that runs out is its own leaf.
    #[inline]
    fn mix(&self, past: &[Code], mut visit: impl FnMut(usize, f64)) -> f64 {
        let past = &past[past.len().saturating_sub(self.prior.max_depth)..];
        let (mut node, mut first, mut reach) = (0, 0, 1.0);
        loop {
            let word = self.model.word(node);
            let last = first + common_end(&word[..word.len() - first], &past[..past.len() - first]);
            let Some(&state) = past[..past.len() - last].last() else {
                visit(node, reach);
                return 0.0;
            };
            let passing = reach * self.log_passing(node, first, last).exp();
            visit(node, reach - passing);
            match self.model.child(node, state).filter(|_| last == word.len()) {
                Some(child) => (node, first, reach) = (child, last + 1, passing),
                None => return passing,
            }
        }
    }
}
