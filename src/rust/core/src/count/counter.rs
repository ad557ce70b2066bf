//! Counting what follows each node, from the leaves up.
//!
//! Counts are sparse. Over a whole tree they number at most three for each value of the series,
//! whatever the number of states.

use super::nodes::Node;
use super::Observations;
use crate::memory::{self, TryGrow};
use crate::{Monitor, Result};
use std::ops::Range;

/// How often a state, given by its index, follows a node.
#[derive(Clone, Copy)]
pub struct Cell {
    pub state: u16,
    pub count: f64,
}

/// A node that is counted and waits for its parent.
#[derive(Clone, Copy)]
pub struct Counted {
    pub index: usize,
    pub node: Node,
    pub total: f64,
    first_cell: usize,
}

/// Takes nodes in reverse preorder: [`Self::open`] a node, read its counts, then [`Self::close`].
pub struct Counter<'a> {
    observations: &'a Observations,
    waiting: Vec<Counted>,
    /// The cells of the waiting nodes, each node's in state order.
    cells: Vec<Cell>,
    /// Where the open node's children begin in `waiting`.
    first_child: usize,
    open_counts: Vec<f64>,
    open_states: Vec<u16>,
    open_total: f64,
}

impl<'a> Counter<'a> {
    pub fn new(observations: &'a Observations, states: usize) -> Result<Self> {
        Ok(Counter {
            observations,
            waiting: Vec::new(),
            cells: Vec::new(),
            first_child: 0,
            open_counts: memory::zeros(states)?,
            open_states: memory::with_capacity(states)?,
            open_total: 0.0,
        })
    }

    /// Counts `node`: its waiting children, and the ranks that they do not cover.
    #[inline]
    pub fn open(&mut self, node: Node, monitor: &mut Monitor) -> Result<()> {
        let mut rank = node.start.index();
        let mut cells_end = self.cells.len();
        self.first_child = self.waiting.len();
        while let Some(&child) = self.waiting[..self.first_child].last() {
            if child.node.start >= node.end {
                break;
            }
            self.add_ranks(rank..child.node.start.index(), monitor)?;
            for index in child.first_cell..cells_end {
                self.add(self.cells[index]);
            }
            (rank, cells_end) = (child.node.end.index(), child.first_cell);
            self.first_child -= 1;
        }
        self.add_ranks(rank..node.end.index(), monitor)
    }

    /// How often `state` follows the open node.
    #[inline]
    pub fn count(&self, state: u16) -> f64 {
        self.open_counts[usize::from(state)]
    }

    /// The weight of the open node.
    #[inline]
    pub fn total(&self) -> f64 {
        self.open_total
    }

    /// The children of the open node, in state order, with their cells.
    #[inline]
    pub fn children(&self) -> impl Iterator<Item = (&Counted, &[Cell])> {
        let mut end = self.cells.len();
        self.waiting[self.first_child..]
            .iter()
            .rev()
            .map(move |child| {
                let cells = child.first_cell..std::mem::replace(&mut end, child.first_cell);
                (child, &self.cells[cells])
            })
    }

    /// Puts the open node in the place of its children, and returns its cells.
    #[inline]
    pub fn close(&mut self, index: usize, node: Node) -> Result<&[Cell]> {
        let children = self.waiting.get(self.first_child);
        let first_cell = children.map_or(self.cells.len(), |child| child.first_cell);
        self.cells.truncate(first_cell);
        self.waiting.truncate(self.first_child);
        self.waiting.try_push(Counted {
            index,
            node,
            total: std::mem::take(&mut self.open_total),
            first_cell,
        })?;
        self.open_states.sort_unstable();
        self.cells
            .try_extend(self.open_states.drain(..).map(|state| Cell {
                state,
                count: std::mem::take(&mut self.open_counts[usize::from(state)]),
            }))?;
        Ok(&self.cells[first_cell..])
    }

    /// Takes over the waiting nodes of a counter of earlier ranks.
    pub fn adopt(&mut self, earlier: Counter) -> Result<()> {
        let offset = self.cells.len();
        self.cells.try_extend(earlier.cells)?;
        self.waiting
            .try_extend(earlier.waiting.iter().map(|&counted| Counted {
                first_cell: counted.first_cell + offset,
                ..counted
            }))
    }

    #[inline]
    fn add_ranks(&mut self, ranks: Range<usize>, monitor: &mut Monitor) -> Result<()> {
        for rank in ranks.clone() {
            self.add(Cell {
                state: self.observations.next[rank],
                count: self.observations.weight(rank),
            });
        }
        monitor.spend(ranks.len() + 1)
    }

    #[inline]
    fn add(&mut self, Cell { state, count }: Cell) {
        let slot = &mut self.open_counts[usize::from(state)];
        if *slot == 0.0 {
            self.open_states.push(state);
        }
        *slot += count;
        self.open_total += count;
    }
}
