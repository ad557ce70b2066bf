//! The counts of the kept nodes.

use super::counter::Counter;
use super::nodes::Node;
use super::running::{Counting, RunningCounts};
use super::Grown;
use crate::memory::{self, TryGrow};
use crate::{ensure_within, Code, Monitor, Result};

/// Sparse counts, in the columns of a [`crate::model::Table`].
#[derive(Debug, Default, PartialEq)]
pub struct Cells {
    /// By node: its weight.
    pub total: Vec<f64>,
    /// By node: the number of cells up to its last one.
    pub end: Vec<i32>,
    /// By cell: the state that follows.
    pub state: Vec<Code>,
    /// By cell: how often it does.
    pub count: Vec<f64>,
}

impl Grown {
    pub(super) fn cells(&self, nodes: &[Node], monitor: &mut Monitor) -> Result<Cells> {
        let cells = match &self.counting {
            Counting::Four(running) => from_running_counts(running, nodes, monitor),
            Counting::Eight(running) => from_running_counts(running, nodes, monitor),
            Counting::Sparse => self.count_sparsely(nodes, monitor),
        }?;
        ensure_within(cells.state.len(), i32::MAX as usize, "counts")?;
        Ok(cells)
    }

    fn count_sparsely(&self, nodes: &[Node], monitor: &mut Monitor) -> Result<Cells> {
        let mut counter = Counter::new(&self.observations, self.states)?;
        let mut out = Cells::default();
        // The counter goes from the last node to the first, so the columns are written backwards.
        for (index, &node) in nodes.iter().enumerate().rev() {
            counter.open(node, monitor)?;
            out.total.try_push(counter.total())?;
            out.end.try_push(out.state.len() as i32)?;
            for cell in counter.close(index, node)?.iter().rev() {
                out.state.try_push(Code::at(cell.state.into()))?;
                out.count.try_push(cell.count)?;
            }
        }
        let all = out.state.len() as i32;
        out.end
            .iter_mut()
            .for_each(|later| *later = all.wrapping_sub(*later));
        out.total.reverse();
        out.end.reverse();
        out.state.reverse();
        out.count.reverse();
        Ok(out)
    }
}

fn from_running_counts<const STATES: usize>(
    running: &RunningCounts<STATES>,
    nodes: &[Node],
    monitor: &mut Monitor,
) -> Result<Cells> {
    let most_cells = nodes.iter().map(|node| STATES.min(node.size() as usize));
    let room = most_cells.sum::<usize>() + 1;
    let mut out = Cells {
        total: memory::collect(nodes.iter().map(|node| f64::from(node.size())))?,
        end: memory::with_capacity(nodes.len())?,
        state: memory::filled(room, Code::FIRST)?,
        count: memory::zeros(room)?,
    };
    let mut used = 0;
    for node in nodes {
        for (state, count) in Code::all(STATES).zip(running.between(node.start, node.end)) {
            // A zero is written too, and then overwritten: cheaper than a branch on it.
            (out.state[used], out.count[used]) = (state, f64::from(count));
            used += usize::from(count > 0);
        }
        out.end.push(used as i32);
        monitor.spend(1)?;
    }
    out.state.truncate(used);
    out.count.truncate(used);
    Ok(out)
}
