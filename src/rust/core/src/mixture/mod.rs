//! The two steps of EM for a mixture of context trees, without going back to the data.
//!
//! Each component's tree is a part of one tree of *candidates*, grown from all the series. So a
//! series is summed up once and for all by how often it meets each cell of that tree, and both
//! steps are products with that sparse matrix. In between, the caller chooses the nodes to keep.

mod cells;
mod step;
mod tally;

use crate::model::Table;
use crate::{ensure, memory, Monitor, NodeId, Result, Series};
use cells::CellTree;
pub use step::{Component, Scores};
use tally::Tally;

/// Many series, counted in the cells of a tree of candidates.
pub struct Pool {
    tree: CellTree,
    tally: Tally,
}

impl Pool {
    /// `table` must have been grown from `series`. `owners` gives the series that each segment
    /// belongs to, as increasing indices below `count`.
    pub fn new(
        table: Table,
        series: &Series,
        owners: &[usize],
        count: usize,
        monitor: &mut Monitor,
    ) -> Result<Self> {
        let tally = Tally::new(table, series, owners, count, monitor)?;
        let tree = CellTree::new(table)?;
        Ok(Pool { tree, tally })
    }

    /// By cell: its count when the series have these `weights`.
    pub fn count(&self, weights: &[f64], monitor: &mut Monitor) -> Result<Vec<f64>> {
        let counts = self.count_together([weights], monitor)?;
        memory::collect(counts.iter().map(|[count]| *count))
    }

    /// The same for several sets of weights, in one pass.
    fn count_together<const N: usize>(
        &self,
        weights: [&[f64]; N],
        monitor: &mut Monitor,
    ) -> Result<Vec<[f64; N]>> {
        let fits = weights.iter().all(|set| set.len() == self.tally.len());
        ensure(fits, "its weights do not fit")?;
        let mut counts = memory::filled(self.tree.above.len(), [0.0; N])?;
        for (row, entries) in self.tally.rows(0..self.tally.len()).enumerate() {
            let weights = weights.map(|set| set[row]);
            if weights != [0.0; N] {
                for entry in entries {
                    add_times(&mut counts[entry.cell as usize], weights, entry.count);
                }
                monitor.spend(entries.len())?;
            }
        }
        for cell in (self.tree.cells(0).end..counts.len()).rev() {
            let below = counts[cell];
            add_times(&mut counts[self.tree.above[cell] as usize], below, 1);
        }
        Ok(counts)
    }

    /// By node: its pruning statistic for `counts`. It is 0 for a node that weighs less than
    /// `min_size`, and may be so where no statistic in the node's subtree is as high as `least`.
    pub fn statistics(
        &self,
        counts: &[f64],
        min_size: f64,
        least: f64,
        monitor: &mut Monitor,
    ) -> Result<Vec<f64>> {
        let tree = &self.tree;
        ensure(counts.len() == tree.above.len(), "its counts do not fit")?;
        let nodes = 0..tree.parent.len();
        let totals: Vec<f64> = memory::collect(nodes.map(|node| tree.total(node, counts)))?;
        let mut statistics: Vec<f64> = memory::zeros(totals.len())?;
        let mut is_needed: Vec<bool> = memory::zeros(totals.len())?;
        for node in (1..totals.len())
            .rev()
            .filter(|&node| totals[node] >= min_size)
        {
            let parent = tree.parent[node].index();
            let scale = totals[parent] / totals[node];
            let sum_of = |log: fn(f64) -> f64| -> f64 {
                let cells = tree.cells(node).filter(|&cell| counts[cell] > 0.0);
                let ratio = |cell: usize| scale * counts[cell] / counts[tree.above[cell] as usize];
                cells.map(|cell| counts[cell] * log(ratio(cell))).sum()
            };
            // The tangent lies above the logarithm, and rules out most nodes at far less cost.
            if is_needed[node] || sum_of(|ratio| ratio - 1.0) >= least {
                statistics[node] = sum_of(f64::ln).max(0.0);
                is_needed[parent] |= is_needed[node] || statistics[node] >= least;
            }
            monitor.spend(tree.cells(node).len())?;
        }
        Ok(statistics)
    }

    /// By series: the highest log-likelihood that any model on the nodes `kept` could give it.
    pub fn ceilings(&self, kept: &[NodeId], monitor: &mut Monitor) -> Result<Vec<f64>> {
        let tree = &self.tree;
        let homes = tree.inherit(kept, |node| move |cell| (node as u32, cell as u32))?;
        let mut totals: Vec<u32> = memory::zeros(tree.parent.len())?;
        let mut counts: Vec<u32> = memory::zeros(homes.len())?;
        let term = |count: u32| f64::from(count) * f64::from(count.max(1)).ln();
        let small: [f64; 256] = std::array::from_fn(|count| term(count as u32));
        let take_term = |count: &mut u32| {
            let count = std::mem::take(count);
            (small.get(count as usize).copied()).unwrap_or_else(|| term(count))
        };
        let mut ceilings = memory::with_capacity(self.tally.len())?;
        for entries in self.tally.rows(0..self.tally.len()) {
            for entry in entries {
                let (node, cell) = homes[entry.cell as usize];
                totals[node as usize] += entry.count;
                counts[cell as usize] += entry.count;
            }
            let terms = entries.iter().map(|entry| {
                let (node, cell) = homes[entry.cell as usize];
                take_term(&mut counts[cell as usize]) - take_term(&mut totals[node as usize])
            });
            ceilings.push(terms.sum());
            monitor.spend(entries.len())?;
        }
        Ok(ceilings)
    }
}

#[inline]
fn add_times<const N: usize>(sums: &mut [f64; N], terms: [f64; N], times: u32) {
    for lane in 0..N {
        sums[lane] += f64::from(times) * terms[lane];
    }
}
