//! Entry points that fit regressions on lagged covariates.

mod predict;

use crate::convert::with_series;
use crate::failure::{Failure, Outcome};
use crate::handle;
use crate::host::reply_monitored;
use crate::read::{self, Fields};
use crate::reply::reply;
use crate::write::{copy, record, vector};
use ctxtree_core::memory::{self, TryGrow};
use ctxtree_core::regression::{Column, Covariates, Fitter, Occurrences, Request, Rules};
use ctxtree_core::{ensure, NodeId};
use extendr_api::prelude::*;

/// Calls `body` with a list of the `values` of each covariate, their numbers of `levels` and their
/// `length`.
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
    body(&Covariates::new(columns, fields.count("length")?)?)
}

/// By column: the terms of lag 1 that are `present` and `estimable` for the values at `times`.
#[extendr]
fn ffi_count_terms(covariates: Robj, times: Robj, host: Robj) -> Robj {
    reply_monitored(&host, |monitor| {
        with_covariates(&covariates, |covariates| {
            let counts = covariates.count_terms(read::slice(&times, "times")?, monitor)?;
            record!(
                present = vector(counts.iter().map(|count| count.present as i32))?,
                estimable = vector(counts.iter().map(|count| count.estimable as i32))?
            )
        })
    })
}

fn read_rules(tree: &Fields) -> Outcome<Rules> {
    if !tree.flag("is_flexible")? {
        return Ok(Rules::Strict);
    }
    Ok(Rules::Flexible {
        min_size: tree.number("min_size")?,
        is_fixed: memory::collect(tree.slice::<i32>("fixed")?.iter().map(|&flag| flag != 0))?,
    })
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
            parents: tree.slice("parents")?,
            depth: tree.count("depth")?,
        };
        let (rules, pseudo_obs) = (read_rules(&tree)?, tree.number("pseudo_obs")?);
        handle::new(with_series(&data, |series| {
            with_covariates(&covariates, |covariates| {
                Ok(Fitter::new(
                    series,
                    covariates,
                    occurrences,
                    rules,
                    pseudo_obs,
                )?)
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
    let (mut requests, shorter) = (Vec::new(), batch.count("shorter")?);
    for (&size, &memory) in batch
        .slice::<i32>("sizes")?
        .iter()
        .zip(batch.slice::<i32>("memory")?)
    {
        ensure(size as usize <= nodes.len(), "a node is missing")?;
        requests.try_push(Request {
            nodes: &nodes[..size as usize],
            memory: memory as usize,
            shorter,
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
                    occurring = vector(fits.iter().map(|fit| fit.occurring as i32))?,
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
                let bare = |request| fitter.bare_estimates(covariates, request);
                let all = match batch.flag("has_errors")? {
                    true => fitter.estimates(covariates, requests, monitor)?,
                    false => requests
                        .iter()
                        .map(bare)
                        .collect::<ctxtree_core::Result<_>>()?,
                };
                for estimates in all {
                    coefficients.try_extend(estimates.coefficients)?;
                    errors.try_extend(estimates.errors)?;
                }
                record!(coef = copy(&coefficients)?, std_error = copy(&errors)?)
            },
        )
    })
}

/// The matrices, end to end.
#[extendr]
fn ffi_covariances(handle: Robj, covariates: Robj, batch: Robj, host: Robj) -> Robj {
    reply_monitored(&host, |monitor| {
        let batch = Fields::of(&batch, "batch")?;
        with_requests(
            &handle,
            &covariates,
            &batch,
            |fitter, covariates, requests| {
                let matrices = fitter.covariances(covariates, requests, monitor)?;
                copy(&memory::collect(matrices.into_iter().flatten())?)
            },
        )
    })
}

extendr_module! {
    mod regression;
    use predict;
    fn ffi_count_terms;
    fn ffi_new_fitter;
    fn ffi_fit;
    fn ffi_estimates;
    fn ffi_covariances;
}
