//! The suffix trie: a node for each distinct factor, built online.

use super::{Arena, NodeId, Symbol};
use crate::{Monitor, Result};

pub struct Trie {
    pub arena: Arena,
    /// The node of the whole word.
    pub active: NodeId,
}

impl Trie {
    pub fn new() -> Result<Self> {
        Ok(Trie {
            arena: Arena::with_capacity(0)?,
            active: NodeId::ROOT,
        })
    }

    /// Extends each suffix that `symbol` has not followed before, longest first.
    pub fn push(&mut self, symbol: Symbol, monitor: &mut Monitor) -> Result<()> {
        let end = self.arena.word().len();
        self.arena.append(symbol)?;
        let mut unlinked = self.arena.add_letter(self.active, end)?;
        let mut suffix = self
            .arena
            .link(std::mem::replace(&mut self.active, unlinked));
        while let Some(node) = suffix {
            if let Some(known) = self.arena.child(node, symbol) {
                self.arena.set_link(unlinked, known);
                return Ok(());
            }
            let new = self.arena.add_letter(node, end)?;
            self.arena
                .set_link(std::mem::replace(&mut unlinked, new), new);
            suffix = self.arena.link(node);
            monitor.spend(1)?;
        }
        self.arena.set_link(unlinked, NodeId::ROOT);
        Ok(())
    }
}
