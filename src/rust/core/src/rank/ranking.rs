//! What an engine produces: the positions, ranked by their past.

use crate::memory::TryGrow;
use crate::slices::take_front;
use crate::{memory, Result};

/// Columns with a row per rank. A past that ends comes before any that goes on.
///
/// A row may stand for many positions with the same past and next state. It then has the earliest
/// of them, and their total weight.
#[derive(Default)]
pub struct Ranking {
    /// The position.
    pub position: Vec<u32>,
    /// The index of the state at that position, which is what follows its past.
    pub next: Vec<u16>,
    /// How many values its past shares with that of the rank before, up to `max_depth`. It may
    /// fall short where the limits make the difference irrelevant.
    pub shared: Vec<u32>,
    /// Empty when each row has the weight of its segment.
    pub weight: Vec<f64>,
    /// Empty when each past goes back to the start of its segment.
    pub length: Vec<u32>,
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
            ..Ranking::default()
        })
    }

    /// Changes the number of rows, whose contents are of no more use.
    pub fn resize(&mut self, length: usize) -> Result<()> {
        fn resize<T: Clone + Default>(column: &mut Vec<T>, length: usize) -> Result<()> {
            column.truncate(length);
            memory::room(column, length).map(drop)
        }
        resize(&mut self.position, length)?;
        resize(&mut self.next, length)?;
        resize(&mut self.shared, length)
    }

    /// Adds a row that stands for many positions.
    #[inline]
    pub fn push(&mut self, position: u32, next: usize, shared: usize, weight: f64) -> Result<()> {
        self.position.try_push(position)?;
        self.next.try_push(next as u16)?;
        self.shared.try_push(shared as u32)?;
        self.weight.try_push(weight)
    }

    /// Adds the rows of a ranking of later pasts.
    pub fn append(&mut self, later: Ranking) -> Result<()> {
        self.position.try_extend(later.position)?;
        self.next.try_extend(later.next)?;
        self.shared.try_extend(later.shared)?;
        self.weight.try_extend(later.weight)?;
        self.length.try_extend(later.length)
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
    pub fn take_back(&mut self, length: usize) -> Rows<'a> {
        let front = self.take_front(self.position.len() - length);
        std::mem::replace(self, front)
    }

    pub fn take_front(&mut self, length: usize) -> Rows<'a> {
        Rows {
            position: take_front(&mut self.position, length),
            next: take_front(&mut self.next, length),
            shared: take_front(&mut self.shared, length),
        }
    }
}
