//! Reading the nodes off a ranking: a node is a maximal range of ranks that share a past.

use super::Observations;
use crate::ids::Rank;
use crate::memory::{self, TryGrow};
use crate::rank::Limits;
use crate::{Monitor, Result, Series};
use std::mem::replace;
use std::ops::Range;

/// The ranks are scanned in about this many tasks.
const TASKS: usize = 64;

/// The end of an edge along which the occurrences stay the same.
#[derive(Clone, Copy)]
pub struct Node {
    pub depth: u32,
    pub start: Rank,
    pub end: Rank,
}

impl Node {
    /// The number of its occurrences.
    #[inline]
    pub fn size(self) -> u32 {
        (self.end.index() - self.start.index()) as u32
    }
}

/// A node whose first rank the scan has yet to meet.
#[derive(Clone, Copy, Default)]
struct Open {
    depth: u32,
    end: Rank,
    /// The nodes that the scan had found, and the weight that it had passed, on reaching the node.
    nodes_after: usize,
    weight_after: f64,
}

/// The nodes below the root, in groups of whole subtrees, each group in reverse preorder.
pub fn find(
    series: &Series,
    limits: Limits,
    observations: &Observations,
    shared: &[u32],
    monitor: &mut Monitor,
) -> Result<Vec<Vec<Node>>> {
    monitor.begin("Finding nodes", shared.len());
    monitor.run(cut_between_subtrees(shared), |ranks, monitor| {
        let mut nodes = memory::with_capacity(ranks.len())?;
        let mut scan = Scan {
            limits,
            nodes: &mut nodes,
            weight: 0.0,
            alike_until: Rank::at(ranks.end),
            innermost: Open::default(),
            outer: &mut Vec::new(),
        };
        let mut later_next = observations.next[ranks.end - 1];
        for rank in ranks.rev() {
            if replace(&mut later_next, observations.next[rank]) != later_next {
                scan.alike_until = Rank::at(rank + 1);
            }
            let past_length = || observations.past_length(rank, series);
            scan.pass(
                Rank::at(rank),
                shared[rank],
                observations.weight(rank),
                past_length,
            )?;
            monitor.advance(1)?;
        }
        nodes.shrink_to_fit();
        Ok(nodes)
    })
}

/// Goes from the last rank to the first, so that nodes close in reverse preorder.
///
/// It borrows its vectors, so that the other fields can stay in registers.
struct Scan<'a> {
    limits: Limits,
    nodes: &'a mut Vec<Node>,
    weight: f64,
    /// One state follows every rank from the current one to before this.
    alike_until: Rank,
    innermost: Open,
    outer: &'a mut Vec<Open>,
}

impl Scan<'_> {
    /// Takes in a rank, whose past has `shared` values in common with that of the rank before.
    #[inline(always)]
    fn pass(
        &mut self,
        rank: Rank,
        shared: u32,
        weight: f64,
        past_length: impl FnOnce() -> usize,
    ) -> Result<()> {
        // If a node opens here, it reaches as far as the widest one that closes here.
        let mut widest = Open {
            depth: 0,
            end: Rank::at(rank.index() + 1),
            nodes_after: self.nodes.len(),
            weight_after: self.weight,
        };
        self.weight += weight;
        if weight >= self.limits.min_size {
            // One occurrence is enough for a node, as far back as its past goes.
            widest.depth = past_length().min(self.limits.max_depth) as u32;
            if widest.depth > shared.max(self.innermost.depth) {
                self.close(widest, rank)?;
            }
        }
        while self.innermost.depth > shared {
            widest = replace(&mut self.innermost, self.outer.pop().unwrap_or_default());
            self.close(widest, rank)?;
        }
        if self.innermost.depth < shared {
            widest.depth = shared;
            self.outer.try_push(replace(&mut self.innermost, widest))?;
        }
        Ok(())
    }

    #[inline(always)]
    fn close(&mut self, open: Open, start: Rank) -> Result<()> {
        let (Open { depth, end, .. }, size) = (open, self.weight - open.weight_after);
        let is_settled = !self.limits.exact_when_certain && end <= self.alike_until;
        if size < self.limits.min_split || is_settled {
            self.nodes.truncate(open.nodes_after);
        }
        if size >= self.limits.min_size {
            self.nodes.try_push(Node { depth, start, end })?;
        }
        Ok(())
    }
}

/// Cuts the ranks into tasks, at places where neighbours share only the root.
fn cut_between_subtrees(shared: &[u32]) -> Vec<Range<usize>> {
    let mut tasks = Vec::new();
    let mut start = 0;
    while start < shared.len() {
        let least_end = shared.len().min(start + shared.len().div_ceil(TASKS));
        let overhang = shared[least_end..]
            .iter()
            .take_while(|&&length| length > 0)
            .count();
        tasks.push(start..least_end + overhang);
        start = least_end + overhang;
    }
    tasks
}
