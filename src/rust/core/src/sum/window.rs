//! Some values of a segment, in a form that gives the number of any string among them at once.

use super::tier::Leaf;
use crate::{memory, Code, Result};
use std::ops::Range;

/// A position on its way down.
#[derive(Clone, Copy, Default)]
pub(super) struct Walker {
    /// In the window.
    pub offset: u32,
    /// Its slot in a tier, then its leaf in the next, and in the end its cell.
    pub place: u32,
}

/// All arithmetic wraps, which is exact for the short strings whose numbers are used.
pub(super) struct Window {
    states: u32,
    /// By offset: the number of the string from there to the end.
    numbers: Vec<u32>,
    /// A tier with more levels would have too many cells.
    powers: [u32; 32],
}

impl Window {
    /// A window for up to `length` values.
    pub fn new(states: usize, length: usize) -> Result<Self> {
        Ok(Window {
            states: states as u32,
            numbers: memory::zeros(length + 1)?,
            powers: std::array::from_fn(|levels| (states as u32).wrapping_pow(levels as u32)),
        })
    }

    pub fn read(&mut self, codes: &[Code]) {
        let mut number: u32 = 0;
        self.numbers[codes.len()] = 0;
        for (entry, code) in self.numbers.iter_mut().zip(codes).rev() {
            number = number
                .wrapping_mul(self.states)
                .wrapping_add(code.index() as u32 + 1);
            *entry = number;
        }
    }

    /// Puts a walker for each of `offsets` at its slot among the `levels` below the root. Every
    /// position takes this step in every round, so it is laid out for vector instructions.
    pub fn start(&self, levels: u32, offsets: Range<u32>, walkers: &mut [Walker]) {
        let whole = levels.clamp(offsets.start, offsets.end)..offsets.end;
        let (short, full) = walkers.split_at_mut(offsets.len() - whole.len());
        let root = Leaf {
            first_slot: 0,
            depth: 0,
            levels,
        };
        for (walker, offset) in short.iter_mut().zip(offsets) {
            let place = self.slot(root, offset);
            *walker = Walker { offset, place };
        }
        let power = self.powers[levels as usize % 32];
        let earlier = &self.numbers[whole.start.saturating_sub(levels) as usize..];
        let numbers = earlier.iter().zip(&self.numbers[whole.start as usize..]);
        for ((walker, offset), (earlier, later)) in full.iter_mut().zip(whole).zip(numbers) {
            let place = earlier.wrapping_sub(later.wrapping_mul(power));
            *walker = Walker { offset, place };
        }
    }

    /// The slot of the past of `offset`, which matches `leaf`. The window holds all of that past
    /// that the leaf's levels can reach.
    #[inline]
    pub fn slot(&self, leaf: Leaf, offset: u32) -> u32 {
        let end = offset.saturating_sub(leaf.depth) as usize;
        let length = end.min(leaf.levels as usize);
        let later = self.numbers[end].wrapping_mul(self.powers[length % 32]);
        leaf.first_slot + self.numbers[end - length].wrapping_sub(later)
    }
}
