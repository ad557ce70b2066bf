//! A log-likelihood split between the nodes, so that any pruning of the tree can be scored by a
//! sum.

use super::Model;
use crate::memory::{self, TryGrow};
use crate::{Code, Monitor, NodeId, Result};

/// A weighted value with its deepest node.
#[derive(Clone, Copy, Debug)]
pub struct Observation {
    /// The node.
    pub node: NodeId,
    /// The value.
    pub state: Code,
    /// How much it counts.
    pub weight: f64,
}

const END: u32 = u32::MAX;

/// An observation in the list of the node that it has climbed to.
struct Entry {
    state: Code,
    next: u32,
    weight: f64,
}

impl Model<'_> {
    /// By node: how much the log-likelihood of the observations that reach it rises when it
    /// predicts them instead of its parent. The root's figure is its own log-likelihood of all.
    pub fn gains(
        &self,
        observations: impl Iterator<Item = Observation>,
        monitor: &mut Monitor,
    ) -> Result<Vec<f64>> {
        let mut first = memory::filled(self.node_count(), END)?;
        let mut entries: Vec<Entry> = Vec::new();
        for Observation {
            node,
            state,
            weight,
        } in observations
        {
            let (node, state) = (self.node(node)?, self.state(state)?);
            let next = std::mem::replace(&mut first[node], entries.len() as u32);
            entries.try_push(Entry {
                state,
                next,
                weight,
            })?;
        }

        let mut gains: Vec<f64> = memory::zeros(self.node_count())?;
        // Like observations climb on as one, so the work follows the cells and not the depth.
        let mut entry_of_state = memory::filled(self.states(), END)?;
        let mut distinct: Vec<u32> = memory::with_capacity(self.states())?;
        monitor.begin("Scoring", self.node_count());
        for node in (0..self.node_count()).rev() {
            let mut index = first[node];
            while let Some(&Entry {
                state,
                next,
                weight,
            }) = entries.get(index as usize)
            {
                match entry_of_state[state.index()] {
                    END => {
                        entry_of_state[state.index()] = index;
                        distinct.push(index);
                    }
                    like => entries[like as usize].weight += weight,
                }
                index = next;
                monitor.spend(1)?;
            }
            for index in distinct.drain(..) {
                let entry = &mut entries[index as usize];
                entry_of_state[entry.state.index()] = END;
                let mut ratio = self.probability(node, entry.state);
                if node > 0 {
                    ratio /= self.probability(self.parent(node), entry.state);
                    entry.next = std::mem::replace(&mut first[self.parent(node)], index);
                }
                gains[node] += entry.weight * ratio.ln();
            }
            monitor.advance(1)?;
        }
        Ok(gains)
    }
}
