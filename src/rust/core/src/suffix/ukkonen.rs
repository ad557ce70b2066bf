//! Ukkonen's online construction of the implicit suffix tree.

use super::scout::BATCH;
use super::{NodeId, Point, SuffixTree, Symbol};
use crate::{Monitor, Result};

impl SuffixTree {
    /// Appends letters, each in amortised constant time, and leaves the tree implicit. After an
    /// error the tree is unusable.
    pub fn extend(&mut self, letters: &[Symbol], monitor: &mut Monitor) -> Result<()> {
        self.make_implicit()?;
        for (batch, start) in letters.chunks(BATCH).zip((0..).step_by(BATCH)) {
            self.scouts.send(&self.arena, &letters[start..])?;
            batch
                .iter()
                .try_for_each(|&symbol| self.push(symbol, monitor))?;
            monitor.advance(batch.len())?;
        }
        Ok(())
    }

    #[inline]
    fn push(&mut self, symbol: Symbol, monitor: &mut Monitor) -> Result<()> {
        let end = self.arena.word().len();
        self.arena.append(symbol)?;
        self.extend_suffixes(symbol, end, monitor)?;
        self.factors += self.leaves as u64;
        self.note_repeat(self.leaves..end + 1);
        Ok(())
    }

    /// Gives a leaf to each suffix that `symbol` has not followed before, longest first.
    #[inline]
    fn extend_suffixes(&mut self, symbol: Symbol, end: usize, monitor: &mut Monitor) -> Result<()> {
        let mut unlinked: Option<NodeId> = None;
        loop {
            let fork = self.fork_for(symbol, end)?;
            if let Some(node) = unlinked {
                self.arena.set_link(node, fork.unwrap_or(self.active.node));
            }
            let Some(fork) = fork else { break };
            self.arena.add_leaf(fork, end)?;
            self.leaves += 1;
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
