//! Finding the deepest node that matches a past.

use super::shortcut::Shortcut;
use super::{Branches, Model};
use crate::{ensure, memory, Code, Monitor, NodeId, Result, Selection, Series};

/// Positions matched in one task.
const CHUNK: usize = 1 << 14;

/// Matches the pasts of whole series, skipping the top of each descent.
pub struct Matcher<'a> {
    model: &'a Model<'a>,
    branches: Branches<'a>,
    pub(super) shortcut: Shortcut,
}

impl<'a> Matcher<'a> {
    /// Indexes `model`, in memory linear in its nodes, for about `lookups` pasts.
    pub fn new(model: &'a Model<'a>, lookups: usize) -> Result<Self> {
        Ok(Matcher {
            model,
            branches: Branches::new(model, lookups)?,
            shortcut: Shortcut::new(model, lookups)?,
        })
    }

    /// The node on whose edge `past` stops matching. `past` holds valid codes, oldest first, and
    /// `key` is its key in the shortcut.
    #[inline(always)]
    pub(super) fn deepest(
        &self,
        past: &[Code],
        key: usize,
        monitor: &mut Monitor,
    ) -> Result<usize> {
        match self.shortcut.find(key, past.len()) {
            (node, true) => Ok(node),
            (node, false) => {
                let node = self
                    .branches
                    .descend::<false>(node, past, |_| ())
                    .node
                    .index();
                monitor.spend(self.model.depth(node)).map(|()| node)
            }
        }
    }

    /// Writes the node that predicts each position of `series`, or none in a gap.
    pub fn match_positions(
        &self,
        series: &Series,
        nodes: &mut [NodeId],
        monitor: &mut Monitor,
    ) -> Result<()> {
        ensure(
            nodes.len() == series.codes().len(),
            "the result has the wrong length",
        )?;
        self.begin(series, monitor)?;
        let chunks = nodes.chunks_mut(CHUNK).zip((0..).step_by(CHUNK));
        monitor.run(chunks.collect(), |(nodes, first), monitor| {
            nodes.fill(NodeId::MISSING);
            self.for_each(series, first, monitor, |offset, node| {
                nodes[offset] = NodeId::at(node)
            })
        })?;
        Ok(())
    }

    /// The positions of `series` that one of the nodes `ids` predicts.
    pub fn select(
        &self,
        series: &Series,
        ids: &[NodeId],
        monitor: &mut Monitor,
    ) -> Result<Selection> {
        let mut is_wanted: Vec<bool> = memory::zeros(self.model.node_count())?;
        for &id in ids {
            is_wanted[self.model.node(id)?] = true;
        }
        let mut selection = Selection::none(series)?;
        self.begin(series, monitor)?;
        let chunks = selection
            .words
            .chunks_mut(CHUNK / 64)
            .zip((0..).step_by(CHUNK));
        monitor.run(chunks.collect(), |(words, first), monitor| {
            self.for_each(series, first, monitor, |offset, node| {
                words[offset / 64] |= u64::from(is_wanted[node]) << (offset % 64);
            })
        })?;
        Ok(selection)
    }

    fn begin(&self, series: &Series, monitor: &mut Monitor) -> Result<()> {
        monitor.begin("Matching contexts", series.observed());
        ensure(
            series.states() == self.model.states(),
            "the series has other states",
        )
    }

    /// Visits the positions of the chunk from `first`, with their offset in it and their node.
    #[inline]
    fn for_each(
        &self,
        series: &Series,
        first: usize,
        monitor: &mut Monitor,
        mut visit: impl FnMut(usize, usize),
    ) -> Result<()> {
        let codes = series.codes();
        for (start, piece) in series.pieces(first..first + CHUNK) {
            let mut key = self.shortcut.key(&codes[start..piece.start]);
            for position in piece.clone() {
                visit(
                    position - first,
                    self.deepest(&codes[start..position], key, monitor)?,
                );
                key = self.shortcut.key_after(key, codes[position]);
            }
            monitor.advance(piece.len())?;
        }
        Ok(())
    }
}
