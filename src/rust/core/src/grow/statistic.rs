//! Each node's parent and pruning statistic.

use super::counter::{Cell, Counter};
use super::nodes::Node;
use super::{Grown, Report};
use crate::slices::take_front;
use crate::{ensure, Monitor, Result};
use std::sync::OnceLock;

/// Below this much per occurrence, a statistic is the rounding error of an exact zero.
const ROUNDING: f64 = 2e-14;

impl Grown {
    /// Fills in `report`, which must have a slot per node.
    pub fn report(&self, mut report: Report, monitor: &mut Monitor) -> Result<()> {
        let count = self.node_count();
        let fits = report.parent.len() == count && report.statistic.len() == count;
        ensure(fits, "the report has the wrong length")?;
        let mut rest = report.reborrow();
        rest.take_front(1).set(0, 0, 0.0);
        let mut first_index = 1;
        let tasks = self.forests.iter().map(|forest| {
            first_index += forest.len();
            (
                forest,
                first_index - forest.len(),
                rest.take_front(forest.len()),
            )
        });

        monitor.begin("Counting", count);
        let counters = monitor.run(
            tasks.collect(),
            |(forest, first_index, mut part), monitor| {
                let mut counter = Counter::new(&self.observations, self.states)?;
                for (index, &node) in (first_index..first_index + forest.len()).rev().zip(forest) {
                    report_children(&mut counter, index, node, &mut part, first_index)?;
                    monitor.advance(1)?;
                }
                Ok(counter)
            },
        )?;

        let mut counter = Counter::new(&self.observations, self.states)?;
        counters
            .into_iter()
            .rev()
            .try_for_each(|earlier| counter.adopt(earlier))?;
        report_children(&mut counter, 0, self.root(), &mut report, 0)
    }
}

impl<'a> Report<'a> {
    fn reborrow(&mut self) -> Report<'_> {
        Report {
            parent: self.parent,
            statistic: self.statistic,
        }
    }

    fn take_front(&mut self, length: usize) -> Report<'a> {
        Report {
            parent: take_front(&mut self.parent, length),
            statistic: take_front(&mut self.statistic, length),
        }
    }

    #[inline]
    fn set(&mut self, slot: usize, parent: usize, statistic: f64) {
        self.parent[slot] = parent as i32;
        self.statistic[slot] = statistic;
    }
}

#[inline]
fn report_children(
    counter: &mut Counter,
    index: usize,
    node: Node,
    report: &mut Report,
    first_index: usize,
) -> Result<()> {
    counter.open(node, |_| Ok(()))?;
    let logs = small_logs();
    for (child, cells) in counter.children() {
        let shift = log(counter.total(), logs) - log(child.total, logs);
        let term = |&Cell { state, count }: &Cell| {
            count * (log(count, logs) - log(counter.count(state), logs) + shift)
        };
        let sum: f64 = cells.iter().map(term).sum();
        let statistic = if sum > ROUNDING * child.total {
            sum
        } else {
            0.0
        };
        report.set(child.index - first_index, index + 1, statistic);
    }
    counter.close(index, node).map(|_| ())
}

/// Nearly every count is a small whole number.
fn small_logs() -> &'static [f64; 1024] {
    static LOGS: OnceLock<[f64; 1024]> = OnceLock::new();
    LOGS.get_or_init(|| std::array::from_fn(|count| (count as f64).ln()))
}

#[inline]
fn log(count: f64, small_logs: &[f64; 1024]) -> f64 {
    match small_logs.get(count as u32 as usize) {
        Some(&log) if f64::from(count as u32) == count => log,
        _ => count.ln(),
    }
}
