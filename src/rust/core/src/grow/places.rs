//! Where the kept nodes lie: in the tree, and in the series.

use super::nodes::Node;
use super::{Grown, Request};
use crate::memory::{self, TryGrow};
use crate::slices::sort_by_key;
use crate::{Code, Monitor, Result, Series};
use std::ops::Range;

/// The weight of the values that come `offset` steps into a segment, are `state`, and have `node`
/// as their deepest kept node. Likelihoods that leave out the start of a series need these.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct HeadEntry {
    /// From 1.
    pub node: i32,
    /// From 0.
    pub offset: i32,
    /// The value.
    pub state: Code,
    /// The sum of the weights.
    pub weight: f64,
}

/// The places of the kept nodes.
#[derive(Debug, Default, PartialEq)]
pub struct Places {
    /// By node: its last descendant, or itself.
    pub last: Vec<i32>,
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
        let mut last = memory::collect((0..nodes.len() as i32).map(|index| index + 1))?;
        fold_upwards(&mut last, request.parent, i32::max);
        let mut out = Places::default();
        out.word_end.try_reserve_exact(nodes.len())?;
        if request.positions {
            out.positions
                .try_reserve_exact(self.observations.position.len())?;
            out.positions_before.try_reserve_exact(nodes.len())?;
        }
        for index in 0..nodes.len() {
            let (head_start, positions_start) = (out.head.len(), out.positions.len());
            let mut earliest = i32::MAX;
            for ranks in local_ranks(nodes, &last, index) {
                let positions = self.observations.position[ranks.clone()].iter();
                let positions = positions.map(|&position| position as i32);
                earliest = positions.clone().fold(earliest, i32::min);
                if request.positions {
                    out.positions.extend(positions);
                }
                monitor.advance(ranks.len())?;
                if series.may_start_segment(earliest as usize, request.head_length) {
                    self.add_head(series, index, ranks, request.head_length, &mut out.head)?;
                }
            }
            out.word_end.push(earliest);
            merge_head(&mut out.head, head_start, monitor)?;
            if request.positions {
                out.positions_before.push(positions_start as i32);
                sort_by_key(&mut out.positions[positions_start..], |&at| at, monitor)?;
            }
        }
        fold_upwards(&mut out.word_end, request.parent, i32::min);
        Ok(Places { last, ..out })
    }

    fn add_head(
        &self,
        series: &Series,
        index: usize,
        ranks: Range<usize>,
        head_length: usize,
        head: &mut Vec<HeadEntry>,
    ) -> Result<()> {
        for rank in ranks {
            let offset = series.past_length(self.observations.position[rank] as usize);
            if offset < head_length {
                head.try_push(HeadEntry {
                    node: index as i32 + 1,
                    offset: offset as i32,
                    state: Code::from(self.observations.next[rank]),
                    weight: self.observations.weight(rank),
                })?;
            }
        }
        Ok(())
    }
}

/// Combines the value of each node with those of its descendants.
fn fold_upwards(values: &mut [i32], parent: &[i32], combine: impl Fn(i32, i32) -> i32) {
    for index in (1..values.len()).rev() {
        let above = parent[index] as usize - 1;
        values[above] = combine(values[above], values[index]);
    }
}

/// The ranges of a node's ranks that none of its children covers.
#[inline]
fn local_ranks<'a>(
    nodes: &'a [Node],
    last: &'a [i32],
    index: usize,
) -> impl Iterator<Item = Range<usize>> + 'a {
    let (mut start, mut child) = (nodes[index].start, index + 1);
    std::iter::from_fn(move || {
        while child < last[index] as usize {
            let gap = start..nodes[child].start;
            (start, child) = (nodes[child].end, last[child] as usize);
            if !gap.is_empty() {
                return Some(gap);
            }
        }
        let rest = std::mem::replace(&mut start, nodes[index].end)..nodes[index].end;
        (!rest.is_empty()).then_some(rest)
    })
    .map(|ranks| ranks.start as usize..ranks.end as usize)
}

/// Sorts the entries from `start` on, and adds up those that are alike.
#[inline]
fn merge_head(head: &mut Vec<HeadEntry>, start: usize, monitor: &mut Monitor) -> Result<()> {
    if head.len() < start + 2 {
        return Ok(());
    }
    let key = |entry: &HeadEntry| (entry.offset as u64) << 16 | entry.state as u64;
    sort_by_key(&mut head[start..], key, monitor)?;
    let mut last = start;
    for index in start + 1..head.len() {
        if key(&head[index]) == key(&head[last]) {
            head[last].weight += head[index].weight;
        } else {
            last += 1;
            head[last] = head[index];
        }
    }
    head.truncate(last + 1);
    Ok(())
}
