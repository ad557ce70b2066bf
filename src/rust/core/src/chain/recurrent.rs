//! The closed class of memories in which a chain ends up.

use super::solve::{Inflow, Transitions};
use super::Chain;
use crate::memory::{self, TryGrow};
use crate::{Error, Monitor, Result};

/// Memories that lead to each other and to nothing else.
pub struct ClosedClass {
    pub members: Vec<u32>,
    /// Between the members, by their place in that list.
    pub transitions: Transitions,
}

impl Chain<'_> {
    /// The only closed class that the empty past leads to.
    pub(super) fn closed_class(&self, monitor: &mut Monitor) -> Result<ClosedClass> {
        monitor.begin("Finding the recurrent contexts", self.node.len());
        let reachable = self.closure_of(0, monitor)?;
        let (transitions, count) = (&reachable.transitions, reachable.members.len());
        // Whatever the last seed leads to was still unmarked, so it leads back to that seed.
        let mut marked: Vec<bool> = memory::zeros(count)?;
        let mut last_seed = 0;
        for seed in 0..count {
            if !marked[seed] {
                mark_sources(transitions, seed, &mut marked)?;
                last_seed = seed;
            }
        }
        marked.fill(false);
        mark_sources(transitions, last_seed, &mut marked)?;
        if marked.contains(&false) {
            return Err(Error::SeveralClasses);
        }
        let member = reachable.members[last_seed] as usize;
        drop(reachable);
        self.closure_of(member, monitor)
    }

    /// Everything that `start` leads to, in breadth-first order.
    fn closure_of(&self, start: usize, monitor: &mut Monitor) -> Result<ClosedClass> {
        const UNSEEN: u32 = u32::MAX;
        let mut place = memory::filled(self.node.len(), UNSEEN)?;
        let mut members = vec![start as u32];
        let mut inflows: Vec<Vec<Inflow>> = vec![Vec::new()];
        place[start] = 0;
        let mut source = 0;
        while let Some(&from) = members.get(source) {
            for step in self.steps(from as usize) {
                if place[step.target] == UNSEEN {
                    place[step.target] = members.len() as u32;
                    members.try_push(step.target as u32)?;
                    inflows.try_push(Vec::new())?;
                }
                let probability = step.probability;
                inflows[place[step.target] as usize].try_push(Inflow {
                    source,
                    probability,
                })?;
            }
            source += 1;
            monitor.spend(self.model.states())?;
        }
        Ok(ClosedClass {
            members,
            transitions: inflows,
        })
    }
}

/// Marks `target` and every unmarked member that leads to it through unmarked ones.
fn mark_sources(transitions: &Transitions, target: usize, marked: &mut [bool]) -> Result<()> {
    let mut waiting = vec![target];
    marked[target] = true;
    while let Some(member) = waiting.pop() {
        for inflow in &transitions[member] {
            if !std::mem::replace(&mut marked[inflow.source], true) {
                waiting.try_push(inflow.source)?;
            }
        }
    }
    Ok(())
}
