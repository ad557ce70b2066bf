//! The one way down a tree: from the root, along a past read from its most recent value.

use super::Model;
use crate::slices::common_end;
use crate::{memory, Code, Monitor, NodeId, Result, Series};
use rustc_hash::FxHashMap;

/// Up to this many states, a slot for every possible child costs little.
const MOST_DENSE_STATES: usize = 8;
/// Marks a child that has children itself, behind an edge of several values.
const LONG_EDGE: u32 = 1 << 31;

/// Where a past stops matching the tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Location {
    /// The node on whose edge it stops.
    pub node: NodeId,
    /// How many of its values match.
    pub depth: usize,
}

enum Index {
    /// Children are found by going through the siblings, which suits a few pasts in a large tree.
    None,
    /// A slot per node and state; 0, the root, stands for no child.
    Dense(Vec<u32>),
    Sparse(FxHashMap<(u32, Code), u32>),
}

/// A child as an [`Index`] holds it.
fn marked(model: &Model, node: usize) -> u32 {
    let is_long = !model.is_leaf(node) && model.depth(node) > model.depth(model.parent(node)) + 1;
    node as u32 | if is_long { LONG_EDGE } else { 0 }
}

/// A model's branches, indexed as far as that pays.
pub struct Branches<'a> {
    model: &'a Model<'a>,
    index: Index,
}

impl<'a> Branches<'a> {
    /// Indexes `model`, in memory linear in its nodes, for about `lookups` pasts.
    pub fn new(model: &'a Model<'a>, lookups: usize) -> Result<Self> {
        let branches = (1..model.node_count())
            .map(|node| (model.parent(node), model.branch(node), marked(model, node)));
        let index = if lookups.saturating_mul(model.states()) < model.node_count() {
            Index::None
        } else if model.states() <= MOST_DENSE_STATES {
            let mut slots: Vec<u32> = memory::zeros(model.node_count() * model.states())?;
            for (parent, state, child) in branches {
                slots[parent * model.states() + state.index()] = child;
            }
            Index::Dense(slots)
        } else {
            let mut map = FxHashMap::default();
            map.try_reserve(model.node_count())?;
            map.extend(branches.map(|(parent, state, child)| ((parent as u32, state), child)));
            Index::Sparse(map)
        };
        Ok(Branches { model, index })
    }

    /// Follows `past`, which holds valid codes, oldest first. `pass` hears of each node that it
    /// leaves for a child.
    #[inline]
    pub fn locate(&self, past: &[Code], pass: impl FnMut(usize)) -> Location {
        self.descend::<true>(0, past, pass)
    }

    /// Locates each segment of `series`, taken as one past.
    pub fn locate_ends(&self, series: &Series, monitor: &mut Monitor) -> Result<Vec<Location>> {
        let mut locations = memory::with_capacity(series.segments().len())?;
        monitor.begin("Matching contexts", series.segments().len());
        for segment in series.segments() {
            let location = self.locate(&series.codes()[segment.span.clone()], |_| ());
            locations.push(location);
            monitor.spend(location.depth + self.model.states())?;
            monitor.advance(1)?;
        }
        Ok(locations)
    }

    /// Goes on from `node`, whose whole string matches. Without `MEASURES` the edge of a leaf is
    /// not read, so only the node of the result holds.
    #[inline]
    pub(super) fn descend<const MEASURES: bool>(
        &self,
        mut node: usize,
        past: &[Code],
        mut pass: impl FnMut(usize),
    ) -> Location {
        let mut unread = &past[..past.len() - self.model.depth(node)];
        while let Some((&state, older)) = unread.split_last() {
            let child = self.child(node, state);
            if child == 0 {
                break;
            }
            pass(node);
            (node, unread) = ((child & !LONG_EDGE) as usize, older);
            if MEASURES || child & LONG_EDGE != 0 {
                let word = self.model.word(node);
                let rest = &word[..word.len() - (past.len() - unread.len())];
                let common = common_end(rest, unread);
                unread = &unread[..unread.len() - common];
                if common < rest.len() {
                    break;
                }
            }
        }
        Location {
            node: NodeId::at(node),
            depth: past.len() - unread.len(),
        }
    }

    #[inline]
    fn child(&self, node: usize, state: Code) -> u32 {
        match &self.index {
            Index::None => self
                .model
                .child(node, state)
                .map_or(0, |child| marked(self.model, child)),
            Index::Dense(slots) => slots[node * self.model.states() + state.index()],
            Index::Sparse(map) => map.get(&(node as u32, state)).copied().unwrap_or(0),
        }
    }
}
