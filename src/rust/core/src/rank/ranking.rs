//! What an engine produces: the positions, ranked by their past.

use crate::slices::take_front;
use crate::{memory, Result};

/// Three columns with a row per rank. A past that ends comes before any that goes on.
pub struct Ranking {
    /// The position.
    pub position: Vec<u32>,
    /// The index of the state at that position, which is what follows its past.
    pub next: Vec<u16>,
    /// How many values its past shares with that of the rank before, up to `max_depth`. It may
    /// fall short where the limits make the difference irrelevant.
    pub shared: Vec<u32>,
}

/// Consecutive rows of a [`Ranking`].
pub struct Rows<'a> {
    pub position: &'a mut [u32],
    pub next: &'a mut [u16],
    pub shared: &'a mut [u32],
}

impl Ranking {
    pub fn zeros(length: usize) -> Result<Self> {
        Ok(Ranking {
            position: memory::zeros(length)?,
            next: memory::zeros(length)?,
            shared: memory::zeros(length)?,
        })
    }

    pub fn rows(&mut self) -> Rows<'_> {
        Rows {
            position: &mut self.position,
            next: &mut self.next,
            shared: &mut self.shared,
        }
    }
}

impl<'a> Rows<'a> {
    pub fn take_front(&mut self, length: usize) -> Rows<'a> {
        Rows {
            position: take_front(&mut self.position, length),
            next: take_front(&mut self.next, length),
            shared: take_front(&mut self.shared, length),
        }
    }
}
