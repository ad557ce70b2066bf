//! The Ukkonen engine: the suffix tree of `rev(x)[-1]` has a leaf for the past of each position,
//! and a walk in state order ranks them.

use super::ranking::Ranking;
use super::Limits;
use crate::memory::{self, TryGrow};
use crate::suffix::{Arena, NodeId, SuffixTree, Symbol};
use crate::{Monitor, Result, Segment, Series};

pub fn rank(series: &Series, limits: Limits, monitor: &mut Monitor) -> Result<Ranking> {
    let (tree, position_of_suffix) = build(series, monitor)?;
    let mut ranking = Ranking::zeros(series.counted())?;
    let (mut rank, mut shared) = (0, 0);
    monitor.begin("Reading the suffix tree", series.observed());
    for_each_leaf(tree.arena(), series.states(), |suffix, fork_depth| {
        // The suffix that is just the end mark stands for no position.
        let position = position_of_suffix.get(suffix);
        shared = fork_depth.min(shared);
        if let Some(&position) = position.filter(|&&at| series.is_counted(at as usize)) {
            let length = series.past_length(position as usize).min(limits.max_depth);
            ranking.position[rank] = position;
            ranking.next[rank] = series.codes()[position as usize].index() as u16;
            ranking.shared[rank] = shared.min(length) as u32;
            (rank, shared) = (rank + 1, length);
        }
        monitor.advance(1)
    })?;
    Ok(ranking)
}

/// The tree of the reversed segments, each without its last value and closed by a separator.
/// A final mark makes every suffix a leaf.
fn build(series: &Series, monitor: &mut Monitor) -> Result<(SuffixTree, Vec<u32>)> {
    let separator = series.states() as Symbol;
    let mut word = memory::with_capacity(series.observed() + 1)?;
    let mut position_of_suffix = memory::with_capacity(series.observed())?;
    for Segment { span, .. } in series.segments() {
        let past = series.codes()[span.start..span.end - 1].iter().rev();
        word.extend(past.map(|&code| code.index() as Symbol).chain([separator]));
        position_of_suffix.extend(span.clone().rev().map(|position| position as u32));
    }
    word.push(separator + 1);
    let mut tree = SuffixTree::with_capacity(word.len())?;
    monitor.begin("Building the suffix tree", word.len());
    tree.extend(&word, monitor)?;
    Ok((tree, position_of_suffix))
}

/// Visits the leaves in state order, separators first, with the start of their suffix and the
/// depth at which they part from the leaf before.
fn for_each_leaf(
    arena: &Arena,
    states: usize,
    mut visit: impl FnMut(usize, usize) -> Result<()>,
) -> Result<()> {
    let mut waiting: Vec<(Symbol, NodeId, u32)> = vec![(0, NodeId::ROOT, 0)];
    let mut fork_depth = 0;
    while let Some((_, node, parent_depth)) = waiting.pop() {
        let edge = arena.edge(node);
        fork_depth = fork_depth.min(parent_depth as usize);
        if arena.is_leaf(node) {
            visit(edge.start - parent_depth as usize, fork_depth)?;
            fork_depth = usize::MAX;
        } else {
            let (first_child, depth) = (waiting.len(), parent_depth + edge.len() as u32);
            waiting.try_extend(
                arena
                    .children(node)
                    .map(|(symbol, child)| (symbol, child, depth)),
            )?;
            waiting[first_child..].sort_unstable_by_key(|&(symbol, ..)| {
                std::cmp::Reverse(((symbol as usize) < states, symbol))
            });
        }
    }
    Ok(())
}
