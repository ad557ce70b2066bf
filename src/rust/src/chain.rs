//! Entry points that work on a model's Markov chain.

mod boundaries;

use crate::convert::{with_model, with_table};
use crate::failure::Outcome;
use crate::host::{reply_drawing, reply_monitored};
use crate::read::{self, Fields};
use crate::write::{copy, record, vector, Output};
use ctxtree_core::chain::{excessive_size, Chain, Filling, Rules, MAX_MOVES};
use ctxtree_core::Monitor;
use extendr_api::prelude::*;

/// `chain` is a list from `chain_of()`: a `model`, and its rules.
fn with_chain<T>(
    chain: &Robj,
    monitor: &mut Monitor,
    body: impl FnOnce(&Chain, &mut Monitor) -> Outcome<T>,
) -> Outcome<T> {
    let chain = Fields::of(chain, "chain")?;
    let rules = Rules {
        first: chain.slice("first")?,
        begins: chain.slice("begin")?,
        finals: chain.slice("final")?,
    };
    with_model(chain.get("model")?, |model| {
        body(&Chain::new(model, monitor)?.following(rules)?, monitor)
    })
}

/// `size` is empty if the chain is within the `limit`.
#[extendr]
fn ffi_chain_excess(tree: Robj, host: Robj) -> Robj {
    reply_monitored(&host, |monitor| {
        let size = with_table(&tree, |table| Ok(excessive_size(table, monitor)?))?;
        record!(size = vector(size.into_iter())?, limit = MAX_MOVES as f64)
    })
}

#[extendr]
fn ffi_forecast(chain: Robj, history: Robj, size: Robj, host: Robj) -> Robj {
    reply_monitored(&host, |monitor| {
        with_chain(&chain, monitor, |chain, monitor| {
            let mut matrix = Output::new(read::count(&size, "size")?)?;
            chain.forecast(read::slice(&history, "history")?, matrix.items(), monitor)?;
            Ok(matrix)
        })
    })
}

#[extendr]
fn ffi_long_run(chain: Robj, host: Robj) -> Robj {
    reply_monitored(&host, |monitor| {
        let long_run = with_chain(&chain, monitor, |chain, monitor| {
            Ok(chain.long_run(monitor)?)
        })?;
        record!(
            frequencies = copy(&long_run.frequencies)?,
            node_frequencies = copy(&long_run.node_frequencies)?,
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
fn ffi_impute(chain: Robj, series: Robj, kind: Robj, host: Robj) -> Robj {
    let impute = |filling: Filling, monitor: &mut Monitor| {
        let series = Fields::of(&series, "series")?;
        let lengths = series.slice::<i32>("lengths")?.iter();
        let lengths = lengths.map(|&length| length as usize);
        let imputed = with_chain(&chain, monitor, |chain, monitor| {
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
fn ffi_route(chain: Robj, history: Robj, to: Robj, host: Robj) -> Robj {
    reply_monitored(&host, |monitor| {
        let (history, to) = (read::slice(&history, "history")?, read::slice(&to, "to")?);
        let route = with_chain(&chain, monitor, |chain, monitor| {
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
fn ffi_reach(chain: Robj, history: Robj, to: Robj, host: Robj) -> Robj {
    reply_monitored(&host, |monitor| {
        let (history, to) = (read::slice(&history, "history")?, read::slice(&to, "to")?);
        with_chain(&chain, monitor, |chain, monitor| {
            copy(&chain.reach_probabilities(history, to, monitor)?)
        })
    })
}

extendr_module! {
    mod chain;
    use boundaries;
    fn ffi_chain_excess;
    fn ffi_forecast;
    fn ffi_long_run;
    fn ffi_divergence;
    fn ffi_impute;
    fn ffi_route;
    fn ffi_reach;
}
