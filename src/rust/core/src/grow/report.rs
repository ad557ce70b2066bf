//! Each node's parent and statistic, for the caller to choose the nodes that it keeps.

use super::counter::{Cell, Counter};
use super::nodes::Node;
use super::statistic::{statistic, Logs};
use super::{few_states, Grown};
use crate::slices::take_front;
use crate::{ensure, Monitor, Result};

/// Where the core writes each node's parent (0 for the root) and statistic.
pub struct Report<'a> {
    /// A slot per node.
    pub parent: &'a mut [i32],
    /// A slot per node.
    pub statistic: &'a mut [f64],
}

/// Whole subtrees below the root, with their slots of the report.
pub struct Part<'a> {
    /// In reverse preorder.
    pub nodes: &'a [Node],
    /// The index, in the whole tree, of the first slot.
    pub first_index: usize,
    pub report: Report<'a>,
}

impl Grown {
    /// Fills in `report`, which must have a slot per node.
    pub fn report(&self, mut report: Report, monitor: &mut Monitor) -> Result<()> {
        let count = self.node_count();
        let fits = report.parent.len() == count && report.statistic.len() == count;
        ensure(fits, "the report has the wrong length")?;
        report.set(0, 0, 0.0);
        monitor.begin("Counting", count);
        let (next, parts) = (&self.observations.next, self.parts(&mut report));
        match self.states {
            _ if self.observations.is_weighted() => self.report_sparsely(report, monitor),
            ..=2 => few_states::report::<2>(next, parts, monitor),
            3..=4 => few_states::report::<4>(next, parts, monitor),
            5..=8 => few_states::report::<8>(next, parts, monitor),
            _ => self.report_sparsely(report, monitor),
        }
    }

    fn parts<'a>(&'a self, report: &'a mut Report) -> Vec<Part<'a>> {
        let (mut parent, mut statistic) = (&mut report.parent[1..], &mut report.statistic[1..]);
        let mut end = 1;
        let parts = self.forests.iter().map(|nodes| {
            end += nodes.len();
            Part {
                nodes,
                first_index: end - nodes.len(),
                report: Report {
                    parent: take_front(&mut parent, nodes.len()),
                    statistic: take_front(&mut statistic, nodes.len()),
                },
            }
        });
        parts.collect()
    }

    fn report_sparsely(&self, mut report: Report, monitor: &mut Monitor) -> Result<()> {
        let logs = Logs::new();
        let counters = monitor.run(self.parts(&mut report), |mut part, monitor| {
            let mut counter = Counter::new(&self.observations, self.states)?;
            let indices = part.first_index..part.first_index + part.nodes.len();
            for (index, &node) in indices.rev().zip(part.nodes) {
                report_children(&mut counter, index, node, &logs, &mut part)?;
                monitor.advance(1)?;
            }
            Ok(counter)
        })?;

        let mut counter = Counter::new(&self.observations, self.states)?;
        counters
            .into_iter()
            .rev()
            .try_for_each(|earlier| counter.adopt(earlier))?;
        let mut whole = Part {
            nodes: &[],
            first_index: 0,
            report,
        };
        report_children(&mut counter, 0, self.root(), &logs, &mut whole)
    }
}

impl Report<'_> {
    #[inline]
    pub(super) fn set(&mut self, slot: usize, parent: usize, statistic: f64) {
        self.parent[slot] = parent as i32;
        self.statistic[slot] = statistic;
    }
}

#[inline]
fn report_children(
    counter: &mut Counter,
    index: usize,
    node: Node,
    logs: &Logs,
    part: &mut Part,
) -> Result<()> {
    counter.open(node, |_| Ok(()))?;
    for (child, cells) in counter.children() {
        let (own_total, parent_total) = (logs.of(child.total), logs.of(counter.total()));
        let terms = cells.iter().map(|&Cell { state, count }| {
            (
                count,
                logs.of(count) - own_total,
                logs.of(counter.count(state)) - parent_total,
            )
        });
        let slot = child.index - part.first_index;
        part.report
            .set(slot, index + 1, statistic(terms, child.total));
    }
    counter.close(index, node).map(|_| ())
}
