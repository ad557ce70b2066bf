//! Distributions of the next state, and what users ask of them.
//!
//! A prediction from a tree is a floor that all states get, a multiple of the root's counts, and
//! some more for the few states that follow deeper nodes. In that form its entropy and its
//! likeliest states cost no step for each state.

use crate::{ensure, memory, Code, Monitor, Result};
use std::cmp::Ordering;

/// Rows in one task.
const CHUNK: usize = 1 << 12;

/// Where to write, as a matrix by column with a row for each prediction.
pub enum Answer<'a> {
    /// A column for each state, and what stands for a missing number.
    Probabilities(&'a mut [f64], f64),
    /// One column, in nats, and what stands for a missing number.
    Entropy(&'a mut [f64], f64),
    /// A column for each rank. Of equals, the first state comes first.
    Likeliest(&'a mut [Code]),
}

/// The weights, one for each state, of which every distribution holds a multiple.
pub struct Base {
    weights: Vec<f64>,
    /// The states by decreasing weight.
    order: Vec<usize>,
    /// Each distinct weight, and how many states have it.
    groups: Vec<(f64, f64)>,
}

impl Base {
    /// Takes weights that are not negative.
    pub fn new(weights: Vec<f64>) -> Result<Self> {
        let mut order = memory::collect(0..weights.len())?;
        order.sort_unstable_by(|&a, &b| likelier((weights[a], a), (weights[b], b)));
        let mut groups: Vec<(f64, f64)> = memory::with_capacity(weights.len())?;
        for &state in &order {
            match groups.last_mut() {
                Some((weight, count)) if *weight == weights[state] => *count += 1.0,
                _ => groups.push((weights[state], 1.0)),
            }
        }
        Ok(Base {
            weights,
            order,
            groups,
        })
    }

    /// Answers for `rows` predictions. `predict` gets a row and an empty distribution to add to,
    /// and returns `false` if the row is missing.
    pub fn answer(
        &self,
        rows: usize,
        answer: Answer,
        monitor: &mut Monitor,
        predict: impl Fn(usize, &mut Distribution) -> Result<bool> + Sync,
    ) -> Result<()> {
        match answer {
            Answer::Probabilities(out, missing) => {
                self.fill(rows, (out, missing), monitor, predict, |next, row| {
                    (0..row.len()).for_each(|state| row[state] = next.probability(state))
                })
            }
            Answer::Entropy(out, missing) => {
                self.fill(rows, (out, missing), monitor, predict, |next, row| {
                    row[0] = next.entropy()
                })
            }
            Answer::Likeliest(out) => {
                self.fill(rows, (out, Code::MISSING), monitor, predict, |next, row| {
                    next.rank(row)
                })
            }
        }
    }

    fn fill<T: Copy + Send + Sync>(
        &self,
        rows: usize,
        (out, missing): (&mut [T], T),
        monitor: &mut Monitor,
        predict: impl Fn(usize, &mut Distribution) -> Result<bool> + Sync,
        read: impl Fn(&mut Distribution, &mut [T]) + Sync,
    ) -> Result<()> {
        let Some(width) = out.len().checked_div(rows) else {
            return Ok(());
        };
        let fits = (1..=self.weights.len()).contains(&width);
        ensure(fits, "the result has the wrong length")?;
        let mut tasks = memory::with_capacity(rows.div_ceil(CHUNK))?;
        for first in (0..rows).step_by(CHUNK) {
            tasks.push((first, memory::with_capacity(width)?));
        }
        for column in out.chunks_exact_mut(rows) {
            for ((_, columns), piece) in tasks.iter_mut().zip(column.chunks_mut(CHUNK)) {
                columns.push(piece);
            }
        }
        monitor.begin("Predicting", out_work(rows, width));
        monitor.run(tasks, |(first, mut columns), monitor| {
            let (mut next, mut row) = (Distribution::new(self)?, memory::filled(width, missing)?);
            for offset in 0..columns[0].len() {
                match predict(first + offset, &mut next)? {
                    true => read(&mut next, &mut row),
                    false => row.fill(missing),
                }
                for (column, &value) in columns.iter_mut().zip(&row) {
                    column[offset] = value;
                }
                monitor.spend(next.listed.len())?;
                monitor.advance(out_work(1, width))?;
                next.clear();
            }
            Ok(())
        })?;
        Ok(())
    }
}

/// A prediction costs about as much as writing a dozen numbers.
fn out_work(rows: usize, width: usize) -> usize {
    rows * (width + 12)
}

/// The distribution of one value.
pub struct Distribution<'a> {
    /// What every state gets.
    pub floor: f64,
    /// The multiple of the base's weights.
    pub scale: f64,
    base: &'a Base,
    /// By state: what it gets besides. It is positive for the `listed` ones alone.
    extra: Vec<f64>,
    listed: Vec<usize>,
    candidates: Vec<(f64, usize)>,
}

impl<'a> Distribution<'a> {
    fn new(base: &'a Base) -> Result<Self> {
        let states = base.weights.len();
        Ok(Distribution {
            floor: 0.0,
            scale: 0.0,
            base,
            extra: memory::zeros(states)?,
            listed: memory::with_capacity(states)?,
            candidates: memory::with_capacity(states)?,
        })
    }

    /// Gives a valid `state` more probability.
    #[inline]
    pub fn add(&mut self, state: Code, probability: f64) {
        let extra = &mut self.extra[state.index()];
        if probability > 0.0 {
            if *extra == 0.0 {
                self.listed.push(state.index());
            }
            *extra += probability;
        }
    }

    fn clear(&mut self) {
        (self.floor, self.scale) = (0.0, 0.0);
        for state in self.listed.drain(..) {
            self.extra[state] = 0.0;
        }
    }

    #[inline]
    fn without_extra(&self, weight: f64) -> f64 {
        self.floor + self.scale * weight
    }

    #[inline]
    fn probability(&self, state: usize) -> f64 {
        self.without_extra(self.base.weights[state]) + self.extra[state]
    }

    fn entropy(&self) -> f64 {
        let term = |p: f64| if p > 0.0 { -p * p.ln() } else { 0.0 };
        let all: f64 = match self.scale > 0.0 {
            true => (self.base.groups.iter())
                .map(|&(weight, count)| count * term(self.without_extra(weight)))
                .sum(),
            false => self.extra.len() as f64 * term(self.floor),
        };
        let corrections = self.listed.iter().map(|&state| {
            term(self.probability(state)) - term(self.without_extra(self.base.weights[state]))
        });
        (all + corrections.sum::<f64>()).max(0.0)
    }

    /// Only the listed states and the first few of the others can be among the likeliest.
    fn rank(&mut self, states: &mut [Code]) {
        let mut candidates = std::mem::take(&mut self.candidates);
        let follows_base = self.scale > 0.0;
        let others = (0..self.extra.len())
            .map(|at| {
                if follows_base {
                    self.base.order[at]
                } else {
                    at
                }
            })
            .filter(|&state| self.extra[state] == 0.0);
        let chosen = self.listed.iter().copied().chain(others.take(states.len()));
        candidates.clear();
        candidates.extend(chosen.map(|state| (self.probability(state), state)));
        candidates.select_nth_unstable_by(states.len() - 1, |&a, &b| likelier(a, b));
        candidates[..states.len()].sort_unstable_by(|&a, &b| likelier(a, b));
        for (slot, &(_, state)) in states.iter_mut().zip(&candidates) {
            *slot = Code::at(state);
        }
        self.candidates = candidates;
    }
}

/// Orders pairs of a weight and a state.
fn likelier(left: (f64, usize), right: (f64, usize)) -> Ordering {
    right.0.total_cmp(&left.0).then(left.1.cmp(&right.1))
}
