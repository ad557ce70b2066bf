//! Sparse counts. Over a whole tree they number at most three for each value of the series,
//! whatever the number of states.

use crate::memory::{self, TryGrow};
use crate::Result;

/// How often a state, given by its index, follows a node.
#[derive(Clone, Copy, Default)]
pub struct Cell {
    pub state: u16,
    pub count: f64,
}

/// The positive counts of a node, in state order, and their sum.
#[derive(Clone, Copy)]
pub struct Counts<'a> {
    pub cells: &'a [Cell],
    pub total: f64,
}

impl Counts<'_> {
    #[inline]
    pub fn of(self, state: u16) -> f64 {
        match self.cells.get(usize::from(state)) {
            Some(cell) if cell.state == state => cell.count,
            _ => {
                let found = self.cells.binary_search_by_key(&state, |cell| cell.state);
                found.map_or(0.0, |index| self.cells[index].count)
            }
        }
    }
}

/// The counts of several nodes.
#[derive(Default)]
pub struct CountList {
    /// What lies after the last node's cells is spare room.
    pub cells: Vec<Cell>,
    /// By node: the number of cells up to its last one.
    pub end: Vec<usize>,
    pub total: Vec<f64>,
}

impl CountList {
    #[inline]
    pub fn get(&self, node: usize) -> Counts<'_> {
        let start = node.checked_sub(1).map_or(0, |before| self.end[before]);
        Counts {
            cells: &self.cells[start..self.end[node]],
            total: self.total[node],
        }
    }

    pub fn cell_count(&self) -> usize {
        self.end.last().copied().unwrap_or(0)
    }

    pub fn clear(&mut self) {
        self.end.clear();
        self.total.clear();
    }

    #[inline]
    pub fn push(&mut self, counts: Counts) -> Result<()> {
        self.push_cells(counts.cells.iter().copied(), counts.total)
    }

    #[inline]
    fn push_cells(&mut self, cells: impl Iterator<Item = Cell>, total: f64) -> Result<()> {
        self.cells.truncate(self.cell_count());
        self.cells.try_extend(cells)?;
        self.end.try_push(self.cells.len())?;
        self.total.try_push(total)
    }

    /// The counts of the nodes `which`, in that order.
    pub fn select(&self, which: impl IntoIterator<Item = usize>) -> Result<Self> {
        let mut list = CountList::default();
        which
            .into_iter()
            .try_for_each(|node| list.push(self.get(node)))?;
        Ok(list)
    }
}

/// Adds up the positive counts of one node after another.
#[derive(Default)]
pub struct Adder {
    /// By state.
    counts: Vec<f64>,
    /// The first `seen` are the states whose count is positive.
    states: Vec<u16>,
    seen: usize,
}

impl Adder {
    pub fn make_room(&mut self, states: usize) -> Result<()> {
        memory::room(&mut self.counts, states)?;
        memory::room(&mut self.states, states + 1).map(drop)
    }

    #[inline(always)]
    pub fn add(&mut self, cells: impl Iterator<Item = Cell>) {
        let (counts, states, mut seen) = (&mut self.counts[..], &mut self.states[..], self.seen);
        for Cell { state, count } in cells {
            let slot = &mut counts[usize::from(state)];
            // A state seen before is written too, and then overwritten: cheaper than a branch.
            states[seen] = state;
            seen += usize::from(slot.to_bits() == 0);
            *slot += count;
        }
        self.seen = seen;
    }

    #[inline]
    pub fn add_all(&mut self, counts: Counts) {
        self.add(counts.cells.iter().copied());
    }

    /// Appends the sum to `list`, and starts again from nothing.
    #[inline]
    pub fn finish(&mut self, list: &mut CountList) -> Result<()> {
        let seen = std::mem::take(&mut self.seen);
        if self.counts.len() <= 6 * seen {
            // With a good part of the states, listing them anew is faster than sorting.
            let mut listed = 0;
            for (state, count) in (0..u16::MAX).zip(&self.counts) {
                self.states[listed] = state;
                listed += usize::from(count.to_bits() != 0);
            }
        } else {
            self.states[..seen].sort_unstable();
        }
        let states = &self.states[..seen];
        let total = states
            .iter()
            .map(|&state| self.counts[usize::from(state)])
            .sum();
        let cells = states.iter().map(|&state| Cell {
            state,
            count: std::mem::take(&mut self.counts[usize::from(state)]),
        });
        list.push_cells(cells, total)
    }
}
