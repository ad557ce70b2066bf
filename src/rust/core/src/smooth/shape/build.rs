//! Reading a shape off an order, which also checks that order.

use super::{Branch, Large, Node, Row, Shape, SMALL};
use crate::memory::{self, TryGrow};
use crate::{ensure, ensure_within, Monitor, Result, Series, MAX_STATES};
use std::ops::Range;

/// Rows read in one task.
const CHUNK: usize = 1 << 12;
const MISFIT: &str = "its order does not fit its series";

impl Shape {
    pub fn new(
        series: &Series,
        position: &[u32],
        shared: &[u8],
        max_depth: u8,
        monitor: &mut Monitor,
    ) -> Result<Self> {
        ensure_within(series.states(), MAX_STATES, "states")?;
        check_positions(series, position)?;
        ensure(shared.len() == position.len(), MISFIT)?;
        let mut shape = Shape {
            states: series.states(),
            max_depth,
            text: memory::collect(series.codes().iter().map(|code| code.index() as u16))?,
            rows: Vec::new(),
            large: Vec::new(),
            branches: Vec::new(),
            values: Vec::new(),
        };
        shape.rows = shape.read_rows(series, position, shared, monitor)?;
        shape.list_large_nodes(shared, monitor)?;
        Ok(shape)
    }

    fn read_rows(
        &self,
        series: &Series,
        position: &[u32],
        shared: &[u8],
        monitor: &mut Monitor,
    ) -> Result<Vec<Row>> {
        let read = |index: usize| {
            let (at, shared) = (position[index] as usize, shared[index]);
            Row {
                position: position[index],
                state: self.text[at],
                older: self.text[at.saturating_sub(usize::from(shared) + 1)],
                shared,
                length: series.past_length(at).min(self.max_depth.into()) as u8,
            }
        };
        let mut rows = memory::filled(position.len(), Row::default())?;
        monitor.begin("Reading contexts", rows.len());
        let tasks = (0..).step_by(CHUNK).zip(rows.chunks_mut(CHUNK));
        monitor.run(tasks.collect(), |(first, rows), monitor| {
            (first..)
                .zip(rows.iter_mut())
                .for_each(|(index, row)| *row = read(index));
            let mut before = read(usize::saturating_sub(first, 1));
            let is_sorted = rows.iter().fold(true, |is_sorted, &row| {
                is_sorted & self.follows(row, std::mem::replace(&mut before, row))
            });
            ensure(is_sorted, MISFIT)?;
            monitor.advance(rows.len())
        })?;
        ensure(rows[0].length == 0, MISFIT)?;
        Ok(rows)
    }

    /// Whether two rows are in order where they should first differ. No branch is taken, so that
    /// the reads of many rows can miss the cache side by side.
    #[inline]
    fn follows(&self, row: Row, before: Row) -> bool {
        let lower =
            self.text[(before.position as usize).saturating_sub(usize::from(row.shared) + 1)];
        let both_go_on = (row.shared < before.length) & (row.shared < row.length);
        (row.shared == before.length) & (row.shared <= row.length)
            | both_go_on & (lower < row.older)
    }

    fn list_large_nodes(&mut self, shared: &[u8], monitor: &mut Monitor) -> Result<()> {
        self.list(0..shared.len(), 0)?;
        monitor.begin("Finding contexts", shared.len());
        for index in 0.. {
            let Some(node) = self.large.get(index).map(|large| large.node) else {
                break;
            };
            let (first_branch, mut start) = (self.branches.len() as u32, self.first_extended(node));
            let mut finished = node.rows().len();
            while start < node.rows().end {
                let end = next_split(shared, start + 1..node.rows().end, node.depth);
                let mut listed = u32::MAX;
                if end - start > SMALL {
                    let depth = shared[start + 1..end]
                        .iter()
                        .fold(u8::MAX, |a, &b| a.min(b));
                    listed = self.list(start..end, depth)?;
                    finished -= end - start;
                }
                self.values.try_push(self.branch_value(node, start))?;
                self.branches.try_push(Branch {
                    start: start as u32,
                    listed,
                })?;
                start = end;
            }
            self.large[index].branches = first_branch..self.branches.len() as u32;
            monitor.spend(node.rows().len() / 16)?;
            monitor.advance(finished)?;
        }
        Ok(())
    }

    fn list(&mut self, rows: Range<usize>, depth: u8) -> Result<u32> {
        let node = Node {
            start: rows.start as u32,
            end: rows.end as u32,
            listed: self.large.len() as u32,
            depth,
        };
        let branches = 0..0;
        self.large.try_push(Large { node, branches })?;
        Ok(node.listed)
    }
}

/// The first of `rows` that shares just `depth` values with the one before, or their end.
fn next_split(shared: &[u8], mut rows: Range<usize>, depth: u8) -> usize {
    // A long run has many levels of large nodes, so whole blocks are skipped.
    const BLOCK: usize = 32;
    let is_whole = |block: &[u8]| {
        block
            .iter()
            .fold(true, |all, &shared| all & (shared > depth))
    };
    while rows.len() > BLOCK && is_whole(&shared[rows.start..][..BLOCK]) {
        rows.start += BLOCK;
    }
    rows.clone()
        .find(|&row| shared[row] <= depth)
        .unwrap_or(rows.end)
}

/// Each position within a segment must be there once.
fn check_positions(series: &Series, positions: &[u32]) -> Result<()> {
    let mut is_due: Vec<u64> = memory::zeros(series.codes().len().div_ceil(64))?;
    for position in series
        .segments()
        .iter()
        .flat_map(|segment| segment.span.clone())
    {
        is_due[position / 64] |= 1 << (position % 64);
    }
    let take = |&position: &u32| {
        is_due.get_mut(position as usize / 64).is_some_and(|word| {
            *word ^= 1 << (position % 64);
            *word & 1 << (position % 64) == 0
        })
    };
    let is_complete = !positions.is_empty() && positions.len() == series.observed();
    ensure(is_complete && positions.iter().all(take), MISFIT)
}
