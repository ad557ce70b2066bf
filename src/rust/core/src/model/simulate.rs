//! Drawing series from a model.

use super::{Matcher, Model};
use crate::memory::{self, TryGrow};
use crate::series::ensure_codes;
use crate::{ensure_within, Code, Monitor, Result};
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

/// A state, drawn when the uniform number is above the bound before and at most this one. A node's
/// last outcome is unbounded.
#[derive(Clone, Copy)]
struct Outcome {
    bound: f64,
    state: Code,
}

/// Stands for the pseudo-counts, which all states share equally.
const ANY_STATE: Code = Code::MISSING;

/// Extends series with values drawn from a model.
pub struct Simulator<'a> {
    model: &'a Model<'a>,
    matcher: Matcher<'a>,
    draws: Draws<'a>,
    /// By node: where its outcomes lie, from its first visit on.
    rows: Vec<Range<u32>>,
    outcomes: Vec<Outcome>,
}

impl<'a> Simulator<'a> {
    /// A simulator of `model`, for about that many `values` in all.
    pub fn new(model: &'a Model<'a>, draws: Draws<'a>, values: usize) -> Result<Self> {
        Ok(Simulator {
            model,
            matcher: Matcher::new(model, values)?,
            draws,
            rows: memory::filled(model.node_count(), 0..0)?,
            outcomes: Vec::new(),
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
            series[position] = self.draw_after(&series[..position], &mut key, monitor)?;
        }
        Ok(())
    }

    /// Draws values onto `series` until it has `length` of them or the
    /// latest one `is_stop`.
    pub fn extend_until(
        &mut self,
        series: &mut Vec<Code>,
        length: usize,
        is_stop: impl Fn(Code) -> bool,
        monitor: &mut Monitor,
    ) -> Result<()> {
        ensure_codes(series, self.model.states())?;
        let mut key = self.matcher.shortcut.key(series);
        while series.len() < length {
            let state = self.draw_after(series, &mut key, monitor)?;
            series.try_push(state)?;
            if is_stop(state) {
                break;
            }
        }
        Ok(())
    }

    /// `key` is that of `past` in the shortcut, and moves on with it.
    #[inline(always)]
    fn draw_after(
        &mut self,
        past: &[Code],
        key: &mut usize,
        monitor: &mut Monitor,
    ) -> Result<Code> {
        let uniform = (self.draws.uniform)();
        let node = self.matcher.deepest(past, *key, monitor)?;
        let state = self.draw(node, uniform, monitor)?;
        *key = self.matcher.shortcut.key_after(*key, state);
        monitor.advance(1).map(|()| state)
    }

    #[inline]
    fn draw(&mut self, node: usize, uniform: f64, monitor: &mut Monitor) -> Result<Code> {
        if self.rows[node].is_empty() {
            self.tabulate(node)?;
            monitor.spend(self.model.states())?;
        }
        let outcomes = &self.outcomes[self.rows[node].start as usize..self.rows[node].end as usize];
        let is_passed = |outcome: &Outcome| outcome.bound < uniform;
        // Counting has no branch to mispredict, and searching no long loop.
        let row = match outcomes.len() {
            ..=8 => outcomes.iter().filter(|outcome| is_passed(outcome)).count(),
            _ => outcomes.partition_point(is_passed),
        };
        if outcomes[row].state != ANY_STATE {
            return Ok(outcomes[row].state);
        }
        let listed = row
            .checked_sub(1)
            .map_or(0.0, |before| outcomes[before].bound);
        let states = self.model.states();
        let share = (uniform - listed) / (1.0 - listed);
        Ok(Code::at(((share * states as f64) as usize).min(states - 1)))
    }

    #[cold]
    fn tabulate(&mut self, node: usize) -> Result<()> {
        let model = self.model;
        let (mut shares, mut states);
        if let Some(rank) = &mut self.draws.ranker {
            states = memory::collect(Code::all(model.states()))?;
            shares = memory::collect(states.iter().map(|&state| model.probability(node, state)))?;
            rank(&mut shares, &mut states);
        } else {
            let (cells, total) = (model.cells(node), model.smoothed_total(node));
            let smoothing = model.0.pseudo_count * model.states() as f64;
            let counts = model.0.cell_count[cells.clone()].iter().chain([&smoothing]);
            shares = memory::collect(counts.map(|count| count / total))?;
            states = memory::collect(model.0.cell_state[cells].iter().copied().chain([ANY_STATE]))?;
        }
        ensure_within(
            self.outcomes.len() + states.len(),
            u32::MAX as usize,
            "probabilities",
        )?;
        let start = self.outcomes.len() as u32;
        let mut bound = 0.0;
        for (share, state) in shares.into_iter().zip(states) {
            bound += share;
            if share > 0.0 {
                self.outcomes.try_push(Outcome { bound, state })?;
            }
        }
        let last = self.outcomes.len() - 1;
        self.outcomes[last].bound = f64::INFINITY;
        self.rows[node] = start..self.outcomes.len() as u32;
        Ok(())
    }
}
