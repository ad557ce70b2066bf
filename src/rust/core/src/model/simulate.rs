//! Drawing series from a model.

use super::{Matcher, Model};
use crate::memory::{self, TryGrow};
use crate::series::ensure_codes;
use crate::{Code, Monitor, Result};
use std::ops::Range;

/// Sorts probabilities into decreasing order, and the states along with them.
pub type Ranker<'a> = &'a mut dyn FnMut(&mut [f64], &mut [Code]);

/// Where the randomness comes from. Each value takes one uniform number.
pub struct Draws<'a> {
    /// A number between 0 and 1.
    pub uniform: &'a mut dyn FnMut() -> f64,
    /// The order in which states share that interval; state order if there is none.
    pub ranker: Option<Ranker<'a>>,
}

/// Extends series with values drawn from a model.
pub struct Simulator<'a> {
    model: &'a Model<'a>,
    matcher: Matcher<'a>,
    draws: Draws<'a>,
    /// By node: its rows of the two columns below, which are made at its first visit.
    rows: Vec<Range<usize>>,
    cumulative: Vec<f64>,
    states: Vec<Code>,
}

impl<'a> Simulator<'a> {
    /// A simulator of `model`, for about that many `values` in all.
    pub fn new(model: &'a Model<'a>, draws: Draws<'a>, values: usize) -> Result<Self> {
        Ok(Simulator {
            model,
            matcher: Matcher::new(model, values)?,
            draws,
            rows: memory::filled(model.node_count(), 0..0)?,
            cumulative: Vec::new(),
            states: Vec::new(),
        })
    }

    /// Fills `series`, which starts with as much of `initial` as fits.
    pub fn fill(
        &mut self,
        series: &mut [Code],
        initial: &[Code],
        monitor: &mut Monitor,
    ) -> Result<()> {
        ensure_codes(initial, self.model.states())?;
        let given = initial.len().min(series.len());
        series[..given].copy_from_slice(&initial[..given]);
        let mut key = self.matcher.shortcut.key(&series[..given]);
        for position in given..series.len() {
            let uniform = (self.draws.uniform)();
            let node = self.matcher.deepest(&series[..position], key, monitor)?;
            series[position] = self.draw(node, uniform)?;
            key = self.matcher.shortcut.key_after(key, series[position]);
            monitor.advance(1)?;
        }
        Ok(())
    }

    #[inline]
    fn draw(&mut self, node: usize, uniform: f64) -> Result<Code> {
        if self.rows[node].is_empty() {
            self.tabulate(node)?;
        }
        let rows = self.rows[node].clone();
        let cumulative = &self.cumulative[rows.clone()];
        let row = cumulative.partition_point(|&mass| mass < uniform);
        if row < rows.len() || self.model.0.pseudo_count == 0.0 {
            return Ok(self.states[rows.start + row.min(rows.len() - 1)]);
        }
        // What the table leaves of the interval is the pseudo-counts', the same for every state.
        let listed = cumulative[rows.len() - 1];
        let share = (uniform - listed) / (1.0 - listed);
        Ok(
            ((share * self.model.states() as f64) as usize).min(self.model.states() - 1) as Code
                + 1,
        )
    }

    #[cold]
    fn tabulate(&mut self, node: usize) -> Result<()> {
        let (model, start) = (self.model, self.states.len());
        if let Some(rank) = &mut self.draws.ranker {
            let all_states = 1..=model.states() as Code;
            let mut states = memory::collect(all_states.clone())?;
            let mut shares =
                memory::collect(all_states.map(|state| model.probability(node, state)))?;
            rank(&mut shares, &mut states);
            let possible = shares.partition_point(|&share| share > 0.0);
            self.states.try_extend(states[..possible].iter().copied())?;
            self.cumulative
                .try_extend(shares[..possible].iter().copied())?;
        } else {
            let total = model.smoothed_total(node);
            let counts = &model.0.cell_count[model.cells(node)];
            self.states
                .try_extend(model.0.cell_state[model.cells(node)].iter().copied())?;
            self.cumulative
                .try_extend(counts.iter().map(|count| count / total))?;
        }
        for row in start + 1..self.cumulative.len() {
            self.cumulative[row] += self.cumulative[row - 1];
        }
        self.rows[node] = start..self.states.len();
        Ok(())
    }
}
