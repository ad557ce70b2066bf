//! The memories that a series with gaps can pass through.
//!
//! A lattice starts at a gap, and ends once the chain has forgotten whatever filled it. Further
//! gaps before that belong to the same lattice; what comes later is independent of it.

use super::{Chain, Role, Step};
use crate::memory::{self, TryGrow};
use crate::{ensure_within, Code, Monitor, Result};
use std::ops::Range;

/// At 12 bytes each, and 8 more for probabilities.
const MAX_POINTS: usize = 50_000_000;

/// Layers of *points*. A point is a memory that is possible before some value.
pub struct Lattice<'a> {
    chain: &'a Chain<'a>,
    /// The values that the layers come before. One more layer comes after them.
    values: &'a [Code],
    /// How many values the series has from the first of them to its last observed one.
    inside: usize,
    layers: Vec<Range<usize>>,
    /// By point: its memory.
    memories: Vec<u32>,
    /// By point: the chance of the observed values after it, up to a factor for each layer.
    weights: Vec<f64>,
    /// By memory: its point in the layer that was last looked at.
    point_of: Vec<u32>,
    /// By memory: whether it is in the layer that is being added.
    is_listed: Vec<bool>,
}

impl<'a> Lattice<'a> {
    pub fn new(chain: &'a Chain<'a>) -> Result<Self> {
        Ok(Lattice {
            chain,
            values: &[],
            inside: 0,
            layers: Vec::new(),
            memories: Vec::new(),
            weights: Vec::new(),
            point_of: memory::zeros(chain.place_count())?,
            is_listed: memory::zeros(chain.place_count())?,
        })
    }

    /// The values that it spans.
    pub fn values(&self) -> &'a [Code] {
        self.values
    }

    /// The points before the value at `time`.
    pub fn layer(&self, time: usize) -> Range<usize> {
        self.layers[time].clone()
    }

    /// Spans the first of `values`, which follow the memory `start`. Returns a memory that they can
    /// leave, or none if they are impossible however the gaps are filled. No gap among the first
    /// `inside` of them can end the series.
    pub fn spread(
        &mut self,
        start: usize,
        values: &'a [Code],
        inside: usize,
        monitor: &mut Monitor,
    ) -> Result<Option<usize>> {
        self.inside = inside;
        self.memories.clear();
        self.memories.push(start as u32);
        self.layers.clear();
        self.layers.push(0..1);
        // The memory that the values since the latest gap leave on their own.
        let mut observed = 0;
        let mut was_steady = false;
        for (time, &value) in values.iter().enumerate() {
            self.values = &values[..=time];
            self.add_layer(time, monitor)?;
            let is_steady = value == Code::MISSING
                && self.memories[self.layer(time)] == self.memories[self.layer(time + 1)];
            let mut points = self.memories.len();
            if is_steady && !was_steady {
                // The rest of this gap will repeat the layer, so its cost is known in advance.
                let rest = values[time + 1..].iter().take_while(|&&next| next == value);
                points += rest.count().saturating_mul(self.layer(time).len());
            }
            ensure_within(
                points,
                MAX_POINTS,
                "contexts to weigh across one run of gaps",
            )?;
            was_steady = is_steady;
            observed = match value {
                Code::MISSING => 0,
                _ => self.chain.next(observed, value.index()),
            };
            match self.memories[self.layer(time + 1)] {
                [] => return Ok(None),
                [only] if only as usize == observed => break,
                _ => {}
            }
        }
        Ok(self.memories.last().map(|&memory| memory as usize))
    }

    fn add_layer(&mut self, time: usize, monitor: &mut Monitor) -> Result<()> {
        let first = self.memories.len();
        for point in self.layer(time) {
            for Step { target, .. } in self.steps(time, point) {
                if !std::mem::replace(&mut self.is_listed[target], true) {
                    self.memories.try_push(target as u32)?;
                }
            }
            monitor.spend(self.chain.model.states())?;
        }
        // In order, layers can be compared, and the chain is read from front to back.
        self.memories[first..].sort_unstable();
        for &memory in &self.memories[first..] {
            self.is_listed[memory as usize] = false;
        }
        self.layers.try_push(first..self.memories.len())
    }

    /// From the last layer to the first, weighs each point by `combine`-ing its ways onward: their
    /// sum for the chance of all fillings, their maximum for that of the likeliest.
    pub fn weigh(&mut self, combine: fn(f64, f64) -> f64, monitor: &mut Monitor) -> Result<()> {
        self.weights.clear();
        self.weights.try_extend(self.memories.iter().map(|_| 1.0))?;
        for time in (0..self.values.len()).rev() {
            self.look_beyond(time);
            for point in self.layer(time) {
                let ways = self.onward(time, point).map(|step| step.probability);
                self.weights[point] = ways.fold(0.0, combine);
                monitor.spend(self.chain.model.states())?;
            }
            // Scaled, so that a long gap does not underflow.
            let weights = &mut self.weights[self.layers[time].clone()];
            let largest = weights.iter().copied().fold(0.0, f64::max);
            weights.iter_mut().for_each(|weight| *weight /= largest);
        }
        Ok(())
    }

    /// Prepares [`Self::onward`] for `time`.
    pub fn look_beyond(&mut self, time: usize) {
        for point in self.layer(time + 1) {
            self.point_of[self.memories[point] as usize] = point as u32;
        }
    }

    /// The steps from a point to points, each with its probability times its target's weight.
    pub fn onward(&self, time: usize, point: usize) -> impl Iterator<Item = Step> + '_ {
        self.steps(time, point).map(|mut step| {
            step.target = self.point_of[step.target] as usize;
            step.probability *= self.weights[step.target];
            step
        })
    }

    /// The steps from a point to memories that agree with the value at `time`.
    fn steps(&self, time: usize, point: usize) -> impl Iterator<Item = Step> + 'a {
        let states = match self.values[time] {
            Code::MISSING => 0..self.chain.model.states(),
            value => value.index()..value.index() + 1,
        };
        let (chain, from) = (self.chain, self.memories[point] as usize);
        let must_go_on = self.values[time] == Code::MISSING
            && time < self.inside
            && chain.ending(from).is_none();
        chain
            .steps_among(from, states)
            .filter(move |step| !must_go_on || chain.roles[step.state] != Role::Final)
    }
}
