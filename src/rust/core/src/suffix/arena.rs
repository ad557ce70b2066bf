//! The nodes of a suffix tree, in one flat vector.

use crate::memory::TryGrow;
use crate::{Error, Result};
use rustc_hash::FxHashMap;
use std::ops::Range;

/// A letter of the word. The smallest few are the fastest.
pub type Symbol = u32;

/// A node, numbered in order of creation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct NodeId(pub u32);

impl NodeId {
    /// The node of the empty word.
    pub const ROOT: NodeId = NodeId(0);

    /// The node's place in a table with a row per node.
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// The `end` of an edge that grows with the word.
const OPEN: u32 = u32::MAX;
/// The root is nobody's child, so it can mark an empty slot.
const NO_CHILD: NodeId = NodeId::ROOT;
const NO_LINK: NodeId = NodeId(u32::MAX);
/// Children by these first symbols sit in the node, which then fills half a cache line.
pub(super) const INLINE_SYMBOLS: usize = 4;
/// Both the key of a node's first spilled symbol and the end of its list.
const LIST_END: Symbol = Symbol::MAX;

/// A node with the edge that leads to it, labelled `word[start..end]`.
#[derive(Clone, Copy)]
#[repr(align(32))]
struct Node {
    start: u32,
    end: u32,
    parent: NodeId,
    link: NodeId,
    children: [NodeId; INLINE_SYMBOLS],
}

/// A child by a larger symbol. `next` chains a node's symbols, so that they can be listed.
#[derive(Clone, Copy)]
struct Spilled {
    child: NodeId,
    next: Symbol,
}

/// A word and a tree whose edges are labelled by its factors.
pub struct Arena {
    word: Vec<Symbol>,
    nodes: Vec<Node>,
    spilled: FxHashMap<(NodeId, Symbol), Spilled>,
}

impl Arena {
    /// The root alone, with room for the tree of a word of `length` letters.
    pub(super) fn with_capacity(length: usize) -> Result<Self> {
        let mut arena = Arena {
            word: crate::memory::with_capacity(length)?,
            nodes: crate::memory::with_capacity(2 * length + 1)?,
            spilled: FxHashMap::default(),
        };
        arena.add_node(NodeId::ROOT, 0, 0)?;
        Ok(arena)
    }

    /// The word so far.
    #[inline]
    pub fn word(&self) -> &[Symbol] {
        &self.word
    }

    /// The number of nodes.
    pub fn node_count(&self) -> usize {
        self.nodes.len()
    }

    /// The node above, unless `node` is the root.
    #[inline]
    pub fn parent(&self, node: NodeId) -> Option<NodeId> {
        (node != NodeId::ROOT).then(|| self.nodes[node.index()].parent)
    }

    /// Appends a letter, which lengthens every open edge.
    #[inline]
    pub(super) fn append(&mut self, symbol: Symbol) -> Result<()> {
        self.word.try_push(symbol)
    }

    /// Where the label of the edge into `node` lies in the word.
    #[inline]
    pub fn edge(&self, node: NodeId) -> Range<usize> {
        let Node { start, end, .. } = self.nodes[node.index()];
        start as usize..self.word.len().min(end as usize)
    }

    /// Whether the edge into `node` is open-ended.
    #[inline]
    pub fn is_leaf(&self, node: NodeId) -> bool {
        self.nodes[node.index()].end == OPEN
    }

    /// The node of the same word without its first letter, once known.
    #[inline]
    pub fn link(&self, node: NodeId) -> Option<NodeId> {
        Some(self.nodes[node.index()].link).filter(|&link| link != NO_LINK)
    }

    /// Records a suffix link.
    #[inline]
    pub(super) fn set_link(&mut self, node: NodeId, target: NodeId) {
        self.nodes[node.index()].link = target;
    }

    /// The child whose edge starts with `symbol`.
    #[inline]
    pub fn child(&self, node: NodeId, symbol: Symbol) -> Option<NodeId> {
        match self.nodes[node.index()].children.get(symbol as usize) {
            Some(&child) => Some(child).filter(|&child| child != NO_CHILD),
            None => self.spilled.get(&(node, symbol)).map(|entry| entry.child),
        }
    }

