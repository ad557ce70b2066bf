//! Writing where the nodes lie: in the tree, and in the series.

use super::forest::{children, fold_upwards, Forest, Gap};
use super::grouper::Grouper;
use super::head::{self, Head, HeadEntry};
use super::layout::Layout;
use super::trunk::fold_trunk;
use super::Grown;
use crate::memory::{self, TryGrow};
use crate::slices::{carve, sort_by_key};
use crate::{ensure, Code, Monitor, NodeId, Result, Series};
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

/// What a forest hands back, beside its rows of the columns.
struct Placed {
    earliest: i32,
    head: Vec<HeadEntry>,
    /// The entries and the positions whose deepest node is the limb.
    limb_head: Vec<HeadEntry>,
    limb_positions: Vec<i32>,
}

/// What a thread works in.
#[derive(Default)]
struct Space {
    gaps: Vec<Gap>,
    levels: Vec<u32>,
    earliest: Vec<i32>,
    grouper: Grouper,
}

struct Placer<'a> {
    grown: &'a Grown,
    series: &'a Series<'a>,
    nodes: Layout,
    positions: Layout,
    wants_positions: bool,
    /// How many values at the start of each segment the head covers.
    head_length: usize,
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
        let PlaceColumns {
            parent,
            last,
            depth,
            word_end,
            positions_before,
            positions,
        } = &columns;
        let (nodes, wanted) = (self.node_count(), usize::from(!positions.is_empty()));
        let fits = [parent.len(), last.len(), depth.len(), word_end.len()] == [nodes; 4]
            && [positions_before.len(), positions.len()]
                == [wanted * nodes, wanted * self.rank_count()];
        ensure(fits, "the result has the wrong length")?;

        let placer = Placer::new(self, series, wanted > 0, monitor)?;
        let rows = columns.carve(&placer.nodes.forests, &placer.positions.forests);
        monitor.begin("Collecting counts", self.rank_count());
        let placed = monitor.run_with(
            rows.enumerate().collect(),
            |(index, out), space, monitor| placer.forest(index, out, space, monitor),
        )?;
        placer.trunk(&placed, columns, monitor)?;

        let mut of_limbs = Head::new();
        for &entry in placed.iter().flat_map(|placed| &placed.limb_head) {
            of_limbs.add(entry)?;
        }
        head::merge(
            of_limbs.finish(monitor)?,
            placed.into_iter().flat_map(|placed| placed.head),
        )
    }
}

impl<'a> Placer<'a> {
    fn new(
        grown: &'a Grown,
        series: &'a Series,
        wants_positions: bool,
        monitor: &mut Monitor,
    ) -> Result<Self> {
        // By forest: the ranks within its nodes, and the greatest depth.
        monitor.begin("Collecting counts", grown.node_count());
        let sizes = monitor.run(
            grown.forests.iter().collect(),
            |Forest { nodes, .. }, monitor| {
                let within: u32 = children(nodes, 0).map(|child| nodes[child].size()).sum();
                monitor.advance(nodes.len())?;
                Ok((
                    within as usize,
                    nodes[1..].iter().map(|node| node.depth).fold(1, u32::max),
                ))
            },
        )?;
        let mut of_limbs: Vec<usize> = memory::zeros(grown.trunk.len())?;
        for (forest, (within, _)) in grown.forests.iter().zip(&sizes) {
            of_limbs[forest.limb] += forest.ranks.len() - within;
        }
        let depths = sizes
            .iter()
            .map(|size| size.1)
            .chain(grown.trunk.iter().map(|limb| limb.depth));
        Ok(Placer {
            grown,
            series,
            nodes: grown.node_layout()?,
            positions: grown.layout(|limb| of_limbs[limb], |forest| sizes[forest].0)?,
            wants_positions,
            head_length: depths.fold(1, u32::max) as usize,
        })
    }

