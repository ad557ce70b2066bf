//! The counts of a node: tallied once for the large ones, and on demand for the others.

use super::rule::{at_most_one, Counts};
use super::shape::{Node, Shape, SMALL};
use crate::memory::{self, TryGrow};
use crate::{Monitor, Result};
use std::mem::{size_of_val, take};
use std::ops::Range;

/// How much each row counts.
#[derive(Clone, Copy)]
pub struct Weights<'a> {
    /// Empty if all are 1.
    by_row: &'a [f64],
    /// By row: its fold. It is empty if none is held out.
    folds: &'a [u8],
    held_out: u8,
}

impl<'a> Weights<'a> {
    pub fn all(by_row: &'a [f64]) -> Self {
        Weights::without(by_row, &[], 0)
    }

    /// The rows of the fold `held_out` count for nothing.
    pub fn without(by_row: &'a [f64], folds: &'a [u8], held_out: u8) -> Self {
        Weights {
            by_row,
            folds,
            held_out,
        }
    }

    #[inline]
    pub fn of(self, row: usize) -> f64 {
        let is_counted = self.folds.get(row) != Some(&self.held_out);
        self.by_row.get(row).unwrap_or(&1.0) * f64::from(u8::from(is_counted))
    }
}

/// A state that follows a node.
#[derive(Clone, Copy, Default)]
pub struct Cell {
    pub count: f64,
    pub variety: f64,
}

impl Cell {
    #[inline]
    pub fn counts(self) -> Counts {
        Counts::of_state(self.count, self.variety)
    }
}

/// The weight of one state in the child where it was last seen.
#[derive(Clone, Copy, Default)]
pub struct InChild {
    child: usize,
    weight: f64,
}

impl InChild {
    /// Counts an occurrence, and returns the variety that the parent gains. Children come in turn.
    #[inline]
    pub fn add(&mut self, child: usize, weight: f64) -> f64 {
        let before = if self.child == child {
            self.weight
        } else {
            0.0
        };
        (self.child, self.weight) = (child, before + weight);
        at_most_one(self.weight) - at_most_one(before)
    }
}

/// The cells of one node. They are in state order if there are more than a small node can have.
#[derive(Clone, Copy)]
pub struct Cells<'a> {
    pub total: Counts,
    states: &'a [u16],
    cells: &'a [Cell],
}

impl<'a> Cells<'a> {
    #[inline]
    pub fn of(self, state: u16) -> Counts {
        let found = match self.states.len() > SMALL {
            true => self.states.binary_search(&state).ok(),
            false => self.states.iter().position(|&other| other == state),
        };
        found.map_or_else(Counts::default, |index| self.cells[index].counts())
    }

    /// The index of each state, and its counts.
    #[inline]
    pub fn iter(self) -> impl ExactSizeIterator<Item = (usize, Counts)> + 'a {
        let pairs = self.states.iter().zip(self.cells);
        pairs.map(|(&state, cell)| (state.into(), cell.counts()))
    }
}

/// The cells of the large nodes.
#[derive(Default)]
pub struct Tallies {
    /// By node: the sum of its cells, and where they are.
    nodes: Vec<(Counts, Range<u32>)>,
    states: Vec<u16>,
    cells: Vec<Cell>,
}

impl Tallies {
    /// Each row is read once, since a node adds up the cells of its large children.
    pub fn new(shape: &Shape, weights: Weights, monitor: &mut Monitor) -> Result<Self> {
        let mut tallies = Tallies {
            nodes: memory::filled(shape.large.len(), (Counts::default(), 0..0))?,
            ..Tallies::default()
        };
        let mut sums = Sums::new(shape.states)?;
        let mut in_child = memory::filled(shape.states, InChild::default())?;
        let mut child = 0;
        for (index, large) in shape.large.iter().enumerate().rev() {
            let mut unread = large.node.rows().len();
            for row in large.node.rows().start..shape.first_extended(large.node) {
                sums.add(shape.rows[row].state, weights.of(row), weights.of(row));
            }
            for (rows, listed) in shape.branches_of(large) {
                if let Some(listed) = listed {
                    unread -= rows.len();
                    for (state, counts) in tallies.cells_of(listed).iter() {
                        sums.add(state as u16, counts.count, counts.presence);
                    }
                } else {
                    child += 1;
                    for row in rows {
                        let (state, weight) = (shape.rows[row].state, weights.of(row));
                        sums.add(
                            state,
                            weight,
                            in_child[usize::from(state)].add(child, weight),
                        );
                    }
                }
            }
            tallies.keep(index, &mut sums)?;
            monitor.advance(unread)?;
        }
        Ok(tallies)
    }

