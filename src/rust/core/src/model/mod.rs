//! Using a tree that the caller holds as plain columns.

mod blend;
mod descent;
mod distribution;
mod gains;
mod matcher;
mod outcomes;
mod probability;
mod shortcut;
mod simulate;
mod size;
mod validate;
mod walk;

pub use blend::{blend, Blend};
pub use descent::{Branches, Location};
pub use distribution::{Answer, Base, Distribution};
pub use gains::Observation;
pub use matcher::Matcher;
pub use simulate::{Draws, Ranker, Simulator};
pub use size::Size;

use crate::{Code, Error, NodeId, Result};
use std::ops::Range;

/// A context tree as it is saved. Nodes are in preorder, children by state; [`Model`] takes them
/// by row. A *cell* is a node with a state that follows it.
#[derive(Clone, Copy)]
pub struct Table<'a> {
    /// The number of states.
    pub states: usize,
    /// By node: its parent.
    pub parent: &'a [NodeId],
    /// By node: its last descendant, or itself.
    pub last: &'a [NodeId],
    /// By node: its length. The strings between it and its parent have the same counts.
    pub depth: &'a [i32],
    /// By node: where its string ends in `text`.
    pub word_end: &'a [i32],
    /// By node: the sum of its counts.
    pub total: &'a [f64],
    /// By node: the number of cells up to its last one.
    pub cell_end: &'a [i32],
    /// By cell: the state, increasing within a node.
    pub cell_state: &'a [Code],
    /// By cell: its positive count.
    pub cell_count: &'a [f64],
    /// The values that spell the nodes, oldest first.
    pub text: &'a [Code],
    /// What is added to every count to make probabilities.
    pub pseudo_count: f64,
}

/// A [`Table`] whose invariants hold, so that its columns can index each other.
pub struct Model<'a>(Table<'a>);

impl<'a> Model<'a> {
    /// Checks a table, which may come from an untrusted file.
    pub fn new(table: Table<'a>) -> Result<Self> {
        let model = Model(table);
        model.validate()?;
        Ok(model)
    }

    /// Takes a table that [`Self::new`] has accepted before. With any other, methods may panic.
    pub fn checked_before(table: Table<'a>) -> Self {
        Model(table)
    }

    /// The number of nodes.
    pub fn node_count(&self) -> usize {
        self.0.parent.len()
    }

    pub(crate) fn table(&self) -> &Table<'a> {
        &self.0
    }

    /// The number of states.
    pub fn states(&self) -> usize {
        self.0.states
    }

    /// The row of the node `id`.
    #[inline]
    pub fn node(&self, id: NodeId) -> Result<usize> {
        let node = id.index();
        if node < self.node_count() {
            Ok(node)
        } else {
            Err(Error::Damaged("a node does not exist"))
        }
    }

    /// The parent of a node other than the root.
    #[inline]
    pub(crate) fn parent(&self, node: usize) -> usize {
        self.0.parent[node].index()
    }

    /// The last descendant of a node, or itself.
    #[inline]
    pub(crate) fn last(&self, node: usize) -> usize {
        self.0.last[node].index()
    }

    #[inline]
    pub(crate) fn is_leaf(&self, node: usize) -> bool {
        self.last(node) == node
    }

    #[inline]
    pub(crate) fn depth(&self, node: usize) -> usize {
        self.0.depth[node] as usize
    }

    /// The string of a node, oldest value first.
    #[inline]
    pub(crate) fn word(&self, node: usize) -> &'a [Code] {
        let end = self.0.word_end[node] as usize;
        &self.0.text[end - self.depth(node)..end]
    }

    /// The value by which a node other than the root leaves its parent.
    #[inline]
    pub(crate) fn branch(&self, node: usize) -> Code {
        self.0.text[self.0.word_end[node] as usize - self.depth(self.parent(node)) - 1]
    }

    /// The children of a node, in state order.
    #[inline]
    pub(crate) fn children(&self, node: usize) -> impl Iterator<Item = usize> + '_ {
        let within = move |child: usize| (child <= self.last(node)).then_some(child);
        std::iter::successors(within(node + 1), move |&child| {
            within(self.last(child).max(child) + 1)
        })
    }

    /// The child that leaves a node by `state`.
    #[inline]
    pub(crate) fn child(&self, node: usize, state: Code) -> Option<usize> {
        self.children(node)
            .find(|&child| self.branch(child) == state)
    }

    #[inline]
    pub(crate) fn cells(&self, node: usize) -> Range<usize> {
        let start = node
            .checked_sub(1)
            .map_or(0, |before| self.0.cell_end[before]);
        start as usize..self.0.cell_end[node] as usize
    }

    #[inline]
    pub(crate) fn cell(&self, node: usize, state: Code) -> Option<usize> {
        let cells = self.cells(node);
        if cells.len() == self.states() {
            return Some(cells.start + state.index());
        }
        let found = self.0.cell_state[cells.clone()].binary_search(&state);
        found.ok().map(|index| cells.start + index)
    }
}
