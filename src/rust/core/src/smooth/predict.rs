//! Predictions from a tree that is held fixed.

use super::counts::{Counted, Scratch};
use super::rule::{even_part, Counts, Step, Tuning};
use super::shape::Match;
use super::Tree;
use crate::model::{Answer, Base, Distribution};
use crate::{ensure, memory, Code, Monitor, Result, Series};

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
    even: f64,
}

impl<'a> Predictor<'a> {
    /// Takes no time.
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
        let within = (edge.first..edge.last).map(|depth| self.tuning.edge_step(depth, total));
        let last = match edge.last == edge.node.depth() {
            _ if is_cut => self.tuning.cut_step(edge.last, total),
            true => self.tuning.step(edge.last, total),
            false => self.tuning.edge_step(edge.last, total),
        };
        within.fold(Step::NONE, Step::then).then(last)
    }

    fn check_states(&self, series: &Series) -> Result<()> {
        ensure(
            series.states() == self.counted.shape.states,
            "its states are not the model's",
        )
    }

    /// Writes the log-probability of each value of `series`, and `missing` in its gaps.
    pub fn log_probabilities(
        &self,
        series: &Series,
        (logs, missing): (&mut [f64], f64),
        monitor: &mut Monitor,
    ) -> Result<()> {
        self.check_states(series)?;
        let codes = series.codes();
        ensure(logs.len() == codes.len(), "the result has the wrong length")?;
        monitor.begin("Scoring", WORK * series.observed());
        let tasks = (0..).step_by(CHUNK).zip(logs.chunks_mut(CHUNK));
        monitor.run(tasks.collect(), |(first, logs), monitor| {
            let mut scratch = Scratch::default();
            logs.fill(missing);
            for (start, piece) in series.pieces(first..first + logs.len()) {
                // Deep in a run, a value has the same context as the one before.
                let mut repeats = 0;
                for position in piece.clone() {
                    let is_repeat =
                        position > piece.start && codes[position] == codes[position - 1];
                    repeats = if is_repeat { repeats + 1 } else { 0 };
                    logs[position - first] = match repeats > self.counted.shape.max_depth.into() {
                        true => logs[position - first - 1],
                        false => self
                            .probability(&codes[start..position], codes[position], &mut scratch)
                            .ln(),
                    };
                }
                monitor.advance(WORK * piece.len())?;
            }
            Ok(())
        })?;
        Ok(())
    }

    fn probability(&self, past: &[Code], state: Code, scratch: &mut Scratch) -> f64 {
        let blended = self
            .counted
            .shape
            .path(past)
            .fold(self.uniform, |shorter, edge| {
                let cells = self.counted.cells(edge.node, scratch);
                self.step(edge, cells.total, false)
                    .apply(cells.of(state.index() as u16), shorter)
            });
        (blended + self.even * (self.uniform - blended)).min(1.0)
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

    fn root_probabilities(&self) -> Result<Vec<f64>> {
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

/// Draws values from a [`Predictor`].
pub struct Sampler<'a> {
    predictor: &'a Predictor<'a>,
    /// By state: the root's probability up to it.
    cumulated: Vec<f64>,
    path: Vec<Match>,
    scratch: Scratch,
}

impl<'a> Sampler<'a> {
    /// Takes time in proportion to the number of states.
    pub fn new(predictor: &'a Predictor<'a>) -> Result<Self> {
        let mut cumulated = predictor.root_probabilities()?;
        for state in 1..cumulated.len() {
            cumulated[state] += cumulated[state - 1];
        }
        Ok(Sampler {
            predictor,
            cumulated,
            path: Vec::new(),
            scratch: Scratch::default(),
        })
    }

    /// The value after `past` that a `uniform` number from 0 to 1 stands for.
    pub fn draw(&mut self, past: &[Code], uniform: f64) -> Code {
        let (predictor, last) = (self.predictor, self.cumulated.len() - 1);
        if uniform < predictor.even {
            return Code::at(last.min((uniform / predictor.even / predictor.uniform) as usize));
        }
        // Each context in turn, from the longest, takes the top of the interval that is left.
        let mut place = (uniform - predictor.even) / (1.0 - predictor.even);
        self.path.clear();
        self.path.extend(predictor.counted.shape.path(past).skip(1));
        for &edge in self.path.iter().rev() {
            let cells = predictor.counted.cells(edge.node, &mut self.scratch);
            let step = predictor.step(edge, cells.total, false);
            if place >= step.shorter {
                let (mut reached, mut drawn) = (step.shorter, 0);
                for (state, counts) in cells.iter() {
                    (reached, drawn) = (reached + step.own(counts), state);
                    if place < reached {
                        break;
                    }
                }
                return Code::at(drawn);
            }
            place /= step.shorter;
        }
        Code::at(last.min(self.cumulated.partition_point(|&sum| sum <= place)))
    }
}
