//! The part of a chain that a start leads to, and where in it the chain ends up.

use super::solve::{stationary, Inflow, Transitions};
use crate::memory::{self, TryGrow};
use crate::{Monitor, Result};
use rustc_hash::FxHashMap;
use std::hash::Hash;

/// Everything that the first member leads to, in breadth-first order.
pub struct Graph<T> {
    pub members: Vec<T>,
    /// Between the members, by their place in that list. The first step into each comes from the
    /// member that found it.
    pub transitions: Transitions,
}

impl<T: Copy + Eq + Hash> Graph<T> {
    /// `steps` gives the targets of a member, with their positive probabilities.
    pub fn explore<Steps: Iterator<Item = (T, f64)>>(
        start: T,
        steps: impl Fn(T) -> Steps,
        monitor: &mut Monitor,
    ) -> Result<Self> {
        let mut places = FxHashMap::from_iter([(start, 0)]);
        let mut members = vec![start];
        let mut transitions: Transitions = vec![Vec::new()];
        let mut source = 0;
        while let Some(&from) = members.get(source) {
            for (target, probability) in steps(from) {
                places.try_reserve(1)?;
                let place = *places.entry(target).or_insert(members.len());
                if place == members.len() {
                    members.try_push(target)?;
                    transitions.try_push(Vec::new())?;
                }
                transitions[place].try_push(Inflow {
                    source,
                    probability,
                })?;
                monitor.spend(1)?;
            }
            source += 1;
        }
        Ok(Graph {
            members,
            transitions,
        })
    }

    /// One place in each *closed class*: members that lead to each other and to nothing else.
    pub fn closed_classes(&self) -> Result<Vec<usize>> {
        // Every closed class gets a seed, and any other seed leads to a later one.
        let seeds = self.seeds(0..self.members.len())?.0;
        Ok(self.seeds(seeds.into_iter().rev())?.0)
    }

    /// For each of the places `ends`, the chance that it is the first of them that is reached.
    pub fn first_arrivals(mut self, ends: &[usize], monitor: &mut Monitor) -> Result<Vec<f64>> {
        let mut goes_on = self.seeds(ends.iter().copied())?.1;
        ends.iter().for_each(|&end| goes_on[end] = false);
        if !goes_on[0] {
            return memory::collect(ends.iter().map(|&end| f64::from(end == 0)));
        }
        // If the chain starts anew at each end and dead end, it stops once a round. So the long-run
        // masses of the stops are in the ratio of their chances.
        let stops = || (0..goes_on.len()).filter(|&place| !goes_on[place]);
        for inflows in &mut self.transitions {
            inflows.retain(|inflow| goes_on[inflow.source]);
        }
        self.transitions[0].try_extend(stops().map(|source| Inflow {
            source,
            probability: 1.0,
        }))?;
        let masses = stationary(&self.transitions, monitor)?;
        let rounds: f64 = stops().map(|place| masses[place]).sum();
        memory::collect(ends.iter().map(|&end| masses[end] / rounds))
    }

    /// The `candidates` that lead to no earlier one, and by place whether it leads to any.
    fn seeds(&self, candidates: impl Iterator<Item = usize>) -> Result<(Vec<usize>, Vec<bool>)> {
        let mut marked: Vec<bool> = memory::zeros(self.members.len())?;
        let (mut seeds, mut waiting) = (Vec::new(), Vec::new());
        for candidate in candidates {
            if !std::mem::replace(&mut marked[candidate], true) {
                seeds.try_push(candidate)?;
                waiting.push(candidate);
            }
            while let Some(place) = waiting.pop() {
                for inflow in &self.transitions[place] {
                    if !std::mem::replace(&mut marked[inflow.source], true) {
                        waiting.try_push(inflow.source)?;
                    }
                }
            }
        }
        Ok((seeds, marked))
    }
}
