//! How often each series meets each cell.

use super::cells::find_cell;
use crate::memory::{self, TryGrow};
use crate::model::{Matcher, Model, Table};
use crate::{ensure, Monitor, NodeId, Result, Series};
use std::ops::Range;

/// The values of one series that are the cell's state, and have its node as their deepest.
#[derive(Clone, Copy)]
pub struct Entry {
    pub cell: u32,
    pub count: u32,
}

/// A sparse matrix with a row for each series. It has at most an entry for each value.
pub struct Tally {
    entries: Vec<Entry>,
    /// Where each row starts, and where the last one ends.
    bounds: Vec<usize>,
}

impl Tally {
    pub fn new(
        table: Table,
        series: &Series,
        owners: &[usize],
        count: usize,
        monitor: &mut Monitor,
    ) -> Result<Self> {
        let model = Model::new(table)?;
        let mut nodes = memory::filled(series.codes().len(), NodeId::MISSING)?;
        Matcher::new(&model, series.observed())?.match_positions(series, &mut nodes, monitor)?;

        monitor.begin("Counting each series", series.observed());
        let (mut entries, mut bounds) = (Vec::new(), vec![0]);
        let mut counts: Vec<u32> = memory::zeros(table.cell_state.len())?;
        let mut segments = series.segments().iter().zip(owners).peekable();
        for row in 0..count {
            while let Some((segment, _)) = segments.next_if(|(_, &owner)| owner == row) {
                for position in segment.span.clone() {
                    let cell =
                        find_cell(&table, nodes[position].index(), series.codes()[position])?;
                    if counts[cell] == 0 {
                        let cell = cell as u32;
                        entries.try_push(Entry { cell, count: 0 })?;
                    }
                    counts[cell] += 1;
                    monitor.advance(1)?;
                }
            }
            for entry in &mut entries[bounds[row]..] {
                entry.count = std::mem::take(&mut counts[entry.cell as usize]);
            }
            bounds.try_push(entries.len())?;
        }
        let all_placed = segments.next().is_none() && owners.len() == series.segments().len();
        ensure(all_placed, "a segment is out of place")?;
        Ok(Tally { entries, bounds })
    }

    /// The number of series.
    pub fn len(&self) -> usize {
        self.bounds.len() - 1
    }

    /// The number of entries.
    pub fn size(&self) -> usize {
        self.entries.len()
    }

    pub fn rows(&self, rows: Range<usize>) -> impl Iterator<Item = &[Entry]> {
        self.bounds[rows.start..=rows.end]
            .windows(2)
            .map(|row| &self.entries[row[0]..row[1]])
    }
}
