//! Where each string of a tier is counted.
//!
//! The strings below a leaf are numbered as in a heap: the leaf is 0, and the child of `s` by the
//! code `c` is `s * states + c`. A string's *slot* is that number, after the slots of earlier leaves.

use crate::memory::{self, TryGrow};
use crate::{ensure, ensure_within, Result};

/// So that a slot, and a cell too, fits an `i32`.
const MOST_CELLS: usize = i32::MAX as usize;

/// An open leaf, with the complete subtree below it.
#[derive(Clone, Copy)]
pub(super) struct Leaf {
    pub first_slot: u32,
    pub depth: u32,
    pub levels: u32,
}

/// The subtrees that one round counts.
pub struct Tier {
    pub(super) states: usize,
    pub(super) leaves: Vec<Leaf>,
    pub(super) slots: usize,
}

impl Tier {
    /// The tier with `levels` below each leaf, whose strings are `depth` long.
    pub fn new(states: usize, depth: &[i32], levels: &[i32]) -> Result<Self> {
        let is_valid = states > 1
            && !depth.is_empty()
            && depth.len() == levels.len()
            && depth.iter().chain(levels).all(|&length| length >= 0);
        ensure(is_valid, "a tier is invalid")?;
        let mut leaves = memory::with_capacity(depth.len())?;
        let mut slots: usize = 0;
        for (&depth, &levels) in depth.iter().zip(levels) {
            leaves.try_push(Leaf {
                first_slot: slots as u32,
                depth: depth as u32,
                levels: levels as u32,
            })?;
            slots = slots.saturating_add(heap_size(states, levels as u32));
            ensure_within(slots.saturating_mul(states), MOST_CELLS, "counts")?;
        }
        Ok(Tier {
            states,
            leaves,
            slots,
        })
    }

    /// The length of its table: a cell for each slot and next state.
    pub fn cells(&self) -> usize {
        self.slots * self.states
    }

    /// The length of its longest string.
    pub(super) fn reach(&self) -> usize {
        let lengths = self.leaves.iter().map(|leaf| leaf.depth + leaf.levels);
        lengths.max().unwrap_or(0) as usize
    }
}

/// Some slots of a tier, in a form small enough to stay in the cache.
pub(super) struct OpenSlots(Vec<Block>);

/// Which of 32 slots are open, and how many are before them.
#[derive(Clone, Copy, Default)]
struct Block {
    marks: u32,
    earlier: u32,
}

impl OpenSlots {
    /// `slots` must increase, and be among the first `count`.
    pub fn new(slots: &[i32], count: usize) -> Result<Self> {
        let is_valid = slots.windows(2).all(|pair| pair[0] < pair[1])
            && slots.iter().all(|&slot| (slot as usize) < count);
        ensure(is_valid, "the open slots are invalid")?;
        let mut blocks = memory::filled(count.div_ceil(32), Block::default())?;
        for (rank, &slot) in slots.iter().enumerate().rev() {
            let block = &mut blocks[slot as usize / 32];
            block.marks |= 1 << (slot % 32);
            block.earlier = rank as u32;
        }
        Ok(OpenSlots(blocks))
    }

    #[inline]
    pub fn contains(&self, slot: u32) -> bool {
        self.0[slot as usize / 32].marks >> (slot % 32) & 1 == 1
    }

    /// The number of open slots before `slot`, which is one.
    #[inline]
    pub fn rank(&self, slot: u32) -> u32 {
        let Block { marks, earlier } = self.0[slot as usize / 32];
        earlier + (marks & ((1 << (slot % 32)) - 1)).count_ones()
    }
}

/// The number of strings of up to `levels` values. It saturates.
pub(super) fn heap_size(states: usize, levels: u32) -> usize {
    (0..levels.min(usize::BITS)).fold(1, |size: usize, _| {
        size.saturating_mul(states).saturating_add(1)
    })
}
