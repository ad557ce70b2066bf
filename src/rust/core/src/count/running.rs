//! Counts for few states and no weights. Those of a node are then a difference of running counts,
//! which takes no loop and so no mispredicted branch.

use crate::ids::Rank;
use crate::{memory, Result};
use std::array::from_fn;

const BLOCK: usize = 16;
/// A word holds the marks of this many states, 16 bits each.
const LANES: usize = 4;
/// The lowest bit of each lane.
const EACH_LANE: u64 = 0x0001_0001_0001_0001;

/// For each of four states: its count before 16 ranks, and which of them it follows.
#[derive(Clone, Copy, Default)]
struct Block {
    before: [u32; LANES],
    marks: u64,
}

impl Block {
    /// The counts before the block's rank `offset`, which is at most 16.
    #[inline]
    fn counts_before(&self, offset: usize) -> [u32; LANES] {
        // The usual sum of bits by pairs, nibbles and bytes, stopped at the width of a lane.
        let mut bits = self.marks & (((1 << offset) - 1) * EACH_LANE);
        bits -= (bits >> 1) & (0x5555 * EACH_LANE);
        bits = (bits & (0x3333 * EACH_LANE)) + ((bits >> 2) & (0x3333 * EACH_LANE));
        bits = (bits + (bits >> 4)) & (0x0f0f * EACH_LANE);
        bits += bits >> 8;
        from_fn(|lane| self.before[lane] + u32::from((bits >> (BLOCK * lane)) as u8))
    }
}

/// Running counts of up to `STATES` states, a multiple of four.
pub struct RunningCounts<const STATES: usize>(Vec<Block>);

impl<const STATES: usize> RunningCounts<STATES> {
    const WORDS: usize = STATES / LANES;

    pub fn new(next: &[u16]) -> Result<Self> {
        let mut blocks = memory::with_capacity((next.len() / BLOCK + 2) * Self::WORDS)?;
        let mut before = [[0; LANES]; STATES];
        // A last, empty block answers for the rank after the end.
        for codes in next.chunks(BLOCK).chain([&[][..]]) {
            for (word, before) in before[..Self::WORDS].iter_mut().enumerate() {
                let marks = codes.iter().rev().fold(0, |marks: u64, &code| {
                    let state = usize::from(code);
                    let is_here = Self::WORDS == 1 || state / LANES == word;
                    marks << 1 | u64::from(is_here) << (state % LANES * BLOCK)
                });
                let block = Block {
                    before: *before,
                    marks,
                };
                *before = block.counts_before(BLOCK);
                blocks.push(block);
            }
        }
        Ok(RunningCounts(blocks))
    }

    /// How often each state follows the ranks from `start` to before `end`.
    #[inline(always)]
    pub fn between(&self, start: Rank, end: Rank) -> [u32; STATES] {
        let mut counts = [0; STATES];
        for (word, lanes) in counts.chunks_exact_mut(LANES).enumerate() {
            let before = |rank: Rank| {
                let block = &self.0[rank.index() / BLOCK * Self::WORDS + word];
                block.counts_before(rank.index() % BLOCK)
            };
            let (lower, upper) = (before(start), before(end));
            (0..LANES).for_each(|lane| lanes[lane] = upper[lane] - lower[lane]);
        }
        counts
    }
}

/// The way in which a tree is counted.
pub enum Counting {
    Four(RunningCounts<4>),
    Eight(RunningCounts<8>),
    /// By a [`super::counter::Counter`].
    Sparse,
}

impl Counting {
    pub fn new(next: &[u16], states: usize, weighted: bool) -> Result<Self> {
        Ok(match states {
            ..=4 if !weighted => Counting::Four(RunningCounts::new(next)?),
            ..=8 if !weighted => Counting::Eight(RunningCounts::new(next)?),
            _ => Counting::Sparse,
        })
    }
}
