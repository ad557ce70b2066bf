//! Writing where the nodes lie: in the tree, and in the series.

use super::head::{self, Head, HeadEntry};
use super::placer::{Placed, Placer};
use crate::count::layout::Layout;
use crate::count::trunk::fold_trunk;
use crate::count::Grown;
use crate::slices::{carve, sort_by_key};
use crate::{ensure, memory, Monitor, NodeId, Result, Series};
use std::ops::Range;

/// Columns of a [`crate::model::Table`], and the positions.
pub struct PlaceColumns<'a> {
    /// By node: its parent.
    pub parent: &'a mut [NodeId],
    /// By node: its last descendant, or itself.
    pub last: &'a mut [NodeId],
    /// By node: its length.
    pub depth: &'a mut [i32],
    /// By node: its earliest position, before which the series spells it.
    pub word_end: &'a mut [i32],
    /// By node: the number of positions before its own. Empty if they are not wanted.
    pub positions_before: &'a mut [i32],
    /// The positions in the order of their deepest node, then increasing. Empty if not wanted.
    pub positions: &'a mut [i32],
}

impl Grown {
    /// Fills in `columns`; `series` is the one that the tree grew from. Returns the head, in the
    /// order of node, offset and state.
    pub fn write_places(
        &self,
        series: &Series,
        mut columns: PlaceColumns,
        monitor: &mut Monitor,
    ) -> Result<Vec<HeadEntry>> {
        columns.check(self.node_count(), self.rank_count())?;
        let placer = Placer::new(self, series, !columns.positions.is_empty(), monitor)?;
        let rows = columns.carve(&placer.nodes.forests, &placer.positions.forests);
        let tasks = rows.enumerate().collect();
        monitor.begin("Collecting counts", self.rank_count());
        let placed = monitor.run_with(tasks, |(index, out), space, monitor| {
            placer.place(index, out, space, monitor)
        })?;
        self.place_trunk(&placer.nodes, &placed, &mut columns)?;
        if !columns.positions.is_empty() {
            self.place_trunk_positions(&placer, &placed, columns, monitor)?;
        }

        let mut of_limbs = Head::new();
        for &entry in placed.iter().flat_map(|placed| &placed.limb_head) {
            of_limbs.add(entry)?;
        }
        let of_forests = placed.into_iter().flat_map(|placed| placed.head);
        head::merge(of_limbs.finish(monitor)?, of_forests)
    }

    fn place_trunk(&self, rows: &Layout, placed: &[Placed], out: &mut PlaceColumns) -> Result<()> {
        let mut earliest = memory::filled(self.trunk.len(), i32::MAX)?;
        let of_forests = placed.iter().map(|placed| placed.earliest);
        fold_trunk(
            &self.trunk,
            &self.forests,
            &mut earliest,
            of_forests,
            i32::min,
        );
        for (index, limb) in self.trunk.iter().enumerate() {
            let row = rows.limbs[index].start;
            out.parent[row] = NodeId::at(rows.limbs[limb.parent].start);
            out.last[row] = NodeId::at(rows.forests[limb.forests.end - 1].end - 1);
            out.depth[row] = limb.depth as i32;
            out.word_end[row] = earliest[index];
        }
        out.parent[0] = NodeId::NONE;
        Ok(())
    }

    fn place_trunk_positions(
        &self,
        placer: &Placer,
        placed: &[Placed],
        out: PlaceColumns,
        monitor: &mut Monitor,
    ) -> Result<()> {
        let slots = &placer.positions.limbs;
        for (rows, slots) in placer.nodes.limbs.iter().zip(slots) {
            out.positions_before[rows.start] = slots.start as i32;
        }
        let mut filled = memory::collect(slots.iter().map(|slots| slots.start))?;
        for (forest, placed) in self.forests.iter().zip(placed) {
            let (start, more) = (&mut filled[forest.limb], &placed.limb_positions);
            out.positions[*start..][..more.len()].copy_from_slice(more);
            *start += more.len();
        }
        monitor.begin("Collecting counts", slots.iter().map(Range::len).sum());
        monitor.run(carve(out.positions, slots).collect(), |own, monitor| {
            sort_by_key(own, |&position| position, monitor)
        })?;
        Ok(())
    }
}

impl PlaceColumns<'_> {
    fn check(&self, nodes: usize, ranks: usize) -> Result<()> {
        let by_node = [
            self.parent.len(),
            self.last.len(),
            self.depth.len(),
            self.word_end.len(),
        ];
        let optional = [self.positions_before.len(), self.positions.len()];
        let fits = by_node == [nodes; 4] && [[0, 0], [nodes, ranks]].contains(&optional);
        ensure(fits, "the result has the wrong length")
    }

    /// The rows of some `nodes`, and of their `positions`.
    fn carve<'a>(
        &'a mut self,
        nodes: &'a [Range<usize>],
        positions: &'a [Range<usize>],
    ) -> impl Iterator<Item = PlaceColumns<'a>> {
        let (mut parent, mut last) = (carve(self.parent, nodes), carve(self.last, nodes));
        let (mut depth, mut word_end) = (carve(self.depth, nodes), carve(self.word_end, nodes));
        let (mut before, mut positions) = (
            carve(self.positions_before, nodes),
            carve(self.positions, positions),
        );
        std::iter::from_fn(move || {
            Some(PlaceColumns {
                parent: parent.next()?,
                last: last.next()?,
                depth: depth.next()?,
                word_end: word_end.next()?,
                positions_before: before.next()?,
                positions: positions.next()?,
            })
        })
    }
}
