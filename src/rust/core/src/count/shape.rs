//! How the kept nodes nest.

use super::nodes::Node;
use crate::memory::{self, TryGrow};
use crate::{NodeId, Result};

/// Columns by node of a [`crate::model::Table`].
#[derive(Debug, Default, PartialEq)]
pub struct Shape {
    /// Its parent.
    pub parent: Vec<NodeId>,
    /// Its last descendant, or itself.
    pub last: Vec<NodeId>,
    /// Its length.
    pub depth: Vec<i32>,
}

impl Shape {
    /// The shape of `nodes`, which are in preorder: a node holds those whose ranks it covers.
    pub(super) fn new(nodes: &[Node]) -> Result<Self> {
        let mut parent = memory::filled(nodes.len(), NodeId::NONE)?;
        let mut path = vec![0];
        for (index, node) in nodes.iter().enumerate().skip(1) {
            while nodes[path[path.len() - 1]].end <= node.start {
                path.pop();
            }
            parent[index] = NodeId::at(path[path.len() - 1]);
            path.try_push(index)?;
        }
        let mut last = memory::collect((0..nodes.len()).map(NodeId::at))?;
        fold_upwards(&mut last, &parent, NodeId::max);
        Ok(Shape {
            parent,
            last,
            depth: memory::collect(nodes.iter().map(|node| node.depth as i32))?,
        })
    }

    /// Cuts the edge of each leaf after its first value.
    pub(super) fn shorten_leaves(&mut self) {
        for index in 1..self.depth.len() {
            if self.last[index] == NodeId::at(index) {
                self.depth[index] = self.depth[self.parent[index].index()] + 1;
            }
        }
    }

    /// How many values at the start of each segment the head covers.
    pub(super) fn head_length(&self) -> usize {
        self.depth.iter().copied().fold(1, i32::max) as usize
    }
}

/// Combines the value of each node with those of its descendants.
pub(super) fn fold_upwards<T: Copy>(
    values: &mut [T],
    parent: &[NodeId],
    combine: impl Fn(T, T) -> T,
) {
    for index in (1..values.len()).rev() {
        let above = parent[index].index();
        values[above] = combine(values[above], values[index]);
    }
}
