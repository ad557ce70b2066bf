//! Long simulations, as a walk on the chain of a model: one row of a table gives a value and the
//! next row, where matching would search the tree for each value.

use super::outcomes::{outcomes, pick, Outcome, ANY_STATE};
use super::{Draws, Model};
use crate::chain::Chain;
use crate::memory::{self, TryGrow};
use crate::{Code, Monitor, Result};

/// Values drawn between two reports of progress.
const CHUNK: usize = 1 << 14;

pub struct Walk<'a> {
    chain: Chain<'a>,
    states: usize,
    /// For each memory, `width` outcomes; the last real one is repeated to fill the row.
    table: Vec<Outcome>,
    width: usize,
}

impl<'a> Walk<'a> {
    /// Whether the table is small, and cheap beside drawing that many `values`.
    pub fn suits(model: &Model, values: usize) -> bool {
        let spelling = |node: usize| {
            let edge = model.depth(node) - model.depth(model.parent(node));
            (edge * model.depth(node)) as f64
        };
        let budget = (values / 4).min(1 << 22);
        model.states() <= 8
            && model.node_count() < budget
            && (1..model.node_count()).map(spelling).sum::<f64>() < budget as f64
    }

    pub fn new(model: &'a Model<'a>, draws: &mut Draws, monitor: &mut Monitor) -> Result<Self> {
        let (chain, states) = (Chain::new(model, monitor)?, model.states());
        let width = (states + usize::from(model.0.pseudo_count > 0.0)).max(4);
        let mut table = memory::with_capacity(chain.nodes().len() * width)?;
        for (from, &node) in chain.nodes().iter().enumerate() {
            let real = outcomes(model, node as usize, &mut draws.ranker)?;
            table.try_extend((0..width).map(|column| {
                let mut outcome = real[column.min(real.len() - 1)];
                if outcome.state != ANY_STATE {
                    outcome.next = (chain.next(from, outcome.state.index()) * width) as u32;
                }
                outcome
            }))?;
            monitor.spend(width)?;
        }
        Ok(Walk {
            chain,
            states,
            table,
            width,
        })
    }

    /// Fills `series`, which follows `past`.
    pub fn fill(
        &self,
        past: &[Code],
        series: &mut [Code],
        draws: &mut Draws,
        monitor: &mut Monitor,
    ) -> Result<()> {
        let mut start = self.chain.after(past)? * self.width;
        for chunk in series.chunks_mut(CHUNK) {
            for slot in chunk.iter_mut() {
                let row = &self.table[start..start + self.width];
                let (column, state) = pick(row, (draws.uniform)(), self.states);
                *slot = state;
                start = match row[column].state {
                    ANY_STATE => self.chain.next(start / self.width, state.index()) * self.width,
                    _ => row[column].next as usize,
                };
            }
            monitor.advance(chunk.len())?;
        }
        Ok(())
    }
}
