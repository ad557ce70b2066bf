//! Entry points that grow a tree, and fetch the nodes that R keeps.

use crate::convert::with_series;
use crate::host::reply_monitored;
use crate::read::{self, Fields};
use crate::reply::{reply, Failure, Outcome};
use crate::write::{copy, vector, Output};
use ctxtree_core::grow::{Engine, Grown, Limits, Report, Request};
use extendr_api::prelude::*;

/// R's collector cannot see the size of a grown tree, so R releases it as soon as it is done.
type Handle = ExternalPtr<Option<Grown>>;

fn with_grown<T>(handle: &Robj, body: impl FnOnce(&Grown) -> Outcome<T>) -> Outcome<T> {
    let handle = Handle::try_from(handle).map_err(|_| Failure::Field("handle"))?;
    let grown = handle.try_addr().ok().and_then(Option::as_ref);
    body(grown.ok_or(Failure::Field("handle"))?)
}

#[extendr]
fn ffi_grow(data: Robj, growth: Robj, host: Robj) -> Robj {
    reply_monitored(&host, |monitor| {
        let growth = Fields::of(&growth, "growth")?;
        let limits = Limits {
            min_size: growth.number("min_size")?,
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
            handle = Handle::new(Some(grown)),
            parent = parent,
            statistic = statistic
        ))
    })
}

#[extendr]
fn ffi_grown_depths(handle: Robj, kept: Robj) -> Robj {
    reply(|| {
        with_grown(&handle, |grown| {
            copy(&grown.depths(read::slice(&kept, "kept")?)?)
        })
    })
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
        let (cells, places) = with_grown(&handle, |grown| {
            with_series(&data, |series| Ok(grown.fetch(series, &request, monitor)?))
        })?;
        let head = || places.head.iter();
        Ok(list!(
            nodes = list!(
                last = copy(&places.last)?,
                word_end = copy(&places.word_end)?,
                total = copy(&cells.total)?,
                cell_end = copy(&cells.end)?
            ),
            cells = list!(state = copy(&cells.state)?, count = copy(&cells.count)?),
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

#[extendr]
fn ffi_release(handle: Robj) {
    if let Ok(Ok(grown)) = Handle::try_from(handle).as_mut().map(Handle::try_addr_mut) {
        *grown = None;
    }
}

extendr_module! {
    mod grow;
    fn ffi_grow;
    fn ffi_grown_depths;
    fn ffi_fetch;
    fn ffi_release;
}
