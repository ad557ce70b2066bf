//! The counts of the nodes that the caller keeps, in the columns of a [`crate::model::Table`].

use super::counter::Counter;
use super::Grown;
use crate::memory::{self, TryGrow};
use crate::slices::sort_by_key;
use crate::{ensure_within, Code, Monitor, Result, Series};

/// The weight of the values that come `offset` steps into a segment, are `state`, and have `node`
/// as their deepest kept node. Likelihoods that leave out the start of a series need these.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct HeadEntry {
    /// From 1.
    pub node: i32,
    /// From 0.
    pub offset: i32,
    /// The value.
    pub state: Code,
    /// The sum of the weights.
    pub weight: f64,
}

/// The kept nodes, numbered anew from 1. Nothing here depends on the engine or the threads.
#[derive(Debug, Default, PartialEq)]
pub struct Fetched {
    /// By node: its parent, or 0.
    pub parent: Vec<i32>,
    /// By node: its last descendant, or itself.
    pub last: Vec<i32>,
    /// By node: its earliest position, before which the series spells it.
    pub word_end: Vec<i32>,
    /// By node: its weight.
    pub total: Vec<f64>,
    /// By node: the number of cells up to its last one.
    pub cell_end: Vec<i32>,
    /// By cell: the state that follows.
    pub cell_state: Vec<Code>,
    /// By cell: how often it does.
    pub cell_count: Vec<f64>,
    /// In the order of node, offset and state.
    pub head: Vec<HeadEntry>,
    /// On request, the positions in the order of their deepest node, then increasing.
    pub positions: Vec<u32>,
    /// On request, by node: the number of positions before its own.
    pub positions_before: Vec<i32>,
}

impl Grown {
    /// Counts the nodes `ids`, which must be in increasing order and include their ancestors. The
    /// head covers the first `head_length` values of each segment of `series`.
    pub fn fetch(
        &self,
        series: &Series,
        ids: &[i32],
        head_length: usize,
        with_positions: bool,
        monitor: &mut Monitor,
    ) -> Result<Fetched> {
        let nodes = self.nodes(ids)?;
        let all_positions = &self.observations.position;
        let mut out = Fetched::zeros(nodes.len(), with_positions.then_some(all_positions.len()))?;
        let mut counter = Counter::new(&self.observations, self.states)?;
        let mut unfilled = out.positions.len();
        monitor.begin("Collecting counts", all_positions.len());
        for (index, &node) in nodes.iter().enumerate().rev() {
            let id = index as i32 + 1;
            let (head_start, positions_end) = (out.head.len(), unfilled);
            let mut earliest = u32::MAX;
            counter.open(node, |ranks| {
                let positions = &all_positions[ranks.clone()];
                for (rank, &position) in ranks.zip(positions) {
                    earliest = earliest.min(position);
                    let offset = series.past_length(position as usize);
                    if offset < head_length {
                        out.head.try_push(HeadEntry {
                            node: id,
                            offset: offset as i32,
                            state: Code::from(self.observations.next[rank]),
                            weight: self.observations.weight(rank),
                        })?;
                    }
                    if with_positions {
                        unfilled -= 1;
                        out.positions[unfilled] = position;
                    }
                }
                monitor.advance(positions.len())
            })?;

            (out.last[index], out.word_end[index]) = (id, earliest.min(i32::MAX as u32) as i32);
            for (child, _) in counter.children() {
                out.parent[child.index] = id;
                out.last[index] = out.last[child.index];
                out.word_end[index] = out.word_end[index].min(out.word_end[child.index]);
            }
            out.total[index] = counter.total();
            // Until all cells are in, this counts those of the later nodes.
            out.cell_end[index] = out.cell_state.len() as i32;
            let cells = counter.close(index, node)?.iter().rev();
            out.cell_state
                .try_extend(cells.clone().map(|cell| Code::from(cell.state)))?;
            out.cell_count.try_extend(cells.map(|cell| cell.count))?;
            merge_head(&mut out.head, head_start, monitor)?;
            if with_positions {
                sort_by_key(
                    &mut out.positions[unfilled..positions_end],
                    |&at| at,
                    monitor,
                )?;
                out.positions_before[index] = unfilled as i32;
            }
        }
        out.into_preorder()
    }
}

impl Fetched {
    fn zeros(nodes: usize, positions: Option<usize>) -> Result<Self> {
        Ok(Fetched {
            parent: memory::zeros(nodes)?,
            last: memory::zeros(nodes)?,
            word_end: memory::zeros(nodes)?,
            total: memory::zeros(nodes)?,
            cell_end: memory::zeros(nodes)?,
            positions: memory::zeros(positions.unwrap_or(0))?,
            positions_before: memory::zeros(positions.map_or(0, |_| nodes))?,
            ..Fetched::default()
        })
    }

    /// Turns round the columns that were written from the last node to the first.
    fn into_preorder(mut self) -> Result<Self> {
        let cells = self.cell_state.len();
        ensure_within(cells, i32::MAX as usize, "counts")?;
        self.cell_end
            .iter_mut()
            .for_each(|later| *later = cells as i32 - *later);
        self.cell_state.reverse();
        self.cell_count.reverse();
        self.head.reverse();
        Ok(self)
    }
}

/// Adds up the like entries from `start` on, and leaves them in decreasing order.
fn merge_head(head: &mut Vec<HeadEntry>, start: usize, monitor: &mut Monitor) -> Result<()> {
    if head.len() < start + 2 {
        return Ok(());
    }
    let key = |entry: &HeadEntry| !((entry.offset as u64) << 16 | entry.state as u64);
    sort_by_key(&mut head[start..], key, monitor)?;
    let mut last = start;
    for index in start + 1..head.len() {
        if key(&head[index]) == key(&head[last]) {
            head[last].weight += head[index].weight;
        } else {
            last += 1;
            head[last] = head[index];
        }
    }
    head.truncate(last + 1);
    Ok(())
}