    /// Moves the `sums` into the node at `index`.
    fn keep(&mut self, index: usize, sums: &mut Sums) -> Result<()> {
        let (start, mut total) = (self.cells.len() as u32, Counts::default());
        let seen = &mut sums.seen[..take(&mut sums.seen_count)];
        if seen.len() > SMALL {
            seen.sort_unstable();
        }
        self.states.try_extend(seen.iter().copied())?;
        self.cells.try_extend(seen.iter().map(|&state| {
            let cell = take(&mut sums.cells[usize::from(state)]);
            total.add(cell.counts());
            cell
        }))?;
        self.nodes[index] = (total, start..self.cells.len() as u32);
        Ok(())
    }

    #[inline]
    fn cells_of(&self, listed: usize) -> Cells<'_> {
        let (total, Range { start, end }) = self.nodes[listed];
        Cells {
            total,
            states: &self.states[start as usize..end as usize],
            cells: &self.cells[start as usize..end as usize],
        }
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.nodes[..]) + size_of_val(&self.states[..]) + size_of_val(&self.cells[..])
    }

    /// Joins the tallies to what they were made from.
    pub fn of<'a>(&'a self, shape: &'a Shape, weights: Weights<'a>) -> Counted<'a> {
        Counted {
            shape,
            weights,
            tallies: self,
        }
    }
}

/// A cell for every state, and a list of those that are not empty.
struct Sums {
    cells: Vec<Cell>,
    seen: Vec<u16>,
    seen_count: usize,
}

impl Sums {
    fn new(states: usize) -> Result<Self> {
        Ok(Sums {
            cells: memory::filled(states, Cell::default())?,
            seen: memory::zeros(states + 1)?,
            seen_count: 0,
        })
    }

    #[inline]
    fn add(&mut self, state: u16, count: f64, variety: f64) {
        let cell = &mut self.cells[usize::from(state)];
        // A state that is not new is written too, and then overwritten: cheaper than a branch.
        self.seen[self.seen_count] = state;
        self.seen_count += usize::from((cell.count == 0.0) & (count > 0.0));
        cell.count += count;
        cell.variety += variety;
    }
}

/// Room for the cells of a small node.
#[derive(Default)]
pub struct Scratch {
    states: [u16; SMALL],
    cells: [Cell; SMALL],
    in_child: [InChild; SMALL],
}

/// A shape with counts.
#[derive(Clone, Copy)]
pub struct Counted<'a> {
    pub shape: &'a Shape,
    weights: Weights<'a>,
    tallies: &'a Tallies,
}

impl<'a> Counted<'a> {
    pub fn root(&self) -> Cells<'a> {
        self.tallies.cells_of(0)
    }

    #[inline]
    pub fn cells<'b>(&self, node: Node, scratch: &'b mut Scratch) -> Cells<'b>
    where
        'a: 'b,
    {
        match node.listed() {
            Some(listed) => self.tallies.cells_of(listed),
            None => self.tally(node, scratch),
        }
    }

    fn tally<'b>(&self, node: Node, scratch: &'b mut Scratch) -> Cells<'b> {
        let (mut used, mut child) = (0, 0);
        for (index, row) in node.rows().zip(&self.shape.rows[node.rows()]) {
            child += usize::from(usize::from(row.shared) == node.depth());
            let known = scratch.states[..used]
                .iter()
                .position(|&state| state == row.state);
            let slot = known.unwrap_or_else(|| {
                scratch.states[used] = row.state;
                (scratch.cells[used], scratch.in_child[used]) = Default::default();
                used += 1;
                used - 1
            });
            let weight = self.weights.of(index);
            scratch.cells[slot].count += weight;
            scratch.cells[slot].variety += match usize::from(row.length) == node.depth() {
                true => weight,
                false => scratch.in_child[slot].add(child, weight),
            };
        }
        let (states, cells) = (&scratch.states[..used], &scratch.cells[..used]);
        let mut total = Counts::default();
        cells.iter().for_each(|cell| total.add(cell.counts()));
        Cells {
            total,
            states,
            cells,
        }
    }
}
