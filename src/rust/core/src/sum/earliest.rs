//! Where the nodes of a sum first occur, which is where a tree of all the data would spell them.

use crate::model::{Matcher, Model};
use crate::{memory, Monitor, NodeId, Result, Segment, Series};

/// The positions matched first. They nearly always show every node of a pruned tree.
const FIRST_STRETCH: usize = 1 << 16;

/// By node: the first position whose past it matches, or infinity.
pub fn earliest_positions(
    model: &Model,
    series: &Series,
    monitor: &mut Monitor,
) -> Result<Vec<f64>> {
    let matcher = Matcher::new(model, series.observed())?;
    let mut earliest = memory::filled(model.node_count(), f64::INFINITY)?;
    let (length, mut unseen, mut done) = (series.codes().len(), model.node_count(), 0);
    while done < length && unseen > 0 {
        let stretch = done..length.min(2 * done + FIRST_STRETCH);
        // Its pasts reach into the stretch before.
        let from = done.saturating_sub(depth_of(model));
        let pieces = series
            .pieces(from..stretch.end)
            .map(|(start, piece)| Segment {
                span: piece.start - from..piece.end - from,
                weight: series.segment_at(start).weight,
            });
        let codes = &series.codes()[from..stretch.end];
        let part = Series::checked_before(codes, series.states(), memory::collect(pieces)?)?;
        let mut nodes = memory::filled(codes.len(), NodeId::MISSING)?;
        matcher.match_positions(&part, &mut nodes, monitor)?;
        for (position, &deepest) in stretch.clone().zip(&nodes[done - from..]) {
            // Neither a gap nor the parent of the root names a row.
            let mut node = deepest.index();
            while let Some(first) = earliest.get_mut(node).filter(|first| first.is_infinite()) {
                (*first, unseen) = (position as f64, unseen - 1);
                node = model.table().parent[node].index();
            }
        }
        done = stretch.end;
    }
    Ok(earliest)
}

fn depth_of(model: &Model) -> usize {
    model.table().depth.iter().copied().fold(0, i32::max) as usize
}
