//! Predictions from a tree that is held fixed.

use super::counts::{Counted, Scratch};
use super::rule::{even_part, Counts, Step, Tuning};
use super::shape::Match;
use super::{Order, Tree};
use crate::model::{Answer, Base, Distribution};
use crate::{ensure, memory, Code, Monitor, Result, Segment, Series};

/// Values scored in one task.
const CHUNK: usize = 1 << 12;
/// About how many simple steps one prediction takes.
const WORK: usize = 16;

/// A tree with its tuning.
pub struct Predictor<'a> {
    pub(super) counted: Counted<'a>,
    pub(super) tuning: &'a Tuning,
    /// The probability of a state when all are alike.
    pub(super) uniform: f64,
    /// The part of each prediction that is spread evenly.
    pub(super) even: f64,
}

impl<'a> Predictor<'a> {
    /// Joins the two, which do not depend on each other.
    pub fn new(tree: &'a Tree, tuning: &'a Tuning) -> Self {
        let counted = tree.counted();
        Predictor {
            counted,
            tuning,
            uniform: 1.0 / tree.shape.states as f64,
            even: even_part(counted.root().total.count),
        }
    }

    /// All the steps along an edge as one. With `is_cut`, no context extends the last.
    #[inline]
    pub(super) fn step(&self, edge: Match, total: Counts, is_cut: bool) -> Step {
        let last = match edge.last == edge.node.depth() {
            _ if is_cut => self.tuning.cut_step(edge.last, total),
            true => self.tuning.step(edge.last, total),
            false => return self.tuning.edge_steps(edge.first..edge.last + 1, total),
        };
        match edge.first < edge.last {
            true => self
                .tuning
                .edge_steps(edge.first..edge.last, total)
                .then(last),
            false => last,
        }
    }

    fn check_states(&self, series: &Series) -> Result<()> {
        ensure(
            series.states() == self.counted.shape.states,
            "its states are not the model's",
        )
    }

    /// Writes the log-probability of each value of `series`, and `missing` in its gaps.
    ///
    /// The values are taken in the order of their pasts. Each then has most of its path from the
    /// one before, and finds the counts in the cache.
    pub fn log_probabilities(
        &self,
        series: &Series,
        (logs, missing): (&mut [f64], f64),
        monitor: &mut Monitor,
    ) -> Result<()> {
        self.check_states(series)?;
        ensure(
            logs.len() == series.codes().len(),
            "the result has the wrong length",
        )?;
        logs.fill(missing);
        if series.segments().is_empty() {
            return Ok(());
        }
        let segments = series.segments().iter().map(|segment| Segment {
            weight: 1.0,
            ..segment.clone()
        });
        let series =
            Series::checked_before(series.codes(), series.states(), memory::collect(segments)?)?;
        let order = Order::new(&series, self.counted.shape.max_depth, monitor)?;
        monitor.begin("Scoring", WORK * order.position.len());
        let tasks = order.position.chunks(CHUNK).zip(order.shared.chunks(CHUNK));
        let sorted = monitor.run(tasks.collect(), |(positions, shared), monitor| {
            monitor.advance(WORK * positions.len())?;
            self.sorted_logs(&series, positions, shared)
        })?;
        for (&position, &log) in order.position.iter().zip(sorted.iter().flatten()) {
            logs[position as usize] = log;
        }
        Ok(())
    }

    fn sorted_logs(&self, series: &Series, positions: &[u32], shared: &[u8]) -> Result<Vec<f64>> {
        let (shape, codes) = (self.counted.shape, series.codes());
        let states = memory::collect(
            positions
                .iter()
                .map(|&at| codes[at as usize].index() as u16),
        )?;
        let (mut logs, mut scratch) = (memory::with_capacity(positions.len())?, Scratch::default());
        // The edges that the latest past matched, each with its step.
        let mut path: Vec<(Match, Step)> = Vec::new();
        for ((&position, &shared), state) in positions.iter().zip(shared).zip(states) {
            let position = position as usize;
            let past = &codes[position - series.past_length(position)..position];
            while path
                .last()
                .is_some_and(|(edge, _)| edge.node.depth() > shared.into())
            {
                path.pop();
            }
            let mut blended = path.iter().fold(self.uniform, |shorter, (edge, step)| {
                step.apply(
                    self.counted.cells(edge.node, &mut scratch).of(state),
                    shorter,
                )
            });
            while let Some(edge) = match path.last() {
                Some(&(above, _)) => shape.next_edge(above, past),
                None => Some(shape.root_edge()),
            } {
                let cells = self.counted.cells(edge.node, &mut scratch);
                let step = self.step(edge, cells.total, false);
                blended = step.apply(cells.of(state), blended);
                path.push((edge, step));
            }
            logs.push(
                (blended + self.even * (self.uniform - blended))
                    .min(1.0)
                    .ln(),
            );
        }
        Ok(logs)
    }

    /// Answers for each value of `series`.
    pub fn answer(&self, series: &Series, answer: Answer, monitor: &mut Monitor) -> Result<()> {
        self.check_states(series)?;
        let codes = series.codes();
        Base::new(self.root_probabilities()?)?.answer(
            codes.len(),
            answer,
            monitor,
            |position, next| {
                let Some((start, _)) = series.pieces(position..position + 1).next() else {
                    return Ok(false);
                };
                let path = memory::collect(self.counted.shape.path(&codes[start..position]))?;
                next.scale = self.spread(&path[1..], false, next);
                next.floor = self.even * self.uniform;
                Ok(true)
            },
        )
    }

    /// Answers for each of `contexts`, which must have occurred, as if no longer one extended it.
    pub fn answer_for_contexts(
        &self,
        contexts: &[&[Code]],
        answer: Answer,
        monitor: &mut Monitor,
    ) -> Result<()> {
        Base::new(self.root_probabilities()?)?.answer(
            contexts.len(),
            answer,
            monitor,
            |row, next| {
                let path = memory::collect(self.counted.shape.path(contexts[row]))?;
                next.floor = (self.even + self.spread(&path, true, next)) * self.uniform;
                Ok(true)
            },
        )
    }

    /// Adds what the states get from the counts along `path`, and returns what is left for shorter
    /// contexts.
    fn spread(&self, path: &[Match], mut is_cut: bool, next: &mut Distribution) -> f64 {
        let mut scratch = Scratch::default();
        path.iter().rev().fold(1.0 - self.even, |left, &edge| {
            let cells = self.counted.cells(edge.node, &mut scratch);
            let step = self.step(edge, cells.total, std::mem::take(&mut is_cut));
            for (state, counts) in cells.iter() {
                next.add(Code::at(state), left * step.own(counts));
            }
            left * step.shorter
        })
    }

    pub(super) fn root_probabilities(&self) -> Result<Vec<f64>> {
        let root = self.counted.root();
        let step = self.tuning.step(0, root.total);
        let mut probabilities =
            memory::filled(self.counted.shape.states, step.shorter * self.uniform)?;
        for (state, counts) in root.iter() {
            probabilities[state] += step.own(counts);
        }
        Ok(probabilities)
    }
}
