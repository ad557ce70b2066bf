//! Between the implicit tree and the explicit one, in which every suffix ends at a node.

use super::{NodeId, Point, SuffixTree};
use crate::{Monitor, Result};

impl SuffixTree {
    /// Gives a node to each suffix that ends within an edge. No leaf is added.
    pub fn make_explicit(&mut self, monitor: &mut Monitor) -> Result<()> {
        if self.explicit_nodes.is_some() {
            return Ok(());
        }
        let (end, implicit_nodes) = (self.arena.word().len(), self.arena.node_count());
        let mut unlinked: Option<NodeId> = None;
        let mut suffix = Some(self.active);
        while let Some(point) = suffix {
            let node = self.arena.node_at(point, end)?;
            if let Some(longer) = unlinked {
                self.arena.set_link(longer, node);
            }
            if node == point.node {
                // Suffix links lead from here to nodes only.
                break;
            }
            unlinked = Some(node);
            suffix = self.arena.shorten(point, end);
            monitor.spend(1)?;
        }
        self.explicit_nodes = Some(self.arena.node_count() - implicit_nodes);
        Ok(())
    }

    /// Undoes [`Self::make_explicit`], so that the word can grow.
    pub(super) fn make_implicit(&mut self) -> Result<()> {
        (0..self.explicit_nodes.take().unwrap_or(0)).try_for_each(|_| self.arena.undo_split())
    }

    /// The place of the longest suffix that also occurs earlier.
    pub fn active_point(&self) -> Point {
        self.arena.fastfind(self.active, self.arena.word().len())
    }
}
