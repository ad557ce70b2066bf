//! Lists of nodes.

use super::{Arena, Index, NodeId};
use crate::memory::{self, TryGrow};
use crate::{Monitor, Result};
use std::cmp::Reverse;
use std::iter::successors;

impl Arena {
    /// Every node, in order of creation.
    pub fn nodes(&self) -> impl ExactSizeIterator<Item = NodeId> {
        (0..self.node_count() as u32).map(NodeId)
    }

    /// The length of a node's word.
    pub fn depth(&self, node: NodeId) -> usize {
        successors(Some(node), |&node| self.parent(node))
            .map(|node| self.edge(node).len())
            .sum()
    }

    /// The length of every node's word, in linear time.
    pub fn depths(&self, monitor: &mut Monitor) -> Result<Vec<u32>> {
        let mut depths: Vec<u32> = memory::zeros(self.node_count())?;
        let mut unknown = Vec::new();
        for mut node in self.nodes() {
            while let (0, Some(parent)) = (depths[node.index()], self.parent(node)) {
                unknown.try_push(std::mem::replace(&mut node, parent))?;
            }
            while let Some(lower) = unknown.pop() {
                depths[lower.index()] = depths[node.index()] + self.edge(lower).len() as u32;
                node = lower;
            }
            monitor.spend(1)?;
        }
        Ok(depths)
    }

    /// The first `most` nodes in preorder, each with whether it is the last child of its parent.
    /// Children come in the order of `rank`, which is indexed by symbol, after the marks.
    pub fn preorder(
        &self,
        rank: &[i32],
        most: usize,
        monitor: &mut Monitor,
    ) -> Result<Vec<(NodeId, bool)>> {
        let mut listed = memory::with_capacity(most.min(self.node_count()))?;
        let mut waiting = vec![((None, 0), NodeId::ROOT, true)];
        while let Some((_, node, is_last)) = waiting.pop().filter(|_| listed.len() < most) {
            listed.push((node, is_last));
            let siblings = waiting.len();
            let children = self.children(node);
            let ranked = children.map(|(by, child)| ((rank.get(by as usize), by), child, false));
            waiting.try_extend(ranked)?;
            waiting[siblings..].sort_unstable_by_key(|&(rank, ..)| Reverse(rank));
            if let Some((_, _, is_last)) = waiting.get_mut(siblings) {
                *is_last = true;
            }
            monitor.spend(1)?;
        }
        Ok(listed)
    }
}

impl Index {
    /// The nodes whose word is a suffix, in order of creation.
    pub fn final_nodes(&self) -> Result<Vec<NodeId>> {
        let (arena, end) = (self.arena(), self.arena().word().len());
        let mut is_final = memory::collect(arena.nodes().map(|node| arena.is_leaf(node)))?;
        for point in successors(Some(self.active_point()), |&point| {
            arena.shorten(point, end)
        }) {
            is_final[point.node.index()] |= point.length == 0;
        }
        memory::collect(arena.nodes().filter(|node| is_final[node.index()]))
    }
}
