//! Where the nodes of one forest lie.

use super::grouper::Grouper;
use super::head::{Head, HeadEntry};
use super::PlaceColumns;
use crate::count::forest::{children, fold_upwards, Forest, Gap};
use crate::count::layout::Layout;
use crate::count::Grown;
use crate::memory::{self, TryGrow};
use crate::{Code, Monitor, NodeId, Result, Series};

/// What a forest hands back, beside its rows of the columns.
pub struct Placed {
    pub earliest: i32,
    pub head: Vec<HeadEntry>,
    /// The entries and the positions whose deepest node is the limb.
    pub limb_head: Vec<HeadEntry>,
    pub limb_positions: Vec<i32>,
}

/// What a thread works in.
#[derive(Default)]
pub struct Space {
    gaps: Vec<Gap>,
    levels: Vec<u32>,
    earliest: Vec<i32>,
    grouper: Grouper,
}

pub struct Placer<'a> {
    grown: &'a Grown,
    series: &'a Series<'a>,
    pub nodes: Layout,
    pub positions: Layout,
    wants_positions: bool,
    /// How many values at the start of each segment the head covers.
    head_length: usize,
}

impl<'a> Placer<'a> {
    pub fn new(
        grown: &'a Grown,
        series: &'a Series,
        wants_positions: bool,
        monitor: &mut Monitor,
    ) -> Result<Self> {
        // By forest: the ranks within its nodes, and their greatest depth.
        monitor.begin("Collecting counts", grown.node_count());
        let sizes = monitor.run(grown.forests.iter().collect(), |forest, monitor| {
            let nodes = &forest.nodes;
            let within: u32 = children(nodes, 0).map(|child| nodes[child].size()).sum();
            let depth = nodes[1..].iter().map(|node| node.depth).fold(0, u32::max);
            monitor.advance(nodes.len())?;
            Ok((within as usize, depth))
        })?;
        let mut depth = grown.trunk.iter().map(|limb| limb.depth).fold(0, u32::max);
        let mut of_limbs: Vec<usize> = memory::zeros(grown.trunk.len())?;
        for (forest, &(within, deepest)) in grown.forests.iter().zip(&sizes) {
            of_limbs[forest.limb] += forest.ranks.len() - within;
            depth = depth.max(deepest);
        }
        Ok(Placer {
            grown,
            series,
            nodes: grown.node_layout()?,
            positions: grown.layout(|limb| of_limbs[limb], |forest| sizes[forest].0)?,
            wants_positions,
            head_length: depth.max(1) as usize,
        })
    }

    /// Fills in the rows of the forest at `index`.
    pub fn place(
        &self,
        index: usize,
        mut out: PlaceColumns,
        space: &mut Space,
        monitor: &mut Monitor,
    ) -> Result<Placed> {
        let forest = &self.grown.forests[index];
        let limb_row = self.nodes.limbs[forest.limb].start;
        let row_before = self.nodes.forests[index].start - 1;
        let id = |node: u32| match node {
            0 => NodeId::at(limb_row),
            _ => NodeId::at(row_before + node as usize),
        };
        for (row, node) in forest.nodes[1..].iter().enumerate() {
            out.parent[row] = id(node.parent);
            out.last[row] = id(node.last);
            out.depth[row] = node.depth as i32;
        }

        forest.find_gaps(&mut space.gaps, &mut space.levels)?;
        let limb_positions = self.place_positions(index, &mut out, space, monitor)?;
        fold_upwards(&forest.nodes, &mut space.earliest, i32::min);
        out.word_end.copy_from_slice(&space.earliest[1..]);

        let mut head = self.head(forest, space, id)?.finish(monitor)?;
        let of_limb = head.partition_point(|entry| entry.node == id(0));
        monitor.advance(forest.ranks.len())?;
        Ok(Placed {
            earliest: space.earliest[0],
            limb_head: memory::collect(head.drain(..of_limb))?,
            head,
            limb_positions,
        })
    }

    /// Notes the earliest of each node's own positions. If they are all wanted, writes those of the
    /// nodes and returns those of the limb.
    fn place_positions(
        &self,
        index: usize,
        out: &mut PlaceColumns,
        space: &mut Space,
        monitor: &mut Monitor,
    ) -> Result<Vec<i32>> {
        let forest = &self.grown.forests[index];
        let positions = self.grown.observations.positions(forest);
        let (gaps, earliest) = (&space.gaps, &mut space.earliest);
        earliest.try_refill(forest.nodes.iter().map(|_| i32::MAX))?;
        if !self.wants_positions {
            for gap in gaps {
                let (own, least) = (
                    positions[gap.ranks()].iter(),
                    &mut earliest[gap.node as usize],
                );
                *least = own.copied().fold(*least, i32::min);
            }
            return Ok(Vec::new());
        }
        let (grouped, starts) = space.grouper.group(positions, gaps, earliest, monitor)?;
        let (of_limb, of_nodes) = grouped.split_at(starts[1] as usize);
        let earlier = self.positions.forests[index].start as i32 - of_limb.len() as i32;
        for (before, &start) in out.positions_before.iter_mut().zip(&starts[1..]) {
            *before = earlier + start as i32;
        }
        out.positions.copy_from_slice(of_nodes);
        memory::collect(of_limb.iter().copied())
    }

    fn head(&self, forest: &Forest, space: &Space, id: impl Fn(u32) -> NodeId) -> Result<Head> {
        let (series, observations) = (self.series, &self.grown.observations);
        let may_start = |node: u32| {
            let earliest = space.earliest[node as usize];
            series.may_start_segment(earliest as usize, self.head_length)
        };
        let mut head = Head::new();
        if !may_start(0) {
            return Ok(head);
        }
        for gap in space.gaps.iter().filter(|gap| may_start(gap.node)) {
            for rank in gap.ranks().map(|rank| forest.ranks.start + rank) {
                let offset = series.past_length(observations.position[rank] as usize);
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
}
