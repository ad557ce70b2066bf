//! The start of each segment, which some likelihoods leave out.

use crate::memory::TryGrow;
use crate::slices::sort_by_key;
use crate::{Code, Monitor, NodeId, Result};

const RECENT: usize = 512;

/// The weight of the values that come `offset` steps into a segment, are `state`, and have `node`
/// as their deepest kept node.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct HeadEntry {
    /// The node.
    pub node: NodeId,
    /// From 0.
    pub offset: i32,
    /// The value.
    pub state: Code,
    /// The sum of the weights.
    pub weight: f64,
}

impl HeadEntry {
    fn key(&self) -> (NodeId, i32, Code) {
        (self.node, self.offset, self.state)
    }
}

/// Adds up like entries.
pub struct Head {
    entries: Vec<HeadEntry>,
    /// By hash: where a like entry may be. With many short series it nearly always is.
    recent: [usize; RECENT],
}

impl Head {
    pub fn new() -> Self {
        Head {
            entries: Vec::new(),
            recent: [0; RECENT],
        }
    }

    #[inline]
    pub fn add(&mut self, entry: HeadEntry) -> Result<()> {
        let slot = &mut self.recent[(entry.offset as usize * 31 + entry.state.index()) % RECENT];
        match self.entries.get_mut(*slot) {
            Some(like) if like.key() == entry.key() => like.weight += entry.weight,
            _ => {
                *slot = self.entries.len();
                self.entries.try_push(entry)?;
            }
        }
        Ok(())
    }

    /// The distinct entries, in the order of node, offset and state.
    pub fn finish(mut self, monitor: &mut Monitor) -> Result<Vec<HeadEntry>> {
        sort_by_key(&mut self.entries, HeadEntry::key, monitor)?;
        self.entries.dedup_by(|later, first| {
            let is_like = later.key() == first.key();
            if is_like {
                first.weight += later.weight;
            }
            is_like
        });
        Ok(self.entries)
    }
}

/// Joins two lists of entries that are in order, and have no node in common.
pub fn merge(few: Vec<HeadEntry>, many: impl Iterator<Item = HeadEntry>) -> Result<Vec<HeadEntry>> {
    let (mut few, mut merged) = (few.into_iter().peekable(), Vec::new());
    for entry in many {
        while let Some(earlier) = few.next_if(|other| other.node < entry.node) {
            merged.try_push(earlier)?;
        }
        merged.try_push(entry)?;
    }
    merged.try_extend(few)?;
    Ok(merged)
}
