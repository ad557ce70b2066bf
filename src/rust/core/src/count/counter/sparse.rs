//! Counts for any number of states, from the leaves up.

use super::Counter;
use crate::count::counts::{Adder, Cell, CountList, Counts};
use crate::count::forest::{children, Node};
use crate::count::observations::{Values, UNCOUNTED};
use crate::count::statistic::{statistic, Logs};
use crate::{memory, Monitor, Result};
use std::ops::Range;

#[derive(Default)]
pub struct Sparse {
    adder: Adder,
    /// From the last node to the first.
    counted: CountList,
    /// By state, for the node whose children are being judged.
    log_probabilities: Vec<f64>,
}

#[inline]
fn counts_of<'a>(counted: &'a CountList, nodes: &[Node], index: usize) -> Counts<'a> {
    counted.get(nodes.len() - 1 - index)
}

#[inline]
fn add_ranks(adder: &mut Adder, values: Values, ranks: Range<u32>) {
    let ranks = ranks.start as usize..ranks.end as usize;
    let cells = ranks
        .clone()
        .zip(&values.next[ranks])
        .map(|(rank, &state)| Cell {
            state,
            count: values.weight.get(rank).copied().unwrap_or(1.0),
        });
    adder.add(cells.filter(|cell| cell.state != UNCOUNTED));
}

impl Counter for Sparse {
    fn load(&mut self, nodes: &[Node], values: Values, monitor: &mut Monitor) -> Result<()> {
        self.adder.make_room(values.states)?;
        memory::room(&mut self.log_probabilities, values.states)?;
        self.counted.clear();
        for (index, node) in nodes.iter().enumerate().rev() {
            let (mut rank, mut steps) = (node.start, node.end - node.start);
            for child in children(nodes, index) {
                add_ranks(&mut self.adder, values, rank..nodes[child].start);
                self.adder.add_all(counts_of(&self.counted, nodes, child));
                (rank, steps) = (nodes[child].end, steps - nodes[child].size() + 1);
            }
            add_ranks(&mut self.adder, values, rank..node.end);
            self.adder.finish(&mut self.counted)?;
            monitor.spend(steps as usize)?;
        }
        Ok(())
    }

    fn statistics(
        &mut self,
        nodes: &[Node],
        limb: Counts,
        min_size: f64,
        out: &mut [f64],
    ) -> Result<()> {
        let (logs, above) = (Logs::shared(), &mut self.log_probabilities);
        for (index, _) in nodes
            .iter()
            .enumerate()
            .filter(|(index, node)| node.last as usize > *index)
        {
            let parent = match index {
                0 => limb,
                _ => counts_of(&self.counted, nodes, index),
            };
            let log_total = logs.of(parent.total);
            for cell in parent.cells {
                above[usize::from(cell.state)] = logs.of(cell.count) - log_total;
            }
            for child in children(nodes, index) {
                let own = counts_of(&self.counted, nodes, child);
                let log_total = logs.of(own.total);
                let terms = own.cells.iter().map(|&Cell { state, count }| {
                    (count, logs.of(count) - log_total, above[usize::from(state)])
                });
                out[child - 1] = statistic(terms, own.total, min_size);
            }
        }
        Ok(())
    }

    fn cell_count(&self, nodes: &[Node]) -> usize {
        self.counted.cell_count() - counts_of(&self.counted, nodes, 0).cells.len()
    }

    fn list(&self, nodes: &[Node], which: &[u32], list: &mut CountList) -> Result<()> {
        list.clear();
        let counts = |&node: &u32| counts_of(&self.counted, nodes, node as usize);
        which
            .iter()
            .map(counts)
            .try_for_each(|counts| list.push(counts))
    }
}
