//! Each node's parent and statistic, for the caller to choose the nodes that it keeps.

use super::counter::{Cell, Counter};
use super::nodes::Node;
use super::running::{Counting, RunningCounts};
use super::statistic::{statistic, Logs};
use super::Grown;
use crate::ids::Rank;
use crate::memory::TryGrow;
use crate::slices::take_front;
use crate::{ensure, Monitor, NodeId, Result};

/// Where the core writes each node's parent and statistic.
pub struct Report<'a> {
    /// A slot per node.
    pub parent: &'a mut [NodeId],
    /// A slot per node.
    pub statistic: &'a mut [f64],
}

/// Whole subtrees below the root, with their slots of the report.
struct Part<'a> {
    /// In reverse preorder.
    nodes: &'a [Node],
    /// The index, in the whole tree, of the first slot.
    first_index: usize,
    report: Report<'a>,
}

/// A node on the way from the root to the current one.
struct Ancestor<const STATES: usize> {
    id: NodeId,
    end: Rank,
    log_shares: [f64; STATES],
}

impl<const STATES: usize> Ancestor<STATES> {
    #[inline(always)]
    fn new(id: NodeId, node: Node, counts: [u32; STATES], logs: &Logs) -> Self {
        let log_total = logs.of_whole(node.size());
        let mut log_shares = [0.0; STATES];
        for (share, count) in log_shares.iter_mut().zip(counts) {
            *share = logs.of_whole(count) - log_total;
        }
        Ancestor {
            id,
            end: node.end,
            log_shares,
        }
    }
}

impl Grown {
    /// Fills in `report`, which must have a slot per node.
    pub fn report(&self, mut report: Report, monitor: &mut Monitor) -> Result<()> {
        let count = self.node_count();
        let fits = report.parent.len() == count && report.statistic.len() == count;
        ensure(fits, "the report has the wrong length")?;
        report.set(0, NodeId::NONE, 0.0);
        monitor.begin("Counting", count);
        match &self.counting {
            Counting::Four(running) => self.report_densely(running, report, monitor),
            Counting::Eight(running) => self.report_densely(running, report, monitor),
            Counting::Sparse => self.report_sparsely(report, monitor),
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

    /// From the root down: any node can be counted on its own.
    fn report_densely<const STATES: usize>(
        &self,
        running: &RunningCounts<STATES>,
        mut report: Report,
        monitor: &mut Monitor,
    ) -> Result<()> {
        let (logs, root) = (Logs::shared(), self.root());
        monitor.run(self.parts(&mut report), |mut part, monitor| {
            let root_counts = running.between(root.start, root.end);
            let mut path = vec![Ancestor::new(NodeId::ROOT, root, root_counts, logs)];
            for (slot, &node) in part.nodes.iter().rev().enumerate() {
                let counts = running.between(node.start, node.end);
                let own = Ancestor::new(NodeId::at(part.first_index + slot), node, counts, logs);
                while path[path.len() - 1].end <= node.start {
                    path.pop();
                }
                let parent = &path[path.len() - 1];
                let terms = (0..STATES).map(|state| {
                    (
                        f64::from(counts[state]),
                        own.log_shares[state],
                        parent.log_shares[state],
                    )
                });
                let total = f64::from(node.size());
                part.report.set(slot, parent.id, statistic(terms, total));
                path.try_push(own)?;
                monitor.advance(1)?;
            }
            Ok(())
        })?;
        Ok(())
    }

    /// From the leaves up: a node's counts are the sum of its children's and its own.
    fn report_sparsely(&self, mut report: Report, monitor: &mut Monitor) -> Result<()> {
        let logs = Logs::shared();
        let counters = monitor.run(self.parts(&mut report), |mut part, monitor| {
            let mut counter = Counter::new(&self.observations, self.states)?;
            let indices = part.first_index..part.first_index + part.nodes.len();
            for (index, &node) in indices.rev().zip(part.nodes) {
                counter.open(node, monitor)?;
                report_children(&counter, index, logs, &mut part);
                counter.close(index, node)?;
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
        counter.open(self.root(), monitor)?;
        report_children(&counter, 0, logs, &mut whole);
        Ok(())
    }
}

impl Report<'_> {
    #[inline]
    fn set(&mut self, slot: usize, parent: NodeId, statistic: f64) {
        self.parent[slot] = parent;
        self.statistic[slot] = statistic;
    }
}

#[inline]
fn report_children(counter: &Counter, index: usize, logs: &Logs, part: &mut Part) {
    let parent_total = logs.of(counter.total());
    for (child, cells) in counter.children() {
        let own_total = logs.of(child.total);
        let terms = cells.iter().map(|&Cell { state, count }| {
            (
                count,
                logs.of(count) - own_total,
                logs.of(counter.count(state)) - parent_total,
            )
        });
        let slot = child.index - part.first_index;
        part.report
            .set(slot, NodeId::at(index), statistic(terms, child.total));
    }
}
