//! Entry points that fit regressions on lagged covariates, and predict and simulate with them.

use crate::convert::with_series;
use crate::handle;
use crate::host::{reply_drawing, reply_monitored};
use crate::read::{self, Fields};
use crate::reply::{reply, Failure, Outcome};
use crate::sys::Rf_revsort;
use crate::write::{copy, record, vector, Output};
use ctxtree_core::memory::{self, TryGrow};
use ctxtree_core::model::Draws;
use ctxtree_core::regression::{Column, Covariates, Fitter, Occurrences, Predictor, Request};
use ctxtree_core::slices::take_front;
use ctxtree_core::{ensure, Code, NodeId};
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

/// Calls `body` with the `memory` and `coef` of each node in `request`, for its number of `states`.
fn with_predictor<T>(
    covariates: &Robj,
    request: &Fields,
    body: impl FnOnce(&Predictor, usize) -> Outcome<T>,
) -> Outcome<T> {
    let (memories, coefficients) = (request.slice("memory")?, request.slice("coef")?);
    let states = request.count("states")?;
    with_covariates(covariates, |covariates| {
        body(
            &Predictor::new(states, covariates, memories, coefficients)?,
            states,
        )
    })
}

/// The log-probabilities of the `wanted` states, or of all states if there is none.
#[extendr]
fn ffi_regress(covariates: Robj, request: Robj, host: Robj) -> Robj {
    reply_monitored(&host, |monitor| {
        let request = Fields::of(&request, "request")?;
        let nodes: &[NodeId] = request.slice("nodes")?;
        let (times, wanted): (&[i32], &[Code]) =
            (request.slice("times")?, request.slice("wanted")?);
        let rows = nodes.len();
        ensure(rows == times.len(), "its columns differ in length")?;
        with_predictor(&covariates, &request, |predictor, states| {
            let mut matrix = Output::new(rows * if wanted.is_empty() { states } else { 1 })?;
            let mut codes = Output::new(rows)?;
            let (cells, mut logs) = (matrix.items(), memory::zeros(states)?);
            monitor.begin("Predicting", rows * states);
            for (row, likeliest) in codes.items().iter_mut().enumerate() {
                let time = (times[row] as usize).wrapping_sub(1);
                *likeliest = if nodes[row] == NodeId::MISSING {
                    logs.fill(f64::na());
                    Code::MISSING
                } else {
                    predictor.predict(nodes[row], time, &mut logs)?
                };
                let first = wanted
                    .get(row)
                    .map_or(0, |state| state.index().min(states - 1));
                for (cell, &log) in cells[row..].iter_mut().step_by(rows).zip(&logs[first..]) {
                    *cell = log;
                }
                monitor.advance(states)?;
            }
            record!(logs = matrix, likeliest = codes)
        })
    })
}

#[extendr]
fn ffi_simulate_regressions(covariates: Robj, request: Robj, host: Robj) -> Robj {
    reply_drawing(&host, |uniform, monitor| {
        let request = Fields::of(&request, "request")?;
        let (children, initial) = (request.slice("children")?, request.slice::<Code>("init")?);
        let lengths = request
            .slice::<i32>("lengths")?
            .iter()
            .map(|&length| length as u32 as usize);
        // SAFETY: `draw` gives slices of one length, and the sort neither allocates nor jumps.
        let mut rank = |shares: &mut [f64], states: &mut [Code]| unsafe {
            Rf_revsort(
                shares.as_mut_ptr(),
                states.as_mut_ptr().cast(),
                shares.len() as i32,
            )
        };
        let mut draws = Draws {
            uniform: &mut || uniform(),
            ranker: Some(&mut rank),
        };
        with_predictor(&covariates, &request, |predictor, _| {
            let mut codes = Output::new(lengths.clone().sum())?;
            let (mut unfilled, mut start) = (codes.items(), 0);
            monitor.begin("Simulating", unfilled.len());
            for length in lengths {
                let series = take_front(&mut unfilled, length);
                let given = initial.len().min(length);
                series[..given].copy_from_slice(&initial[..given]);
                predictor.simulate(children, (series, start, given), &mut draws, monitor)?;
                start += length;
            }
            Ok(codes)
        })
    })
}

extendr_module! {
    mod regression;
    fn ffi_new_fitter;
    fn ffi_fit;
    fn ffi_estimates;
    fn ffi_regress;
    fn ffi_simulate_regressions;
}