    fn forest(
        &self,
        index: usize,
        out: PlaceColumns,
        space: &mut Space,
        monitor: &mut Monitor,
    ) -> Result<Placed> {
        let forest = &self.grown.forests[index];
        let (nodes, first_row) = (&forest.nodes, self.nodes.forests[index].start);
        let limb_row = self.nodes.limbs[forest.limb].start;
        let id = |node: u32| {
            NodeId::at(if node == 0 {
                limb_row
            } else {
                first_row + node as usize - 1
            })
        };
        for (row, node) in nodes[1..].iter().enumerate() {
            (out.parent[row], out.last[row], out.depth[row]) =
                (id(node.parent), id(node.last), node.depth as i32);
        }

        forest.find_gaps(&mut space.gaps, &mut space.levels)?;
        space.earliest.try_refill(nodes.iter().map(|_| i32::MAX))?;
        let positions: &[i32] =
            bytemuck::cast_slice(&self.grown.observations.position[forest.ranks.clone()]);
        let mut limb_positions = Vec::new();
        if self.wants_positions {
            let (grouped, starts) =
                space
                    .grouper
                    .group(positions, &space.gaps, &mut space.earliest, monitor)?;
            let (of_limb, of_nodes) = grouped.split_at(starts[1] as usize);
            let earlier = self.positions.forests[index].start as i32 - of_limb.len() as i32;
            for (before, &start) in out.positions_before.iter_mut().zip(&starts[1..]) {
                *before = earlier + start as i32;
            }
            out.positions.copy_from_slice(of_nodes);
            limb_positions = memory::collect(of_limb.iter().copied())?;
        } else {
            for gap in &space.gaps {
                let earliest = &mut space.earliest[gap.node as usize];
                *earliest = positions[gap.ranks()]
                    .iter()
                    .copied()
                    .fold(*earliest, i32::min);
            }
        }
        fold_upwards(nodes, &mut space.earliest, i32::min);
        out.word_end.copy_from_slice(&space.earliest[1..]);

        let mut head = self.head(forest, space, id)?.finish(monitor)?;
        let of_limb = head.partition_point(|entry| entry.node == id(0));
        monitor.advance(positions.len())?;
        Ok(Placed {
            earliest: space.earliest[0],
            limb_head: memory::collect(head.drain(..of_limb))?,
            head,
            limb_positions,
        })
    }

    fn head(&self, forest: &Forest, space: &Space, id: impl Fn(u32) -> NodeId) -> Result<Head> {
        let (observations, mut head) = (&self.grown.observations, Head::new());
        let may_start = |node: u32| {
            self.series
                .may_start_segment(space.earliest[node as usize] as usize, self.head_length)
        };
        if !may_start(0) {
            return Ok(head);
        }
        for gap in space.gaps.iter().filter(|gap| may_start(gap.node)) {
            for rank in gap.ranks().map(|rank| forest.ranks.start + rank) {
                let offset = self
                    .series
                    .past_length(observations.position[rank] as usize);
                if offset < self.head_length {
                    head.add(HeadEntry {
                        node: id(gap.node),
                        offset: offset as i32,
                        state: Code::at(observations.next[rank].into()),
                        weight: observations.weight(rank),
                    })?;
                }
            }
        }
        Ok(head)
    }

    fn trunk(&self, placed: &[Placed], out: PlaceColumns, monitor: &mut Monitor) -> Result<()> {
        let Grown { trunk, forests, .. } = self.grown;
        let mut earliest = memory::filled(trunk.len(), i32::MAX)?;
        let by_forest = || forests.iter().map(|forest| forest.limb).zip(placed);
        fold_trunk(
            trunk,
            &mut earliest,
            by_forest().map(|(limb, placed)| (limb, placed.earliest)),
            i32::min,
        );
        for (index, (limb, rows)) in trunk.iter().zip(&self.nodes.limbs).enumerate() {
            out.parent[rows.start] = NodeId::at(self.nodes.limbs[limb.parent].start);
            out.last[rows.start] = NodeId::at(self.nodes.forests[limb.forests.end - 1].end - 1);
            (out.depth[rows.start], out.word_end[rows.start]) =
                (limb.depth as i32, earliest[index]);
            if self.wants_positions {
                out.positions_before[rows.start] = self.positions.limbs[index].start as i32;
            }
        }
        out.parent[0] = NodeId::NONE;
        if !self.wants_positions {
            return Ok(());
        }

        let mut filled = memory::collect(self.positions.limbs.iter().map(|rows| rows.start))?;
        for (limb, Placed { limb_positions, .. }) in by_forest() {
            out.positions[filled[limb]..][..limb_positions.len()].copy_from_slice(limb_positions);
            filled[limb] += limb_positions.len();
        }
        monitor.begin(
            "Collecting counts",
            self.positions.limbs.iter().map(Range::len).sum(),
        );
        let tasks = carve(out.positions, &self.positions.limbs).collect();
        monitor
            .run(tasks, |positions, monitor| {
                sort_by_key(positions, |&position| position, monitor)
            })
            .map(drop)
    }
}

impl PlaceColumns<'_> {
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
