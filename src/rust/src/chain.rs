//! Entry points that work on a model's Markov chain.

use crate::convert::{with_model, with_table};
use crate::host::{reply_drawing, reply_monitored};
use crate::read::{self, Fields};
use crate::reply::Outcome;
use crate::write::{copy, record, vector, Output};
use ctxtree_core::chain::{excessive_size, Chain, Filling, MAX_MOVES};
use ctxtree_core::Monitor;
use extendr_api::prelude::*;

fn with_chain<T>(
    tree: &Robj,
    monitor: &mut Monitor,
    body: impl FnOnce(&Chain, &mut Monitor) -> Outcome<T>,
) -> Outcome<T> {
    with_model(tree, |model| body(&Chain::new(model, monitor)?, monitor))
}

/// `size` is empty if the chain is within the `limit`.
#[extendr]
fn ffi_chain_excess(tree: Robj, host: Robj) -> Robj {
    reply_monitored(&host, |monitor| {
        let size = with_table(&tree, |table| Ok(excessive_size(table, monitor)?))?;
        record!(size = vector(size.into_iter())?, limit = MAX_MOVES as f64)
    })
}

/// `first` is the distribution of the first value, or `NULL` for the model's own.
#[extendr]
fn ffi_forecast(tree: Robj, history: Robj, first: Robj, size: Robj, host: Robj) -> Robj {
    reply_monitored(&host, |monitor| {
        with_chain(&tree, monitor, |chain, monitor| {
            let history = read::slice(&history, "history")?;
            let mut matrix = Output::new(read::count(&size, "size")?)?;
            if first.is_null() {
                chain.forecast(history, matrix.items(), monitor)?;
            } else {
                let first = read::slice(&first, "first")?;
                chain.forecast_given(history, first, matrix.items(), monitor)?;
            }
            Ok(matrix)
        })
    })
}

#[extendr]
fn ffi_long_run(tree: Robj, host: Robj) -> Robj {
    reply_monitored(&host, |monitor| {
        let long_run = with_chain(
            &tree,
            monitor,
            |chain, monitor| Ok(chain.long_run(monitor)?),
        )?;
        record!(
            frequencies = copy(&long_run.frequencies)?,
            entropy_rate = long_run.entropy_rate
        )
    })
}

#[extendr]
fn ffi_divergence(a: Robj, b: Robj, codes: Robj, length: Robj, host: Robj) -> Robj {
    reply_monitored(&host, |monitor| {
        let codes = read::slice(&codes, "codes")?;
        let length = Some(read::count(&length, "length")?).filter(|&length| length < usize::MAX);
        with_chain(&a, monitor, |a, monitor| {
            with_chain(&b, monitor, |b, monitor| {
                Ok(a.divergence(b, codes, length, monitor)?)
            })
        })
    })
}

#[extendr]
fn ffi_impute(tree: Robj, series: Robj, kind: Robj, host: Robj) -> Robj {
    let impute = |filling: Filling, monitor: &mut Monitor| {
        let series = Fields::of(&series, "series")?;
        let lengths = series.slice::<i32>("lengths")?.iter();
        let lengths = lengths.map(|&length| length as usize);
        let imputed = with_chain(&tree, monitor, |chain, monitor| {
            Ok(chain.impute(series.slice("codes")?, lengths, filling, monitor)?)
        })?;
        record!(
            states = copy(&imputed.states)?,
            probabilities = copy(&imputed.probabilities)?,
            unbridged = vector(imputed.unbridged.into_iter().map(|at| at as i32 + 1))?
        )
    };
    match kind.as_str() {
        Some("sample") => reply_drawing(&host, |uniform, monitor| {
            impute(Filling::Drawn(uniform), monitor)
        }),
        Some("probs") => reply_monitored(&host, |monitor| impute(Filling::Probabilities, monitor)),
        _ => reply_monitored(&host, |monitor| impute(Filling::Likeliest, monitor)),
    }
}

/// `states` is empty if there is no route.
#[extendr]
fn ffi_route(tree: Robj, history: Robj, to: Robj, host: Robj) -> Robj {
    reply_monitored(&host, |monitor| {
        let (history, to) = (read::slice(&history, "history")?, read::slice(&to, "to")?);
        let route = with_chain(&tree, monitor, |chain, monitor| {
            Ok(chain
                .likeliest_route(history, to, monitor)?
                .unwrap_or_default())
        })?;
        record!(
            states = copy(&route.states)?,
            log_probability = route.log_probability
        )
    })
}

#[extendr]
fn ffi_reach(tree: Robj, history: Robj, to: Robj, host: Robj) -> Robj {
    reply_monitored(&host, |monitor| {
        let (history, to) = (read::slice(&history, "history")?, read::slice(&to, "to")?);
        with_chain(&tree, monitor, |chain, monitor| {
            copy(&chain.reach_probabilities(history, to, monitor)?)
        })
    })
}

extendr_module! {
    mod chain;
    fn ffi_chain_excess;
    fn ffi_forecast;
    fn ffi_long_run;
    fn ffi_divergence;
    fn ffi_impute;
    fn ffi_route;
    fn ffi_reach;
}
