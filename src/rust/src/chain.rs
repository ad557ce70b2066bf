//! Entry points for forecasts and long-run behaviour.

use crate::convert::with_model;
use crate::host::reply_monitored;
use crate::read;
use crate::write::{copy, record, Output};
use ctxtree_core::chain::Chain;
use extendr_api::prelude::*;

#[extendr]
fn ffi_forecast(tree: Robj, history: Robj, horizon: Robj, host: Robj) -> Robj {
    reply_monitored(&host, |monitor| {
        with_model(&tree, |model| {
            let chain = Chain::new(model, monitor)?;
            let mut matrix = Output::new(read::count(&horizon, "h")? * model.states())?;
            chain.forecast(read::slice(&history, "history")?, matrix.items(), monitor)?;
            Ok(matrix)
        })
    })
}

#[extendr]
fn ffi_long_run(tree: Robj, host: Robj) -> Robj {
    reply_monitored(&host, |monitor| {
        let long_run = with_model(&tree, |model| {
            Ok(Chain::new(model, monitor)?.long_run(monitor)?)
        })?;
        record!(
            frequencies = copy(&long_run.frequencies)?,
            entropy_rate = long_run.entropy_rate
        )
    })
}

extendr_module! {
    mod chain;
    fn ffi_forecast;
    fn ffi_long_run;
}
