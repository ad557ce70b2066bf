//! Building the memories of a model.

use super::{Chain, Role};
use crate::memory::{self, TryGrow};
use crate::model::Model;
use crate::{ensure_within, Code, Monitor, Result};
use std::ops::RangeInclusive;

/// The most memories times states, at 4 bytes each.
pub const MAX_MOVES: usize = 50_000_000;
/// The most values in all the strings of the tree.
const MAX_VALUES: usize = 1_000_000_000;
const NO_NODE: u32 = u32::MAX;

/// The lengths of the strings on the edge of a node, as far as they can change a prediction.
pub(super) fn lengths(model: &Model, node: usize) -> RangeInclusive<usize> {
    let shortest = model.depth(model.parent(node)) + 1;
    shortest..=if model.is_leaf(node) {
        shortest
    } else {
        model.depth(node)
    }
}

impl<'a> Chain<'a> {
    /// Closes the contexts of `model` under forgetting their most recent value.
    pub fn new(model: &'a Model<'a>, monitor: &mut Monitor) -> Result<Self> {
        let mut chain = Chain {
            model,
            moves: memory::zeros(model.states())?,
            node: vec![0],
            roles: memory::filled(model.states(), Role::Plain)?,
            first: &[],
            unbarred: Vec::new(),
        };
        let strings = || {
            (1..model.node_count())
                .flat_map(|node| lengths(model, node).map(move |length| (node, length)))
        };
        let mut values = 0;
        for (_, length) in strings() {
            values += length;
            ensure_within(values, MAX_VALUES, "values in its contexts")?;
        }
        monitor.begin("Closing the contexts", values);
        for (node, length) in strings() {
            let word = model.word(node);
            let end = chain.insert(&word[word.len() - length..])?;
            chain.node[end] = node as u32;
            monitor.advance(length)?;
        }
        chain.complete(monitor)?;
        Ok(chain)
    }

    /// Adds the beginnings of `word` to the trie that `moves` holds at first.
    fn insert(&mut self, word: &[Code]) -> Result<usize> {
        let states = self.model.states();
        let mut at = 0;
        for &code in word {
            let slot = at * states + code.index();
            if self.moves[slot] == 0 {
                ensure_within(
                    self.moves.len() + states,
                    MAX_MOVES,
                    "transitions in its chain",
                )?;
                self.moves[slot] = self.node.len() as u32;
                self.moves.try_extend((0..states).map(|_| 0))?;
                self.node.try_push(NO_NODE)?;
            }
            at = self.moves[slot] as usize;
        }
        Ok(at)
    }

    /// Shortest first, gives each memory what it lacks from its longest proper suffix.
    fn complete(&mut self, monitor: &mut Monitor) -> Result<()> {
        let states = self.model.states();
        let mut queue: Vec<(u32, u32)> = memory::with_capacity(self.node.len())?;
        queue.extend(
            self.moves[..states]
                .iter()
                .filter(|&&to| to != 0)
                .map(|&to| (to, 0)),
        );
        let mut done = 0;
        while let Some(&(at, suffix)) = queue.get(done) {
            let (at, suffix) = (at as usize, suffix as usize);
            if self.node[at] == NO_NODE {
                self.node[at] = self.node[suffix];
            }
            for state in 0..states {
                let fallback = self.moves[suffix * states + state];
                match &mut self.moves[at * states + state] {
                    slot @ 0 => *slot = fallback,
                    longer => queue.push((*longer, fallback)),
                }
            }
            done += 1;
            monitor.spend(states)?;
        }
        Ok(())
    }
}
