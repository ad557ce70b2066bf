//! A table from the last few values of a past to the node that they lead to. One read replaces the
//! top of the walk, and most often all of it.

use super::Model;
use crate::{memory, Code, Result};

/// A larger table would not stay in the cache.
const MOST_BITS: usize = 16;
/// Marks a node from which the walk must go on.
const UNFINISHED: u32 = 1 << 31;

pub struct Shortcut {
    /// The bits of one value, and the number of values in a key. The most recent one is on top.
    width: usize,
    length: usize,
    nodes: Vec<u32>,
}

impl Shortcut {
    /// A table that is cheap next to `lookups` walks.
    pub fn new(model: &Model, lookups: usize) -> Result<Self> {
        let width = model.states().next_power_of_two().ilog2() as usize;
        let length = ((lookups.max(1).ilog2() as usize).min(MOST_BITS) / width).max(1);
        let mut nodes: Vec<u32> = memory::zeros(1 << (width * length))?;
        // In preorder, each node overwrites its part of its parent's keys.
        let mut node = 1;
        while node < model.node_count() {
            let (word, parent) = (model.word(node), model.parent(node));
            let depth = model.depth(parent) + 1;
            let spare_bits = width * (length - depth);
            let prefix = word[word.len() - depth..].iter().rev();
            let first = prefix.fold(0, |key, &code| key << width | code.index()) << spare_bits;
            let (entry, next_node) = match model.last(node) + 1 {
                end if end == node + 1 => (node as u32, end),
                end if word.len() > depth => (parent as u32 | UNFINISHED, end),
                end if depth == length => (node as u32 | UNFINISHED, end),
                _ => (node as u32, node + 1),
            };
            nodes[first..first + (1 << spare_bits)].fill(entry);
            node = next_node;
        }
        Ok(Shortcut {
            width,
            length,
            nodes,
        })
    }

    /// The key of a past.
    pub fn key(&self, past: &[Code]) -> usize {
        let recent = &past[past.len().saturating_sub(self.length)..];
        recent
            .iter()
            .fold(0, |key, &code| self.key_after(key, code))
    }

    /// The key of a past once `code` has followed it.
    #[inline]
    pub fn key_after(&self, key: usize, code: Code) -> usize {
        key >> self.width | code.index() << (self.width * (self.length - 1))
    }

    /// A node that matches a past of `past_length` values, and whether it is the deepest.
    #[inline]
    pub fn find(&self, key: usize, past_length: usize) -> (usize, bool) {
        let entry = if past_length < self.length {
            UNFINISHED
        } else {
            self.nodes[key]
        };
        ((entry & !UNFINISHED) as usize, entry & UNFINISHED == 0)
    }
}
