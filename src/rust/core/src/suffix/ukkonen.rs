//! Ukkonen's online construction of the implicit suffix tree.

use super::{Arena, NodeId, Point, Symbol};
use crate::{Monitor, Result};

/// The implicit suffix tree of a word that grows a letter at a time.
pub struct Ukkonen {
    arena: Arena,
    /// The longest suffix that also occurs earlier. Every longer one ends at a leaf.
    active: Point,
}

impl Ukkonen {
    /// The tree of the empty word, with room for `length` letters.
    pub fn with_capacity(length: usize) -> Result<Self> {
        Ok(Ukkonen {
            arena: Arena::with_capacity(length)?,
            active: Point {
                node: NodeId::ROOT,
                length: 0,
            },
        })
    }

    /// The tree so far.
    pub fn arena(&self) -> &Arena {
        &self.arena
    }

    /// Appends a letter, in amortised constant time. After an error the tree is unusable.
    pub fn push(&mut self, symbol: Symbol, monitor: &mut Monitor) -> Result<()> {
        monitor.advance(1)?;
        let end = self.arena.word().len();
        self.arena.append(symbol)?;
        let mut unlinked: Option<NodeId> = None;
        loop {
            let fork = self.fork_for(symbol, end)?;
            if let Some(node) = unlinked {
                self.arena.set_link(node, fork.unwrap_or(self.active.node));
            }
            let Some(fork) = fork else { break };
            self.arena.add_leaf(fork, end)?;
            monitor.spend(1)?;
            unlinked = (fork != self.active.node).then_some(fork);
            match self.arena.shorten(self.active, end) {
                Some(shorter) => self.active = shorter,
                None => return Ok(()),
            }
        }
        self.active.length += 1;
        self.active = self.arena.fastfind(self.active, end + 1);
        Ok(())
    }

    /// The node at the active point, made if need be, unless `symbol` already follows it.
    #[inline]
    fn fork_for(&mut self, symbol: Symbol, end: usize) -> Result<Option<NodeId>> {
        let Point { node, length } = self.active;
        match self.arena.edge_under(self.active, end) {
            None => Ok(self.arena.child(node, symbol).is_none().then_some(node)),
            Some(lower) if self.arena.word()[self.arena.edge(lower).start + length] == symbol => {
                Ok(None)
            }
            Some(lower) => self.arena.split(lower, length).map(Some),
        }
    }
}
