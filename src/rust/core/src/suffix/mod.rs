//! Suffix trees and tries of a word read forwards.

mod arena;
mod common;
mod descent;
mod explicit;
mod index;
mod listing;
mod mccreight;
mod scout;
mod search;
mod trie;
mod ukkonen;

pub use arena::{Arena, NodeId, Symbol};
pub use common::mark_at;
pub use descent::{Point, Stop};
pub use index::{Index, Kind};

use std::ops::Range;

/// The suffix tree of a word. It is implicit, unless [`Self::make_explicit`] came last.
pub struct SuffixTree {
    arena: Arena,
    scouts: scout::Scouts,
    /// In the implicit tree, the longest suffix that also occurs earlier. Every longer one ends at
    /// a leaf.
    active: Point,
    /// The nodes that are there only to make the tree explicit. They are the last ones.
    explicit_nodes: Option<usize>,
    leaves: usize,
    /// The number of distinct factors, the empty one included.
    factors: u64,
    longest_repeat: Range<usize>,
}

impl SuffixTree {
    /// The tree of the empty word, with room for `length` letters.
    pub fn with_capacity(length: usize) -> crate::Result<Self> {
        Ok(SuffixTree {
            arena: Arena::with_capacity(length)?,
            scouts: scout::Scouts::default(),
            active: Point::at(NodeId::ROOT),
            explicit_nodes: None,
            leaves: 0,
            factors: 1,
            longest_repeat: 0..0,
        })
    }

    /// The nodes and the word.
    pub fn arena(&self) -> &Arena {
        &self.arena
    }

    /// The number of distinct factors, the empty one included.
    pub fn factor_count(&self) -> u64 {
        self.factors
    }

    /// Where the longest factor that occurs twice does so for the second time; the first of equals.
    pub fn longest_repeat(&self) -> Range<usize> {
        self.longest_repeat.clone()
    }

    #[inline]
    fn note_repeat(&mut self, repeat: Range<usize>) {
        if repeat.len() > self.longest_repeat.len() {
            self.longest_repeat = repeat;
        }
    }
}
