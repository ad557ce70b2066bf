//! How well regressions predict a series.

use super::predict::Predictor;
use crate::{ensure, memory, Code, Monitor, NodeId, Result, Series};
use rustc_hash::FxHashMap;
use std::ops::Range;

/// Values in one task.
const CHUNK: usize = 1 << 17;

/// Sums over the values of a series, by weight.
pub struct Tally {
    /// By length of past, the last item standing for longer ones too: the log-likelihood.
    pub loglik: Vec<f64>,
    /// By index of node, likeliest state and true state: the count.
    pub confusion: FxHashMap<(usize, Code, Code), f64>,
}

impl Predictor<'_> {
    /// Tallies `series`, whose values `nodes` predict, with pasts of up to `depth` apart.
    pub fn tally(
        &self,
        series: &Series,
        nodes: &[NodeId],
        depth: usize,
        monitor: &mut Monitor,
    ) -> Result<Tally> {
        let fits = nodes.len() == series.codes().len() && series.states() == self.states();
        ensure(fits, "its series does not fit its regressions")?;
        let empty = || -> Result<Tally> {
            Ok(Tally {
                loglik: memory::zeros(depth + 1)?,
                confusion: FxHashMap::default(),
            })
        };
        let firsts = (0..nodes.len()).step_by(CHUNK);
        let windows = memory::collect(firsts.map(|first| first..nodes.len().min(first + CHUNK)))?;
        monitor.begin("Scoring", nodes.len());
        let parts = monitor.run(windows, |window: Range<usize>, monitor| {
            let (mut tally, mut next) = (empty()?, self.prediction()?);
            for (start, times) in series.pieces(window) {
                let weight = series.segment_at(start).weight;
                for time in times {
                    let (node, state) = (nodes[time], series.codes()[time]);
                    self.predict_known(node, time, &mut next)?;
                    tally.loglik[depth.min(time - start)] += weight * next.logs[state.index()];
                    tally.count((node.index(), next.likeliest, state), weight)?;
                    monitor.advance(1)?;
                }
            }
            Ok(tally)
        })?;
        let mut whole = empty()?;
        for part in parts {
            let pairs = whole.loglik.iter_mut().zip(part.loglik);
            pairs.for_each(|(sum, loglik)| *sum += loglik);
            for (cell, count) in part.confusion {
                whole.count(cell, count)?;
            }
        }
        Ok(whole)
    }
}

impl Tally {
    #[inline]
    fn count(&mut self, cell: (usize, Code, Code), weight: f64) -> Result<()> {
        self.confusion.try_reserve(1)?;
        *self.confusion.entry(cell).or_default() += weight;
        Ok(())
    }
}