    /// Each child with the first symbol of its edge, in no set order.
    pub fn children(&self, node: NodeId) -> impl Iterator<Item = (Symbol, NodeId)> + '_ {
        let inline = (0..).zip(self.nodes[node.index()].children);
        let head = self.spilled.get(&(node, LIST_END));
        let mut symbol = head.map_or(LIST_END, |entry| entry.next);
        let spilled = std::iter::from_fn(move || {
            let entry = (symbol != LIST_END).then(|| self.spilled[&(node, symbol)])?;
            Some((std::mem::replace(&mut symbol, entry.next), entry.child))
        });
        inline
            .filter(|&(_, child)| child != NO_CHILD)
            .chain(spilled)
    }

    /// Whether nearly all children sit in their parent's node.
    pub(super) fn is_mostly_inline(&self) -> bool {
        self.spilled.len() <= self.nodes.len() / 8
    }

    /// Hangs an open edge, labelled from `start` on, below `parent`.
    #[inline]
    pub(super) fn add_leaf(&mut self, parent: NodeId, start: usize) -> Result<NodeId> {
        let leaf = self.add_node(parent, start as u32, OPEN)?;
        self.attach(parent, self.word[start], leaf)?;
        Ok(leaf)
    }

    /// Hangs an edge of the one letter at `start` below `parent`.
    pub(super) fn add_letter(&mut self, parent: NodeId, start: usize) -> Result<NodeId> {
        let node = self.add_node(parent, start as u32, start as u32 + 1)?;
        self.attach(parent, self.word[start], node)?;
        Ok(node)
    }

    /// Puts a new node `offset` letters along the edge into `lower`.
    #[inline]
    pub(super) fn split(&mut self, lower: NodeId, offset: usize) -> Result<NodeId> {
        let Node { start, parent, .. } = self.nodes[lower.index()];
        let cut = start + offset as u32;
        let middle = self.add_node(parent, start, cut)?;
        self.attach(parent, self.word[start as usize], middle)?;
        self.attach(middle, self.word[cut as usize], lower)?;
        let moved = &mut self.nodes[lower.index()];
        (moved.start, moved.parent) = (cut, middle);
        Ok(middle)
    }

    /// Removes the last node, which [`Self::split`] made and which has gained no child since.
    pub(super) fn undo_split(&mut self) -> Result<()> {
        let middle = NodeId(self.nodes.len() as u32 - 1);
        let Node { start, parent, .. } = self.nodes[middle.index()];
        let only_child = self.children(middle).next();
        let (symbol, lower) = only_child.ok_or(Error::Damaged("a node has lost its child"))?;
        self.spilled.remove(&(middle, symbol));
        self.spilled.remove(&(middle, LIST_END));
        self.nodes.pop();
        let moved = &mut self.nodes[lower.index()];
        (moved.start, moved.parent) = (start, parent);
        self.attach(parent, self.word[start as usize], lower)
    }

    #[inline]
    fn add_node(&mut self, parent: NodeId, start: u32, end: u32) -> Result<NodeId> {
        let id = NodeId(self.nodes.len() as u32);
        self.nodes.try_push(Node {
            start,
            end,
            parent,
            link: NO_LINK,
            children: [NO_CHILD; INLINE_SYMBOLS],
        })?;
        Ok(id)
    }

    #[inline]
    fn attach(&mut self, parent: NodeId, symbol: Symbol, child: NodeId) -> Result<()> {
        if let Some(slot) = self.nodes[parent.index()].children.get_mut(symbol as usize) {
            *slot = child;
        } else if let Some(entry) = self.spilled.get_mut(&(parent, symbol)) {
            entry.child = child;
        } else {
            self.spilled.try_reserve(2)?;
            let head = Spilled {
                child: NO_CHILD,
                next: symbol,
            };
            let old_head = self.spilled.insert((parent, LIST_END), head);
            let next = old_head.map_or(LIST_END, |entry| entry.next);
            self.spilled
                .insert((parent, symbol), Spilled { child, next });
        }
        Ok(())
    }
}
