//! The largest statistic in each subtree, from which the caller chooses the nodes that it keeps.

use super::counter::{Counter, Counters};
use super::counts::{CountList, Counts};
use super::forest::{fold_upwards, Node};
use super::statistic::statistic_of;
use super::trunk::fold_trunk;
use super::Grown;
use crate::slices::carve;
use crate::{ensure, memory, Monitor, Result};

impl Grown {
    /// Writes, by node, the largest statistic in its subtree. That of the root is infinite, and so
    /// is that of a node whose parent has only some of its counts here.
    pub fn survival(&self, survival: &mut [f64], monitor: &mut Monitor) -> Result<()> {
        let layout = self.node_layout()?;
        ensure(
            survival.len() == layout.length,
            "the result has the wrong length",
        )?;
        let tasks = self.forests.iter().zip(carve(survival, &layout.forests));
        monitor.begin("Counting", self.rank_count());
        let of_forests = monitor.run_with(
            tasks.collect(),
            |(forest, out), (counters, space): &mut (Counters, _), monitor| {
                let nodes = &forest.nodes;
                let counter = counters.load(nodes, self.observations.values(forest), monitor)?;
                let survival = self.forest_survival(
                    nodes,
                    counter,
                    self.trunk_counts.get(forest.limb),
                    0.0,
                    space,
                )?;
                out.copy_from_slice(&survival[1..]);
                monitor.advance(forest.ranks.len())?;
                Ok(survival[0])
            },
        )?;
        let of_limbs = self.trunk_survival(&self.trunk_counts, 0.0, of_forests.into_iter())?;
        for (rows, value) in layout.limbs.iter().zip(of_limbs) {
            survival[rows.start] = value;
        }
        Ok(())
    }

    /// By node of a forest. The stand-in gets the largest of the others.
    pub(super) fn forest_survival<'a>(
        &self,
        nodes: &[Node],
        counter: &mut dyn Counter,
        limb: Counts,
        min_size: f64,
        space: &'a mut Vec<f64>,
    ) -> Result<&'a [f64]> {
        let survival = memory::room(space, nodes.len())?;
        counter.statistics(nodes, limb, min_size, &mut survival[1..])?;
        if nodes[0].depth < self.whole_depth {
            for (node, value) in nodes.iter().zip(&mut *survival) {
                if nodes[node.parent as usize].depth < self.whole_depth {
                    *value = f64::INFINITY;
                }
            }
        }
        survival[0] = f64::NEG_INFINITY;
        fold_upwards(nodes, survival, larger);
        Ok(survival)
    }

    /// By limb, from their `counts` and the largest statistic in each forest.
    pub(super) fn trunk_survival(
        &self,
        counts: &CountList,
        min_size: f64,
        of_forests: impl Iterator<Item = f64>,
    ) -> Result<Vec<f64>> {
        let mut survival = memory::collect(self.trunk.iter().enumerate().map(|(index, limb)| {
            match index == 0 || self.trunk[limb.parent].depth < self.whole_depth {
                true => f64::INFINITY,
                false => statistic_of(counts.get(index), counts.get(limb.parent), min_size),
            }
        }))?;
        fold_trunk(
            &self.trunk,
            &self.forests,
            &mut survival,
            of_forests,
            larger,
        );
        Ok(survival)
    }
}

/// One instruction, where `f64::max` takes several to mind NaN.
#[inline]
fn larger(left: f64, right: f64) -> f64 {
    if left > right {
        left
    } else {
        right
    }
}
