//! Entry points that grow a tree, and fetch the nodes that R keeps.

use crate::convert::with_series;
use crate::handle;
use crate::host::reply_monitored;
use crate::read::Fields;
use crate::reply::{Failure, Outcome};
use crate::write::{copy, record, vector, Output};
use ctxtree_core::count::{Cells, Grown, Report, Request};
use ctxtree_core::rank::{Engine, Limits};
use extendr_api::prelude::*;

#[extendr]
fn ffi_grow(data: Robj, growth: Robj, host: Robj) -> Robj {
    reply_monitored(&host, |monitor| {
        let growth = Fields::of(&growth, "growth")?;
        let limits = Limits {
            min_size: growth.number("min_size")?,
            min_split: growth.number("min_split")?,
            max_depth: growth.count("max_depth")?,
            exact_when_certain: growth.flag("exact_when_certain")?,
        };
        let engine = match growth.get("engine")?.as_str() {
            Some("auto") => Engine::Auto,
            Some("sort") => Engine::Sort,
            Some("ukkonen") => Engine::Ukkonen,
            _ => return Err(Failure::Field("engine")),
        };
        let grown = with_series(&data, |series| {
            Ok(Grown::new(series, limits, engine, monitor)?)
        })?;
        let mut parent = Output::new(grown.node_count())?;
        let mut statistic = Output::new(grown.node_count())?;
        let report = Report {
            parent: parent.items(),
            statistic: statistic.items(),
        };
        grown.report(report, monitor)?;
        record!(
            handle = handle::new(grown)?,
            parent = parent,
            statistic = statistic
        )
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
        let (cells, places) = handle::with(&handle, |grown: &mut Grown| {
            with_series(&data, |series| {
                Ok(grown.fetch(series, &request, cell_columns, monitor)?)
            })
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
