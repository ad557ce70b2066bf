//! Fetching nodes into the cache before the builder needs them.
//!
//! Building a large tree is a chain of cache misses, each waiting for the one before. Scouts follow
//! the coming suffixes side by side and without branches, so their misses overlap. They change
//! nothing in the tree.

use super::arena::INLINE_SYMBOLS;
use super::{Arena, NodeId, Symbol};
use crate::{memory, Result};
use std::array::from_fn;
use std::hint::black_box;

/// The suffixes followed at once.
pub const BATCH: usize = 128;
const MOST_STEPS: usize = 20;
/// A tree this small is in the cache already.
const FEWEST_NODES: usize = 1 << 16;
/// Scouts start from a table by this many first letters, which spares them the top of the tree.
const PREFIX: u32 = 8;
const PREFIXES: usize = INLINE_SYMBOLS.pow(PREFIX);

/// On the edge into `node`, with the letters before index `read` behind it.
#[derive(Clone, Copy)]
struct Scout {
    node: NodeId,
    read: u32,
}

const AT_ROOT: Scout = Scout {
    node: NodeId::ROOT,
    read: 0,
};

#[derive(Default)]
pub struct Scouts {
    /// By prefix: a place on its way. Later splits make it stale, which costs only speed.
    starts: Vec<Scout>,
}

impl Scouts {
    /// Follows the first [`BATCH`] suffixes of `ahead`.
    pub fn send(&mut self, arena: &Arena, ahead: &[Symbol]) -> Result<()> {
        let is_worthwhile = arena.node_count() >= FEWEST_NODES && arena.is_mostly_inline();
        if !is_worthwhile || ahead.len() < BATCH + PREFIX as usize {
            return Ok(());
        }
        if self.starts.is_empty() {
            self.starts = memory::filled(PREFIXES, AT_ROOT)?;
        }
        let roll = |key: usize, &next: &Symbol| {
            (key * INLINE_SYMBOLS + next as usize % INLINE_SYMBOLS) % PREFIXES
        };
        let mut key = ahead[..PREFIX as usize - 1].iter().fold(0, roll);
        let keys: [usize; BATCH] = from_fn(|at| {
            key = roll(key, &ahead[at + PREFIX as usize - 1]);
            key
        });
        let mut scouts: [Scout; BATCH] = from_fn(|at| self.starts[keys[at]]);
        touch(arena, &scouts);
        for ((at, scout), key) in (0..).zip(&mut scouts).zip(keys) {
            scout.read += at;
            *scout = step(arena, *scout, ahead);
            if scout.read - at < PREFIX && scout.node != NodeId::ROOT {
                self.starts[key] = Scout {
                    read: scout.read - at,
                    ..*scout
                };
            }
        }

        let mut going = BATCH;
        for _ in 0..MOST_STEPS {
            touch(arena, &scouts[..going]);
            for index in 0..std::mem::take(&mut going) {
                let next = step(arena, scouts[index], ahead);
                scouts[going] = next;
                going += usize::from(next.node != NodeId::ROOT);
            }
        }
        Ok(())
    }
}

/// Reads the scouts' nodes, then their labels. The shorter a loop, the more of its misses the
/// processor keeps in flight.
#[inline(always)]
fn touch(arena: &Arena, scouts: &[Scout]) {
    let label_starts = || scouts.iter().map(|scout| arena.edge(scout.node).start);
    black_box(label_starts().fold(0, |seen, start| seen ^ start));
    black_box(label_starts().fold(0, |seen, start| seen ^ arena.word()[start]));
}

/// Goes down one edge without comparing its label. A scout with nowhere to go ends at the root.
#[inline(always)]
fn step(arena: &Arena, Scout { node, read }: Scout, ahead: &[Symbol]) -> Scout {
    let read = (read as usize + arena.edge(node).len()).min(ahead.len() - 1);
    let child = arena.child(node, ahead[read] % INLINE_SYMBOLS as Symbol);
    Scout {
        node: child.unwrap_or(NodeId::ROOT),
        read: read as u32,
    }
}
