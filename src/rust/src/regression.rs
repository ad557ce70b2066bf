//! Entry points that fit regressions on lagged covariates.

mod predict;

use crate::convert::with_series;
use crate::handle;
use crate::host::reply_monitored;
use crate::read::{self, Fields};
use crate::reply::{reply, Failure, Outcome};
use crate::write::{copy, record, vector};
use ctxtree_core::memory::{self, TryGrow};
use ctxtree_core::regression::{Column, Covariates, Fitter, Occurrences, Request};
use ctxtree_core::{ensure, NodeId};
use extendr_api::prelude::*;

/// Calls `body` with a list of the `values` of each covariate, and their numbers of `levels`.
fn with_covariates<T>(list: &Robj, body: impl FnOnce(&Covariates) -> Outcome<T>) -> Outcome<T> {
    let fields = Fields::of(list, "covariates")?;
    let values = fields.get("values")?.as_list();
    let values: Vec<Robj> = values.ok_or(Failure::Field("values"))?.values().collect();
    let mut columns = Vec::new();
    for (column, &levels) in values.iter().zip(fields.slice::<i32>("levels")?) {
        columns.try_push(match levels as usize {
            0 => Column::Numeric(read::slice(column, "values")?),
            levels => Column::Factor {
                codes: read::slice(column, "values")?,
                levels,
            },
        })?;
    }
    let length = values.first().map_or(0, Robj::len);
    body(&Covariates::new(columns, length)?)
}

#[extendr]
fn ffi_new_fitter(data: Robj, covariates: Robj, tree: Robj) -> Robj {
    reply(|| {
        let tree = Fields::of(&tree, "tree")?;
        let bounds = tree
            .slice::<i32>("from")?
            .iter()
            .zip(tree.slice::<i32>("to")?);
        let occurrences = Occurrences {
            times: tree.slice("times")?,
            ranges: memory::collect(bounds.map(|(&from, &to)| from as usize..to as usize))?,
            depth: tree.count("depth")?,
        };
        let pseudo_count = tree.number("pseudo_obs")?;
        handle::new(with_series(&data, |series| {
            with_covariates(&covariates, |covariates| {
                Ok(Fitter::new(series, covariates, occurrences, pseudo_count)?)
            })
        })?)
    })
}

/// Calls `body` with the fitter behind `handle`, and a request for each `memory` of `batch`.
fn with_requests<T>(
    handle: &Robj,
    covariates: &Robj,
    batch: &Fields,
    body: impl FnOnce(&mut Fitter, &Covariates, &[Request]) -> Outcome<T>,
) -> Outcome<T> {
    let mut nodes: &[NodeId] = batch.slice("nodes")?;
    let mut requests = Vec::new();
    for (&size, &memory) in batch
        .slice::<i32>("sizes")?
        .iter()
        .zip(batch.slice::<i32>("memory")?)
    {
        ensure(size as usize <= nodes.len(), "a node is missing")?;
        requests.try_push(Request {
            nodes: &nodes[..size as usize],
            memory: memory as usize,
        })?;
        nodes = &nodes[size as usize..];
    }
    with_covariates(covariates, |covariates| {
        handle::with(handle, |fitter| body(fitter, covariates, &requests))
    })
}

#[extendr]
fn ffi_fit(handle: Robj, covariates: Robj, batch: Robj, host: Robj) -> Robj {
    reply_monitored(&host, |monitor| {
        let batch = Fields::of(&batch, "batch")?;
        let skipped: &[i32] = batch.slice("skipped")?;
        with_requests(
            &handle,
            &covariates,
            &batch,
            |fitter, covariates, requests| {
                let fits = fitter.fit(covariates, requests, monitor)?;
                let beyond = fits.iter().zip(skipped);
                record!(
                    memory = vector(fits.iter().map(|fit| fit.memory as i32))?,
                    loglik = vector(fits.iter().map(|fit| fit.loglik))?,
                    beyond = vector(beyond.map(|(fit, &count)| fit.loglik_beyond(count as usize)))?,
                    df = vector(fits.iter().map(|fit| fit.df as f64))?,
                    separated = vector(fits.iter().map(|fit| i32::from(fit.is_separated)))?
                )
            },
        )
    })
}

#[extendr]
fn ffi_estimates(handle: Robj, covariates: Robj, batch: Robj, host: Robj) -> Robj {
    reply_monitored(&host, |monitor| {
        let batch = Fields::of(&batch, "batch")?;
        with_requests(
            &handle,
            &covariates,
            &batch,
            |fitter, covariates, requests| {
                let (mut coefficients, mut errors) = (Vec::new(), Vec::new());
                for estimates in fitter.estimates(covariates, requests, monitor)? {
                    coefficients.try_extend(estimates.coefficients)?;
                    errors.try_extend(estimates.errors)?;
                }
                record!(coef = copy(&coefficients)?, std_error = copy(&errors)?)
            },
        )
    })
}

extendr_module! {
    mod regression;
    use predict;
    fn ffi_new_fitter;
    fn ffi_fit;
    fn ffi_estimates;
}
