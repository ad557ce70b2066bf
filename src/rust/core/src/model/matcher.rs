//! Finding the deepest node that matches a past.

use super::shortcut::Shortcut;
use super::Model;
use crate::{ensure, memory, Code, Monitor, NodeId, Result, Series};
use rustc_hash::FxHashMap;

/// Positions matched in one task.
const CHUNK: usize = 1 << 14;
/// Up to this many states, a slot for every possible child costs little.
const MOST_DENSE_STATES: usize = 8;
/// Marks a child that has children itself, behind an edge of several values.
const LONG_EDGE: u32 = 1 << 31;

enum Children {
    /// A slot per node and state; 0, the root, stands for no child.
    Dense(Vec<u32>),
    Sparse(FxHashMap<(u32, Code), u32>),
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
        let branches = (1..model.node_count()).map(|node| {
            let parent = model.parent(node);
            let is_long = !model.is_leaf(node) && model.depth(node) > model.depth(parent) + 1;
            (
                parent,
                model.branch(node),
                node as u32 | if is_long { LONG_EDGE } else { 0 },
            )
        });
        let children = if model.states() <= MOST_DENSE_STATES {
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
            series.states() == self.model.states(),
            "the series has other states",
        )?;
        ensure(
            nodes.len() == series.codes().len(),
            "the result has the wrong length",
        )?;
        monitor.begin("Matching contexts", series.observed());
        let codes = series.codes();
        let chunks = nodes.chunks_mut(CHUNK).zip((0..).step_by(CHUNK));
        monitor.run(chunks.collect(), |(nodes, first), monitor| {
            nodes.fill(NodeId::MISSING);
            for (start, piece) in series.pieces(first..first + nodes.len()) {
                let mut key = self.shortcut.key(&codes[start..piece.start]);
                for position in piece.clone() {
                    let node = self.deepest(&codes[start..position], key, monitor)?;
                    nodes[position - first] = NodeId::at(node);
                    key = self.shortcut.key_after(key, codes[position]);
                }
                monitor.advance(piece.len())?;
            }
            Ok(())
        })?;
        Ok(())
    }
}
