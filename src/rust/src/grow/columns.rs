//! A grown tree as R's columns, which the core's threads fill in place.

use crate::failure::Outcome;
use crate::write::{record, vector, Output};
use ctxtree_core::count::{CellColumns, Grown, PlaceColumns};
use ctxtree_core::{Monitor, Series};
use extendr_api::prelude::*;

/// Unless the tree `is_judged`, its statistics are 0.
pub fn counts(grown: &Grown, is_judged: bool, monitor: &mut Monitor) -> Outcome<Robj> {
    let census = grown.census(monitor)?;
    let (nodes, cells) = (grown.node_count(), census.cell_count());
    let (mut total, mut statistic) = (Output::new(nodes)?, Output::new(nodes)?);
    let (mut end, mut state, mut count) = (
        Output::new(nodes)?,
        Output::new(cells)?,
        Output::new(cells)?,
    );
    if !is_judged {
        statistic.items().fill(0.0);
    }
    let columns = CellColumns {
        total: total.items(),
        statistic: if is_judged {
            statistic.items()
        } else {
            &mut []
        },
        end: end.items(),
        state: state.items(),
        count: count.items(),
    };
    census.write(columns, monitor)?;
    record!(
        nodes = record!(statistic = statistic, total = total, cell_end = end)?,
        cells = record!(state = state, count = count)?
    )
}

/// The `occurrences` are empty unless R `wants_positions`.
pub fn places(
    grown: &Grown,
    series: &Series,
    wants_positions: bool,
    monitor: &mut Monitor,
) -> Outcome<Robj> {
    let (nodes, wanted) = (grown.node_count(), usize::from(wants_positions));
    let (mut parent, mut last) = (Output::new(nodes)?, Output::new(nodes)?);
    let (mut depth, mut word_end) = (Output::new(nodes)?, Output::new(nodes)?);
    let mut before = Output::new(wanted * nodes)?;
    let mut position = Output::new(wanted * grown.rank_count())?;
    let columns = PlaceColumns {
        parent: parent.items(),
        last: last.items(),
        depth: depth.items(),
        word_end: word_end.items(),
        positions_before: before.items(),
        positions: position.items(),
    };
    let head = grown.write_places(series, columns, monitor)?;
    record!(
        nodes = record!(
            parent = parent,
            depth = depth,
            last = last,
            word_end = word_end
        )?,
        head = record!(
            node = vector(head.iter().map(|entry| entry.node))?,
            offset = vector(head.iter().map(|entry| entry.offset))?,
            state = vector(head.iter().map(|entry| entry.state))?,
            weight = vector(head.iter().map(|entry| entry.weight))?
        )?,
        occurrences = record!(position = position, before = before)?
    )
}
