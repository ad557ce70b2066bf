//! Where the kept nodes lie: in the tree, and in the series.

use super::head::{Head, HeadEntry};
use super::nodes::Node;
use super::shape::{fold_upwards, Shape};
use super::{Grown, Request};
use crate::slices::sort_by_key;
use crate::{Code, Monitor, NodeId, Result, Series};
use std::ops::Range;

/// The places of the kept nodes.
#[derive(Debug, Default, PartialEq)]
pub struct Places {
    /// How they nest.
    pub shape: Shape,
    /// By node: its earliest position, before which the series spells it.
    pub word_end: Vec<i32>,
    /// In the order of node, offset and state.
    pub head: Vec<HeadEntry>,
    /// On request, the positions in the order of their deepest node, then increasing.
    pub positions: Vec<i32>,
    /// On request, by node: the number of positions before its own.
    pub positions_before: Vec<i32>,
}

impl Grown {
    pub(super) fn places(
        &self,
        series: &Series,
        nodes: &[Node],
        request: &Request,
        monitor: &mut Monitor,
    ) -> Result<Places> {
        let mut shape = Shape::new(nodes)?;
        if request.short_leaves {
            shape.shorten_leaves();
        }
        let head_length = shape.head_length();
        let (mut out, mut head) = (Places::default(), Head::new());
        out.word_end.try_reserve_exact(nodes.len())?;
        if request.positions {
            out.positions
                .try_reserve_exact(self.observations.position.len())?;
            out.positions_before.try_reserve_exact(nodes.len())?;
        }
        for index in 0..nodes.len() {
            let positions_start = out.positions.len();
            let mut earliest = i32::MAX;
            for ranks in local_ranks(nodes, &shape.last, index) {
                let positions = self.observations.position[ranks.clone()].iter();
                let positions = positions.map(|&position| position as i32);
                if request.positions {
                    positions.for_each(|position| {
                        earliest = earliest.min(position);
                        out.positions.push(position);
                    });
                } else {
                    earliest = positions.fold(earliest, i32::min);
                }
                monitor.advance(ranks.len())?;
                if series.may_start_segment(earliest as usize, head_length) {
                    self.add_head(series, index, ranks, head_length, &mut head)?;
                }
            }
            out.word_end.push(earliest);
            if request.positions {
                out.positions_before.push(positions_start as i32);
                sort_positions(&mut out.positions[positions_start..], monitor)?;
            }
        }
        fold_upwards(&mut out.word_end, &shape.parent, i32::min);
        Ok(Places {
            shape,
            head: head.finish(monitor)?,
            ..out
        })
    }

    fn add_head(
        &self,
        series: &Series,
        index: usize,
        ranks: Range<usize>,
        head_length: usize,
        head: &mut Head,
    ) -> Result<()> {
        for rank in ranks {
            let position = self.observations.position[rank] as usize;
            let offset = series.past_length(position);
            if offset < head_length {
                head.add(HeadEntry {
                    node: NodeId::at(index),
                    offset: offset as i32,
                    state: match self.observations.next.get(rank) {
                        Some(&next) => Code::at(next.into()),
                        None => series.codes()[position],
                    },
                    weight: self.observations.weight(rank),
                })?;
            }
        }
        Ok(())
    }
}

/// In a whole tree most nodes have a position or two of their own, too few for a call to pay.
#[inline]
fn sort_positions(positions: &mut [i32], monitor: &mut Monitor) -> Result<()> {
    match positions {
        [] | [_] => {}
        [first, second] => {
            (*first, *second) = (i32::min(*first, *second), i32::max(*first, *second))
        }
        _ => sort_by_key(positions, |&position| position, monitor)?,
    }
    Ok(())
}

/// The ranges of a node's ranks that none of its children covers.
#[inline]
fn local_ranks<'a>(
    nodes: &'a [Node],
    last: &'a [NodeId],
    index: usize,
) -> impl Iterator<Item = Range<usize>> + 'a {
    let (mut start, mut child) = (nodes[index].start, index + 1);
    std::iter::from_fn(move || {
        while child <= last[index].index() {
            let gap = start..nodes[child].start;
            (start, child) = (nodes[child].end, last[child].index() + 1);
            if !gap.is_empty() {
                return Some(gap);
            }
        }
        let rest = std::mem::replace(&mut start, nodes[index].end)..nodes[index].end;
        (!rest.is_empty()).then_some(rest)
    })
    .map(|ranks| ranks.start.up_to(ranks.end))
}
