//! Entry points that grow a tree, and fetch the nodes that R keeps.

use crate::convert::{series, with_model, with_series};
use crate::handle;
use crate::host::reply_monitored;
use crate::read::Fields;
use crate::reply::{Failure, Outcome};
use crate::write::{copy, record, vector, Output};
use ctxtree_core::count::{Cells, Grown, Report, Request};
use ctxtree_core::model::Matcher;
use ctxtree_core::rank::{Engine, Limits, Tallies};
use ctxtree_core::{Monitor, NodeId, Selection, Series};
use extendr_api::prelude::*;

/// `growth` has the limits and the engine. It may also have `tallies` to count instead of the
/// series, or say which positions count: see [`selection`]. If it `is_unjudged`, the report
/// is only the number of nodes.
#[extendr]
fn ffi_grow(data: Robj, growth: Robj, host: Robj) -> Robj {
    reply_monitored(&host, |monitor| {
        let growth = Fields::of(&growth, "growth")?;
        let Some(grown) = with_series(&data, |series| grow(series, &growth, monitor))? else {
            return record!();
        };
        if growth.flag("is_unjudged").unwrap_or(false) {
            return record!(
                size = grown.node_count() as i32,
                handle = handle::new(grown)?
            );
        }
        let mut parent = Output::new(grown.node_count())?;
        let mut statistic = Output::new(grown.node_count())?;
        let report = Report {
            parent: parent.items(),
            statistic: statistic.items(),
        };
        grown.report(report, monitor)?;
        let top = match growth.list("below") {
            Ok(below) => grown.top(below.count("depth")?)?,
            Err(_) => vec![NodeId::ROOT],
        };
        record!(
            top = copy(&top)?,
            handle = handle::new(grown)?,
            parent = parent,
            statistic = statistic
        )
    })
}

/// `None` if no position counts.
fn grow(series: &Series, growth: &Fields, monitor: &mut Monitor) -> Outcome<Option<Grown>> {
    let limits = Limits {
        min_size: growth.number("min_size")?,
        min_split: growth.number("min_split")?,
        max_depth: growth.count("max_depth")?,
        exact_when_certain: growth.flag("exact_when_certain")?,
        each_position: growth.flag("positions")?,
    };
    if let Ok(rows) = growth.list("tallies") {
        let tallies = Tallies {
            text: series.codes(),
            word_end: rows.slice("word_end")?,
            depth: rows.slice("depth")?,
            state: rows.slice("state")?,
            count: rows.slice("count")?,
        };
        return Ok(Some(Grown::from_tallies(
            series, &tallies, limits, monitor,
        )?));
    }
    let engine = match growth.get("engine")?.as_str() {
        Some("auto") => Engine::Auto,
        Some("sort") => Engine::Sort,
        Some("ukkonen") => Engine::Ukkonen,
        _ => return Err(Failure::Field("engine")),
    };
    Ok(match selection(series, growth, monitor)? {
        None => Some(Grown::new(series, limits, engine, monitor)?),
        Some(chosen) if chosen.count() == 0 => None,
        Some(chosen) => Some(Grown::new(
            &series.counting_only(&chosen)?,
            limits,
            engine,
            monitor,
        )?),
    })
}

/// The positions after the first `skip` of each segment, or those `below` some leaves of a tree.
fn selection(
    series: &Series,
    growth: &Fields,
    monitor: &mut Monitor,
) -> Outcome<Option<Selection>> {
    if let Ok(skip) = growth.count("skip") {
        return Ok(Some(Selection::with_past_of(skip, series)?));
    }
    let Ok(below) = growth.list("below") else {
        return Ok(None);
    };
    with_model(below.get("tree")?, |model| {
        let matcher = Matcher::new(model, series.observed())?;
        Ok(Some(matcher.select(
            series,
            below.slice("leaves")?,
            monitor,
        )?))
    })
}

fn cell_columns(cells: Cells) -> Outcome<Robj> {
    record!(
        nodes = record!(total = copy(&cells.total)?, cell_end = copy(&cells.end)?)?,
        cells = record!(state = copy(&cells.state)?, count = copy(&cells.count)?)?
    )
}

#[extendr]
fn ffi_fetch(handle: Robj, data: Robj, request: Robj, host: Robj) -> Robj {
    reply_monitored(&host, |monitor| {
        let fields = Fields::of(&request, "request")?;
        let request = Request {
            kept: fields.slice("kept")?,
            short_leaves: fields.flag("short_leaves")?,
            positions: fields.flag("positions")?,
        };
        let data = Fields::of(&data, "data")?;
        let series = series(&data, Series::checked_before)?;
        let (cells, places) = handle::with(&handle, |grown: &mut Grown| {
            Ok(grown.fetch(&series, &request, cell_columns, monitor)?)
        })?;
        let head = || places.head.iter();
        record!(
            counts = cells?,
            nodes = record!(
                parent = copy(&places.shape.parent)?,
                depth = copy(&places.shape.depth)?,
                last = copy(&places.shape.last)?,
                word_end = copy(&places.word_end)?
            )?,
            head = record!(
                node = vector(head().map(|entry| entry.node))?,
                offset = vector(head().map(|entry| entry.offset))?,
                state = vector(head().map(|entry| entry.state))?,
                weight = vector(head().map(|entry| entry.weight))?
            )?,
            occurrences = record!(
                position = copy(&places.positions)?,
                before = copy(&places.positions_before)?
            )?
        )
    })
}

extendr_module! {
    mod grow;
    fn ffi_grow;
    fn ffi_fetch;
}
