//! Entry points that grow a tree, and fetch the nodes that R keeps.

use crate::convert::with_series;
use crate::handle;
use crate::host::reply_monitored;
use crate::read::{self, Fields};
use crate::reply::{reply, Failure, Outcome};
use crate::write::{copy, vector, Output};
use ctxtree_core::grow::{Cells, Engine, Grown, Limits, Report, Request};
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
        Ok(list!(
            handle = handle::new(grown),
            parent = parent,
            statistic = statistic
        ))
    })
}

#[extendr]
fn ffi_grown_depths(handle: Robj, kept: Robj) -> Robj {
    reply(|| {
        handle::with(&handle, |grown: &mut Grown| {
            copy(&grown.depths(read::slice(&kept, "kept")?)?)
        })
    })
}

fn cell_columns(cells: Cells) -> Outcome<List> {
    Ok(list!(
        nodes = list!(total = copy(&cells.total)?, cell_end = copy(&cells.end)?),
        cells = list!(state = copy(&cells.state)?, count = copy(&cells.count)?)
    ))
}

#[extendr]
fn ffi_fetch(handle: Robj, data: Robj, request: Robj, host: Robj) -> Robj {
    reply_monitored(&host, |monitor| {
        let fields = Fields::of(&request, "request")?;
        let request = Request {
            kept: fields.slice("kept")?,
            parent: fields.slice("parent")?,
            head_length: fields.count("head_length")?,
            positions: fields.flag("positions")?,
        };
        let (cells, places) = handle::with(&handle, |grown: &mut Grown| {
            with_series(&data, |series| {
                Ok(grown.fetch(series, &request, cell_columns, monitor)?)
            })
        })?;
        let head = || places.head.iter();
        Ok(list!(
            counts = cells?,
            nodes = list!(
                last = copy(&places.last)?,
                word_end = copy(&places.word_end)?
            ),
            head = list!(
                node = vector(head().map(|entry| entry.node))?,
                offset = vector(head().map(|entry| entry.offset))?,
                state = vector(head().map(|entry| entry.state))?,
                weight = vector(head().map(|entry| entry.weight))?
            ),
            occurrences = list!(
                position = copy(&places.positions)?,
                before = copy(&places.positions_before)?
            )
        ))
    })
}

extendr_module! {
    mod grow;
    fn ffi_grow;
    fn ffi_grown_depths;
    fn ffi_fetch;
}
