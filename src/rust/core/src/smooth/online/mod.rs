//! Predicting each value from all those before it.
//!
//! The values are known in advance, so no tree need grow with them. The occurrences of a context
//! are read in the order of time, and each takes its step with the counts so far. They are then
//! dealt to the longer contexts, which can go to different threads.

mod reader;

use super::counts::Cell;
use super::rule::{even_part, Step, Tuning};
use super::Scope;
use crate::memory::{self, TryGrow};
use crate::{ensure, ensure_within, Monitor, Result, Series, MAX_STATES};
use reader::{Context, Reader};
use std::ops::Range;

/// The contexts of one value are handed to threads in about this many batches.
const BATCHES: usize = 32;

/// A prediction in the making.
trait Guess: Default + Send {
    /// Takes a step with the `cells` of all states, for a value that is `state`.
    fn refine(&mut self, step: Step, cells: &[Cell], state: usize);
}

/// The probability of the value itself.
impl Guess for f64 {
    #[inline]
    fn refine(&mut self, step: Step, cells: &[Cell], state: usize) {
        *self = step.apply(cells[state].counts(), *self);
    }
}

/// The probability of every state.
impl Guess for &mut [f64] {
    fn refine(&mut self, step: Step, cells: &[Cell], _: usize) {
        for (probability, cell) in self.iter_mut().zip(cells) {
            *probability = step.apply(cell.counts(), *probability);
        }
    }
}

#[derive(Default)]
struct Item<G> {
    position: u32,
    state: u16,
    /// The value before the context in hand, or the number of states if there is none.
    older: u16,
    guess: G,
}

/// A series to learn from, of which some values are predicted first.
pub struct Learner<'a> {
    series: &'a Series<'a>,
    tuning: &'a Tuning,
    scope: Scope<'a>,
    asked: Range<usize>,
    is_weighted: bool,
    uniform: f64,
}

impl<'a> Learner<'a> {
    /// Predicts the positions `asked`.
    pub fn new(
        series: &'a Series<'a>,
        tuning: &'a Tuning,
        scope: Scope<'a>,
        asked: Range<usize>,
    ) -> Result<Self> {
        ensure_within(series.states(), MAX_STATES, "states")?;
        let is_inside = asked.start <= asked.end && asked.end <= series.codes().len();
        ensure(is_inside, "a position does not exist")?;
        Ok(Learner {
            series,
            tuning,
            scope,
            asked,
            is_weighted: scope.is_weighted(series),
            uniform: 1.0 / series.states() as f64,
        })
    }

    /// Writes the log-probability of each asked value, and `missing` in gaps.
    pub fn log_probabilities(
        &self,
        (logs, missing): (&mut [f64], f64),
        monitor: &mut Monitor,
    ) -> Result<()> {
        ensure(
            logs.len() == self.asked.len(),
            "the result has the wrong length",
        )?;
        logs.fill(missing);
        for item in self.learn(|_| self.uniform, monitor)? {
            if let Some(row) = (item.position as usize).checked_sub(self.asked.start) {
                logs[row] = item.guess;
            }
        }
        self.for_each_asked(|row, even| {
            logs[row] = (logs[row] + even * (self.uniform - logs[row]))
                .min(1.0)
                .ln();
        });
        Ok(())
    }

    /// Writes the probabilities of all states for one asked value after another.
    pub fn probabilities(
        &self,
        (out, missing): (&mut [f64], f64),
        monitor: &mut Monitor,
    ) -> Result<()> {
        let states = self.series.states();
        ensure(
            out.len() == self.asked.len() * states,
            "the result has the wrong length",
        )?;
        out.fill(missing);
        let mut rows = self.asked.clone().zip(out.chunks_exact_mut(states));
        let first_guess = |position: usize| match position < self.asked.start {
            true => Default::default(),
            false => {
                let found = rows.find(|(at, _)| *at == position);
                let row = found.map(|(_, row)| row).unwrap_or_default();
                row.fill(self.uniform);
                row
            }
        };
        self.learn(first_guess, monitor)?;
        self.for_each_asked(|row, even| {
            let row = &mut out[row * states..][..states];
            row.iter_mut()
                .for_each(|p| *p += even * (self.uniform - *p));
        });
        Ok(())
    }

    fn positions(&self) -> impl Iterator<Item = usize> + '_ {
        self.series
            .pieces(0..self.asked.end)
            .flat_map(|(_, piece)| piece)
    }

    #[inline]
    fn weight(&self, position: usize) -> f64 {
        match self.is_weighted {
            true => self.scope.weight(self.series, position),
            false => 1.0,
        }
    }

    /// Gives the row of each asked value, and the part of its prediction that is spread evenly.
    fn for_each_asked(&self, mut visit: impl FnMut(usize, f64)) {
        self.positions().fold(0.0, |earlier, position| {
            if let Some(row) = position.checked_sub(self.asked.start) {
                visit(row, even_part(earlier));
            }
            earlier + self.weight(position)
        });
    }

    /// The items of all positions, in no order, each after its last step.
    fn learn<G: Guess>(
        &self,
        mut first_guess: impl FnMut(usize) -> G,
        monitor: &mut Monitor,
    ) -> Result<Vec<Item<G>>> {
        let mut items = memory::with_capacity(self.asked.end)?;
        self.positions().for_each(|position| {
            items.push(Item {
                position: position as u32,
                state: self.series.codes()[position].index() as u16,
                older: 0,
                guess: first_guess(position),
            })
        });
        monitor.begin("Learning", items.len());
        let (wanted, mut contexts) = (items.len().div_ceil(BATCHES), Vec::new());
        Reader::new(self)?.read(&mut items, 0, &mut contexts, monitor)?;

        let mut batches: Vec<(usize, Vec<Context<G>>)> = Vec::new();
        for context in contexts {
            match batches.last_mut() {
                Some((size, batch)) if *size + context.0.len() <= wanted => {
                    *size += context.0.len();
                    batch.try_push(context)?;
                }
                _ => batches.push((context.0.len(), vec![context])),
            }
        }
        batches.sort_by_key(|(size, _)| std::cmp::Reverse(*size));
        monitor.run(batches, |(_, mut waiting), monitor| {
            let mut reader = Reader::new(self)?;
            while let Some((items, depth)) = waiting.pop() {
                reader.read(items, depth, &mut waiting, monitor)?;
            }
            Ok(())
        })?;
        Ok(items)
    }
}
