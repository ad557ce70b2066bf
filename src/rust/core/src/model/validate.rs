//! The invariants of a table. Each check relies on those before it.

use super::{Model, Table};
use crate::memory::{self, TryGrow};
use crate::series::{ensure_codes, MAX_STATES};
use crate::{ensure, Error, NodeId, Result};

impl Model<'_> {
    pub(super) fn validate(&self) -> Result<()> {
        self.validate_columns()?;
        self.validate_shape()?;
        self.validate_cells()
    }

    fn validate_columns(&self) -> Result<()> {
        let table: &Table = &self.0;
        let nodes = self.node_count();
        let by_node = [table.depth, table.word_end, table.cell_end];
        let aligned = by_node.iter().all(|column| column.len() == nodes)
            && table.last.len() == nodes
            && table.total.len() == nodes
            && table.cell_state.len() == table.cell_count.len();
        ensure(nodes > 0 && aligned, "its columns differ in length")?;
        ensure(
            (2..=MAX_STATES).contains(&table.states),
            "it has too few or too many states",
        )?;
        let smoothing = table.pseudo_count * table.states as f64;
        ensure(
            smoothing.is_finite() && smoothing >= 0.0,
            "its pseudo-count is invalid",
        )?;
        ensure_codes(table.text, table.states)?;
        ensure_codes(table.cell_state, table.states)?;
        let spelt = table
            .depth
            .iter()
            .zip(table.word_end)
            .all(|(&depth, &end)| 0 <= depth && depth <= end && end as usize <= table.text.len());
        ensure(spelt, "a node lies outside its text")
    }

    fn validate_shape(&self) -> Result<()> {
        let Table {
            parent,
            last,
            depth,
            ..
        } = self.0;
        let nodes = self.node_count();
        let rooted = parent[0] == NodeId::NONE && depth[0] == 0 && last[0].index() == nodes - 1;
        ensure(rooted, "its first node is not the root")?;
        // The ancestors of the current node, each with the branch of its latest child.
        let mut path = vec![(0, None)];
        for node in 1..nodes {
            while path
                .last()
                .is_some_and(|&(above, _)| last[above].index() < node)
            {
                path.pop();
            }
            let (above, latest_branch) = path.last_mut().ok_or(Error::Damaged("it has no root"))?;
            let nested = parent[node].index() == *above
                && (node..=last[*above].index()).contains(&last[node].index())
                && depth[node] > depth[*above];
            ensure(nested, "its nodes do not form a tree")?;
            ensure(
                Some(self.branch(node)) > *latest_branch,
                "its branches are out of order",
            )?;
            *latest_branch = Some(self.branch(node));
            path.try_push((node, None))?;
        }
        Ok(())
    }

    fn validate_cells(&self) -> Result<()> {
        let Table {
            cell_end,
            cell_state,
            cell_count,
            total,
            ..
        } = self.0;
        let tiled = cell_end[0] > 0
            && cell_end.windows(2).all(|pair| pair[0] < pair[1])
            && cell_end[cell_end.len() - 1] as usize == cell_state.len();
        ensure(tiled, "its counts are out of place")?;
        let positive = cell_count
            .iter()
            .all(|&count| count > 0.0 && count.is_finite());
        ensure(positive, "a count is invalid")?;
        for (node, &total) in total.iter().enumerate() {
            let states = &cell_state[self.cells(node)];
            ensure(
                states.windows(2).all(|pair| pair[0] < pair[1]),
                "its counts are out of order",
            )?;
            let sum: f64 = cell_count[self.cells(node)].iter().sum();
            ensure(sum == total && sum.is_finite(), "its counts do not add up")?;
        }
        Ok(())
    }

    /// By cell: its count less those of the node's children.
    pub fn local_counts(&self) -> Result<Vec<f64>> {
        const EXCESS: &str = "a node counts less than its children";
        let Table {
            cell_state,
            cell_count,
            ..
        } = self.0;
        let mut local = memory::collect(cell_count.iter().copied())?;
        for node in 1..self.node_count() {
            for cell in self.cells(node) {
                let above = self.cell(self.parent(node), cell_state[cell]);
                let count = &mut local[above.ok_or(Error::Damaged(EXCESS))?];
                *count -= cell_count[cell];
                ensure(*count >= 0.0, EXCESS)?;
            }
        }
        Ok(local)
    }
}
