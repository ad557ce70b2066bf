//! The tree with only the nodes that the caller has chosen.

use super::forest::{Forest, Node};
use super::trunk::Limb;
use super::Grown;
use crate::memory::{self, TryGrow};
use crate::{ensure, Monitor, NodeId, Result};
use std::sync::Arc;

impl Grown {
    /// The tree of the nodes `kept`, which must increase and include all their ancestors. With
    /// `short_leaves`, the edge of each leaf ends after its first value.
    pub fn keep(
        &self,
        kept: &[NodeId],
        short_leaves: bool,
        monitor: &mut Monitor,
    ) -> Result<Grown> {
        let layout = self.node_layout()?;
        let increasing = kept
            .windows(2)
            .fold(true, |all, pair| all & (pair[0] < pair[1]));
        ensure(
            increasing && kept.first() == Some(&NodeId::ROOT),
            "the nodes are out of order",
        )?;
        ensure(
            kept[kept.len() - 1].index() < layout.length,
            "a node does not exist",
        )?;

        let (mut trunk, mut old_limbs) = (Vec::new(), Vec::new());
        // By old limb: the new index of itself or of its deepest kept ancestor.
        let mut home: Vec<usize> = memory::zeros(self.trunk.len())?;
        for (index, (limb, rows)) in self.trunk.iter().zip(&layout.limbs).enumerate() {
            let parent = home[limb.parent];
            home[index] = parent;
            if kept.binary_search(&NodeId::at(rows.start)).is_ok() {
                home[index] = trunk.len();
                trunk.try_push(Limb {
                    parent,
                    ..limb.clone()
                })?;
                old_limbs.try_push(index)?;
            }
        }

        monitor.begin("Collecting counts", kept.len());
        let tasks = self.forests.iter().zip(&layout.forests).collect();
        let forests = monitor.run(tasks, |(forest, rows), monitor| {
            let before = |row: usize| kept.partition_point(|id| id.index() < row);
            let own = kept[before(rows.start)..before(rows.end)].iter();
            let own = own.map(|id| (id.index() - rows.start + 1) as u32);
            let (limb, mut nodes) = (
                home[forest.limb],
                forest.keep(&memory::collect([0].into_iter().chain(own))?)?,
            );
            nodes[0].depth = trunk[limb].depth;
            if short_leaves {
                shorten_leaves(&mut nodes);
            }
            monitor.advance(nodes.len())?;
            Ok(Forest {
                limb,
                ranks: forest.ranks.clone(),
                nodes,
            })
        })?;
        if short_leaves {
            shorten_bare_limbs(&mut trunk, &forests);
        }
        Ok(Grown {
            observations: Arc::clone(&self.observations),
            trunk,
            trunk_counts: self.trunk_counts.select(old_limbs)?,
            forests,
            whole_depth: self.whole_depth,
        })
    }
}

fn shorten_leaves(nodes: &mut [Node]) {
    for index in 1..nodes.len() {
        if nodes[index].last as usize == index {
            nodes[index].depth = nodes[nodes[index].parent as usize].depth + 1;
        }
    }
}

fn shorten_bare_limbs(trunk: &mut [Limb], forests: &[Forest]) {
    for index in 1..trunk.len() {
        let is_bare = |forest: &Forest| forest.limb == index && forest.node_count() == 0;
        if forests[trunk[index].forests.clone()].iter().all(is_bare) {
            trunk[index].depth = trunk[trunk[index].parent].depth + 1;
        }
    }
}
