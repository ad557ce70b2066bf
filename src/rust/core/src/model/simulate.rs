//! Drawing series from a model.

use super::outcomes::{outcomes, pick, Outcome};
use super::walk::Walk;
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
    /// The order in which states divide that interval; state order if there is none.
    pub ranker: Option<Ranker<'a>>,
}

/// Extends series with values drawn from a model.
pub struct Simulator<'a> {
    model: &'a Model<'a>,
    matcher: Matcher<'a>,
    draws: Draws<'a>,
    /// By node: where its outcomes lie, from its first visit on.
    rows: Vec<Range<u32>>,
    outcomes: Vec<Outcome>,
    walk: Option<Walk<'a>>,
    /// States that are never drawn.
    barred: &'a [Code],
}

impl<'a> Simulator<'a> {
    /// A simulator of `model`, for about that many `values` in all.
    pub fn new(
        model: &'a Model<'a>,
        mut draws: Draws<'a>,
        values: usize,
        monitor: &mut Monitor,
    ) -> Result<Self> {
        let walk = Walk::suits(model, values).then(|| Walk::new(model, &mut draws, monitor));
        Ok(Simulator {
            walk: walk.transpose()?,
            model,
            matcher: Matcher::new(model, values)?,
            draws,
            rows: memory::filled(model.node_count(), 0..0)?,
            outcomes: Vec::new(),
            barred: &[],
        })
    }

    /// The same simulator, which draws again whenever it draws one of `states`.
    pub fn barring(mut self, states: &'a [Code]) -> Self {
        self.walk = self.walk.filter(|_| states.is_empty());
        self.barred = states;
        self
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
        if let Some(walk) = &self.walk {
            return walk.fill(
                &initial[..given],
                &mut series[given..],
                &mut self.draws,
                monitor,
            );
        }
        let mut key = self.matcher.shortcut.key(&series[..given]);
        for position in given..series.len() {
            series[position] = self.draw_after(&series[..position], &mut key, monitor)?;
        }
        Ok(())
    }

    /// Draws values onto `series` until it has `length` of them or the latest one `is_stop`.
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
        let mut state = self.draw(node, uniform, monitor)?;
        while self.barred.contains(&state) {
            let uniform = (self.draws.uniform)();
            state = self.draw(node, uniform, monitor)?;
            monitor.spend(1)?;
        }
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
        Ok(pick(outcomes, uniform, self.model.states()).1)
    }

    #[cold]
    fn tabulate(&mut self, node: usize) -> Result<()> {
        let start = self.outcomes.len();
        self.outcomes
            .try_extend(outcomes(self.model, node, &mut self.draws.ranker)?)?;
        ensure_within(self.outcomes.len(), u32::MAX as usize, "probabilities")?;
        self.rows[node] = start as u32..self.outcomes.len() as u32;
        Ok(())
    }
}
