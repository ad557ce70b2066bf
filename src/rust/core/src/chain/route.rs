//! Getting from a history to one of some target states.

use super::graph::Graph;
use super::heap::{Arena, Handle, Heap};
use super::{Chain, Step};
use crate::memory::{self, TryGrow};
use crate::series::ensure_codes;
use crate::{Code, Monitor, Result};

/// A continuation of a series.
#[derive(Debug, Default, PartialEq)]
pub struct Route {
    /// Its values, of which only the last is a target.
    pub states: Vec<Code>,
    /// The logarithm of its probability.
    pub log_probability: f64,
}

/// A chain that ends at its first target, or at a final state before that.
struct Journey<'a> {
    chain: &'a Chain<'a>,
    is_target: Vec<bool>,
}

/// The last step of the best route so far to a place.
#[derive(Clone, Copy)]
struct Arrival {
    queued: Handle,
    from: u32,
    state: Code,
}

impl<'a> Journey<'a> {
    fn new(chain: &'a Chain<'a>, targets: &[Code]) -> Result<Self> {
        ensure_codes(targets, chain.model.states())?;
        let mut is_target: Vec<bool> = memory::zeros(chain.model.states())?;
        targets
            .iter()
            .for_each(|code| is_target[code.index()] = true);
        Ok(Journey { chain, is_target })
    }

    /// The target whose end `place` is.
    fn target_at(&self, place: usize) -> Option<usize> {
        let state = self.chain.ending(place)?;
        self.is_target[state].then_some(state)
    }

    fn steps(&self, from: usize) -> impl Iterator<Item = Step> + '_ {
        self.chain.steps_until_over(from).map(|mut step| {
            if self.is_target[step.state] {
                step.target = self.chain.end_in(step.state);
            }
            step
        })
    }
}

impl Chain<'_> {
    /// The likeliest continuation of `history` that ends at its first value among `targets`, if
    /// any is possible. This is Dijkstra's algorithm, with `-log(probability)` for length.
    pub fn likeliest_route(
        &self,
        history: &[Code],
        targets: &[Code],
        monitor: &mut Monitor,
    ) -> Result<Option<Route>> {
        let (journey, start) = (Journey::new(self, targets)?, self.after(history)?);
        let mut arrivals: Vec<Option<Arrival>> = memory::filled(self.place_count(), None)?;
        let (mut arena, mut queue) = (Arena::default(), Heap::default());
        arena.insert(&mut queue, 0.0, start as u32)?;
        monitor.begin("Searching for a route", self.node.len());
        while let Some((length, from)) = arena.delete_min(&mut queue) {
            if from as usize != start && journey.target_at(from as usize).is_some() {
                return Ok(Some(Route {
                    states: retrace(&arrivals, from as usize)?,
                    log_probability: -length,
                }));
            }
            for step in journey
                .steps(from as usize)
                .filter(|step| step.target != start)
            {
                let length = length - step.probability.ln();
                let queued = match arrivals[step.target] {
                    None => arena.insert(&mut queue, length, step.target as u32)?,
                    Some(best) if arena.decrease_key(&mut queue, best.queued, length) => {
                        best.queued
                    }
                    Some(_) => continue,
                };
                let state = Code::at(step.state);
                arrivals[step.target] = Some(Arrival {
                    queued,
                    from,
                    state,
                });
            }
            monitor.spend(self.model.states())?;
            monitor.advance(1)?;
        }
        Ok(None)
    }

    /// By state: the chance that it is the first value after `history` that is among `targets`.
    pub fn reach_probabilities(
        &self,
        history: &[Code],
        targets: &[Code],
        monitor: &mut Monitor,
    ) -> Result<Vec<f64>> {
        let journey = Journey::new(self, targets)?;
        let steps = |from| {
            journey
                .steps(from)
                .map(|step| (step.target, step.probability))
        };
        monitor.begin("Following the routes", self.node.len());
        let graph = Graph::explore(self.after(history)?, steps, monitor)?;
        let (mut ends, mut states) = (Vec::new(), Vec::new());
        for (end, &place) in graph.members.iter().enumerate().skip(1) {
            if let Some(state) = journey.target_at(place) {
                ends.try_push(end)?;
                states.try_push(state)?;
            }
        }
        let mut chances: Vec<f64> = memory::zeros(self.model.states())?;
        for (state, chance) in states
            .into_iter()
            .zip(graph.first_arrivals(&ends, monitor)?)
        {
            chances[state] = chance;
        }
        Ok(chances)
    }
}

/// The values that lead to `end` from the start, which has no arrival.
fn retrace(arrivals: &[Option<Arrival>], end: usize) -> Result<Vec<Code>> {
    let backwards = std::iter::successors(arrivals[end], |step| arrivals[step.from as usize]);
    let mut states = memory::collect(backwards.map(|step| step.state))?;
    states.reverse();
    Ok(states)
}
