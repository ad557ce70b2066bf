//! The size of a chain, without building it.
//!
//! The memories are the distinct substrings of the contexts. A context of length `n` can have
//! `n * n / 2` of them, but a tree of the text that spells the contexts counts them in linear time.

use super::MAX_MOVES;
use crate::count::{Grown, Request};
use crate::model::{Model, Table};
use crate::rank::{Engine, Limits};
use crate::{memory, Code, Monitor, NodeId, Result, Segment, Series};

/// If the chain of `table` has more than [`MAX_MOVES`] transitions, how many it has. Where the
/// strings of the tree are too many already, only those are counted.
pub fn excessive_size(table: Table, monitor: &mut Monitor) -> Result<Option<f64>> {
    let model = Model::new(table)?;
    let (mut least, mut most) = (1.0, 1.0);
    // By position in the text: the longest memory that ends before it.
    let mut longest: Vec<u32> = memory::zeros(table.text.len() + 1)?;
    for node in 1..model.node_count() {
        let (shortest, length) = super::closure::lengths(&model, node).into_inner();
        least += (length + 1 - shortest) as f64;
        most += (length + 1 - shortest) as f64 * length as f64;
        let slot = &mut longest[table.word_end[node] as usize];
        *slot = (*slot).max(length as u32);
    }
    let excess = |memories: f64| {
        Some(memories * table.states as f64).filter(|&moves| moves > MAX_MOVES as f64)
    };
    if excess(most).is_none() || excess(least).is_some() {
        return Ok(excess(least));
    }
    for position in (0..table.text.len()).rev() {
        longest[position] = longest[position].max(longest[position + 1].saturating_sub(1));
    }
    Ok(excess(count_memories(table, &longest, monitor)?))
}

fn count_memories(table: Table, longest: &[u32], monitor: &mut Monitor) -> Result<f64> {
    // A string counts only if a value follows it.
    let codes = memory::collect(table.text.iter().copied().chain([Code::FIRST]))?;
    let whole = Segment {
        span: 0..codes.len(),
        weight: 1.0,
    };
    let series = Series::new(&codes, table.states, vec![whole])?;
    let limits = Limits {
        min_size: 1.0,
        min_split: 0.0,
        max_depth: longest.iter().copied().fold(0, u32::max) as usize,
        exact_when_certain: true,
        each_position: true,
    };
    let grown = Grown::new(&series, limits, Engine::Auto, monitor)?;
    let request = Request {
        kept: &memory::collect((0..grown.node_count()).map(NodeId::at))?,
        short_leaves: false,
        positions: true,
    };
    let ((), places) = grown.fetch(&series, &request, drop, monitor)?;

    // By node: the longest memory that ends with its string. Its edge is memories up to that length.
    let mut reach: Vec<i32> = memory::zeros(grown.node_count())?;
    let (mut count, mut end) = (1.0, places.positions.len());
    for node in (1..reach.len()).rev() {
        let start = places.positions_before[node] as usize;
        let own = places.positions[start..end].iter();
        let length = own.fold(reach[node], |most, &at| {
            most.max(longest[at as usize] as i32)
        });
        let (parent, depth) = (places.shape.parent[node].index(), &places.shape.depth);
        count += f64::from((length.min(depth[node]) - depth[parent]).max(0));
        (reach[parent], end) = (reach[parent].max(length), start);
    }
    Ok(count)
}
