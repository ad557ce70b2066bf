//! Reading the nodes off a ranking: a node is a maximal range of ranks that share a past.

use super::ranking::Observations;
use super::Limits;
use crate::memory::TryGrow;
use crate::{Monitor, Result, Series};
use std::ops::Range;

/// The ranks are scanned in about this many tasks.
const TASKS: usize = 64;

/// The end of an edge along which the occurrences stay the same.
#[derive(Clone, Copy)]
pub struct Node {
    pub depth: u32,
    pub start: u32,
    pub end: u32,
}

/// A node whose first rank the scan has yet to meet.
#[derive(Clone, Copy, Default)]
struct Open {
    depth: u32,
    end: u32,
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
        let mut nodes: Vec<Node> = crate::memory::with_capacity(ranks.len())?;
        let (mut innermost, mut outer) = (Open::default(), Vec::new());
        let mut weight_passed = 0.0;
        for rank in ranks.rev() {
            let start = rank as u32;
            let mut closed = Open {
                depth: shared[rank],
                end: start + 1,
                nodes_after: nodes.len(),
                weight_after: weight_passed,
            };
            weight_passed += observations.weight(rank);
            if observations.weight(rank) >= limits.min_size {
                // One occurrence is enough for a node, as far back as its past goes.
                let past_length = series.past_length(observations.position[rank] as usize);
                let (depth, end) = (past_length.min(limits.max_depth) as u32, closed.end);
                if depth > shared[rank].max(innermost.depth) {
                    nodes.try_push(Node { depth, start, end })?;
                }
            }
            while innermost.depth > shared[rank] {
                let (Open { depth, end, .. }, size) =
                    (innermost, weight_passed - innermost.weight_after);
                let has_children = size >= limits.min_split;
                nodes.truncate(if has_children {
                    nodes.len()
                } else {
                    innermost.nodes_after
                });
                if size >= limits.min_size {
                    nodes.try_push(Node { depth, start, end })?;
                }
                closed = Open {
                    depth: shared[rank],
                    ..innermost
                };
                innermost = outer.pop().unwrap_or_default();
            }
            if innermost.depth < shared[rank] {
                outer.try_push(std::mem::replace(&mut innermost, closed))?;
            }
            monitor.advance(1)?;
        }
        nodes.shrink_to_fit();
        Ok(nodes)
    })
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
