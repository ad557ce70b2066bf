//! Some values of a segment, in a form that gives the number of any string among them at once.

use super::tier::Leaf;
use crate::{memory, Code, Result};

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
