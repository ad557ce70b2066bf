//! Entry points for change points. `columns` are the scored values, and a bound is a number of them.

use super::{values, with_posterior};
use crate::failure::Outcome;
use crate::host::reply_monitored;
use crate::read::{self, Fields};
use crate::write::{copy, record, vector, Output};
use ctxtree_core::bayes::{self, Pieces};
use ctxtree_core::memory;
use extendr_api::prelude::*;

fn with_pieces<T>(
    object: &Robj,
    columns: &Robj,
    body: impl FnOnce(&Pieces) -> Outcome<T>,
) -> Outcome<T> {
    with_posterior(object, |posterior, _| {
        body(&Pieces::new(posterior, &values(columns)?)?)
    })
}

fn bounds(request: &Fields, name: &'static str) -> Outcome<Vec<usize>> {
    let bounds = request.slice::<i32>(name)?.iter();
    Ok(memory::collect(bounds.map(|&bound| bound as u32 as usize))?)
}

/// For a list of `starts` and `ends`.
#[extendr]
fn ffi_piece_weights(object: Robj, columns: Robj, request: Robj, host: Robj) -> Robj {
    reply_monitored(&host, |monitor| {
        let request = Fields::of(&request, "request")?;
        let (starts, ends) = (bounds(&request, "starts")?, bounds(&request, "ends")?);
        let mut matrix = Output::new(starts.len() * ends.len())?;
        with_pieces(&object, &columns, |pieces| {
            Ok(pieces.weights(&starts, &ends, matrix.items(), monitor)?)
        })?;
        Ok(matrix)
    })
}

/// For a list of `starts`, their `weights`, and the `first` and `last` bound to arrive at.
#[extendr]
fn ffi_piece_arrivals(object: Robj, columns: Robj, request: Robj, host: Robj) -> Robj {
    reply_monitored(&host, |monitor| {
        let request = Fields::of(&request, "request")?;
        let (starts, weights) = (bounds(&request, "starts")?, request.slice("weights")?);
        let ends = request.count("first")?..request.count("last")?.saturating_add(1);
        with_pieces(&object, &columns, |pieces| {
            copy(&pieces.arrivals(&starts, weights, ends, monitor)?)
        })
    })
}

/// For a list of the `start` and `end` of each stretch.
#[extendr]
fn ffi_best_cuts(object: Robj, columns: Robj, request: Robj, host: Robj) -> Robj {
    reply_monitored(&host, |monitor| {
        let request = Fields::of(&request, "request")?;
        let pairs = (bounds(&request, "start")?.into_iter()).zip(bounds(&request, "end")?);
        let stretches = memory::collect(pairs.map(|(start, end)| start..end))?;
        with_pieces(&object, &columns, |pieces| {
            let cuts = pieces.best_cuts(&stretches, monitor)?;
            record!(
                bound = vector(cuts.iter().map(|cut| cut.bound as i32))?,
                gain = vector(cuts.iter().map(|cut| cut.gain))?
            )
        })
    })
}

#[extendr]
fn ffi_log_product(matrix: Robj, logs: Robj, only_best: Robj, host: Robj) -> Robj {
    reply_monitored(&host, |monitor| {
        let (matrix, logs) = (read::slice(&matrix, "matrix")?, read::slice(&logs, "logs")?);
        let only_best = read::flag(&only_best, "only_best")?;
        let mut out = Output::new(logs.len())?;
        bayes::log_product(matrix, logs, only_best, out.items(), monitor)?;
        Ok(out)
    })
}

extendr_module! {
    mod changes;
    fn ffi_piece_weights;
    fn ffi_piece_arrivals;
    fn ffi_best_cuts;
    fn ffi_log_product;
}
