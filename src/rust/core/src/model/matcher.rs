//! Finding the deepest node that matches a past.

use super::shortcut::Shortcut;
use super::Model;
use crate::{ensure, memory, Code, Monitor, NodeId, Result, Selection, Series};
use rustc_hash::FxHashMap;

/// Positions matched in one task.
const CHUNK: usize = 1 << 14;
/// Up to this many states, a slot for every possible child costs little.
const MOST_DENSE_STATES: usize = 8;
/// Marks a child that has children itself, behind an edge of several values.
const LONG_EDGE: u32 = 1 << 31;

enum Children {
    /// Found by going through the siblings, which suits a few pasts in a large tree.
    Unindexed,
    /// A slot per node and state; 0, the root, stands for no child.
    Dense(Vec<u32>),
    Sparse(FxHashMap<(u32, Code), u32>),
}

/// A child as [`Children`] holds it.
fn marked(model: &Model, node: usize) -> u32 {
    let is_long = !model.is_leaf(node) && model.depth(node) > model.depth(model.parent(node)) + 1;
    node as u32 | if is_long { LONG_EDGE } else { 0 }
}

/// An index of a model's branches.
pub struct Matcher<'a> {
    model: &'a Model<'a>,
    children: Children,
    pub(super) shortcut: Shortcut,
}

impl<'a> Matcher<'a> {
    /// Indexes `model`, in memory linear in its nodes, for about `lookups` pasts.
    pub fn new(model: &'a Model<'a>, lookups: usize) -> Result<Self> {
        let branches = (1..model.node_count())
            .map(|node| (model.parent(node), model.branch(node), marked(model, node)));
        let children = if lookups.saturating_mul(model.states()) < model.node_count() {
            Children::Unindexed
        } else if model.states() <= MOST_DENSE_STATES {
            let mut slots: Vec<u32> = memory::zeros(model.node_count() * model.states())?;
            for (parent, state, child) in branches {
                slots[parent * model.states() + state.index()] = child;
            }
            Children::Dense(slots)
        } else {
            let mut map = FxHashMap::default();
            map.try_reserve(model.node_count())?;
            map.extend(branches.map(|(parent, state, child)| ((parent as u32, state), child)));
            Children::Sparse(map)
        };
        Ok(Matcher {
            model,
            children,
            shortcut: Shortcut::new(model, lookups)?,
        })
    }

    #[inline]
    fn child(&self, node: usize, state: Code) -> u32 {
        match &self.children {
            Children::Unindexed => self
                .model
                .child(node, state)
                .map_or(0, |child| marked(self.model, child)),
            Children::Dense(slots) => slots[node * self.model.states() + state.index()],
            Children::Sparse(map) => map.get(&(node as u32, state)).copied().unwrap_or(0),
        }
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
                let node = self.walk_from(node, past);
                monitor.spend(self.model.depth(node)).map(|()| node)
            }
        }
    }

    #[inline]
    fn walk_from(&self, mut node: usize, past: &[Code]) -> usize {
        let mut unread = &past[..past.len() - self.model.depth(node)];
        while let Some((&state, older)) = unread.split_last() {
            let child = self.child(node, state);
            if child == 0 {
                break;
            }
            (node, unread) = ((child & !LONG_EDGE) as usize, older);
            if child & LONG_EDGE != 0 {
                let word = self.model.word(node);
                let rest = &word[..word.len() - (past.len() - unread.len())];
                match unread.strip_suffix(rest) {
                    Some(older) => unread = older,
                    None => break,
                }
            }
        }
        node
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
