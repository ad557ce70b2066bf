//! How the cells of the candidates nest.

use crate::memory::{self, TryGrow};
use crate::model::Table;
use crate::{ensure, Code, Error, NodeId, Result};
use std::ops::Range;

/// The shape of a valid [`Table`], without its counts.
pub struct CellTree {
    pub states: usize,
    /// By node: its parent.
    pub parent: Vec<NodeId>,
    /// By cell: that of the same state in the parent, or itself in the root.
    pub above: Vec<u32>,
    cell_end: Vec<i32>,
}

impl CellTree {
    pub fn new(table: Table) -> Result<Self> {
        let mut above = memory::collect(0..table.cell_end[0] as u32)?;
        for (node, parent) in table.parent.iter().enumerate().skip(1) {
            for &state in &table.cell_state[cells(table.cell_end, node)] {
                above.try_push(find_cell(&table, parent.index(), state)? as u32)?;
            }
        }
        Ok(CellTree {
            states: table.states,
            parent: memory::collect(table.parent.iter().copied())?,
            above,
            cell_end: memory::collect(table.cell_end.iter().copied())?,
        })
    }

    pub fn cells(&self, node: usize) -> Range<usize> {
        cells(&self.cell_end, node)
    }

    /// The weight of a node, from `counts` by cell.
    pub fn total(&self, node: usize, counts: &[f64]) -> f64 {
        counts[self.cells(node)].iter().sum()
    }

    /// By cell: the value that `of_node` gives it if its node is `kept`, and else that of the cell
    /// above. The nodes must increase from the root.
    pub fn inherit<T: Copy, F: Fn(usize) -> T>(
        &self,
        kept: &[NodeId],
        of_node: impl Fn(usize) -> F,
    ) -> Result<Vec<T>> {
        let is_sorted = kept
            .windows(2)
            .all(|pair| pair[0].index() < pair[1].index());
        let is_inside = kept.last().is_some_and(|id| id.index() < self.parent.len());
        let is_tree = is_sorted && is_inside && kept[0] == NodeId::ROOT;
        ensure(is_tree, "the nodes are out of order")?;
        let mut values: Vec<T> = memory::with_capacity(self.above.len())?;
        let inherit_until = |values: &mut Vec<T>, end: usize| {
            for &above in &self.above[values.len()..end] {
                values.push(values[above as usize]);
            }
        };
        for node in kept.iter().map(|id| id.index()) {
            inherit_until(&mut values, self.cells(node).start);
            values.extend(self.cells(node).map(of_node(node)));
        }
        inherit_until(&mut values, self.above.len());
        Ok(values)
    }
}

fn cells(cell_end: &[i32], node: usize) -> Range<usize> {
    node.checked_sub(1)
        .map_or(0, |before| cell_end[before] as usize)..cell_end[node] as usize
}

/// The cell of a state that must have followed `node`.
pub fn find_cell(table: &Table, node: usize, state: Code) -> Result<usize> {
    let cells = cells(table.cell_end, node);
    match table.cell_state[cells.clone()].binary_search(&state) {
        Ok(offset) => Ok(cells.start + offset),
        Err(_) => Err(Error::Damaged("the tree was grown from other series")),
    }
}
