//! Entry points that apply fitted regressions.

use super::with_covariates;
use crate::answer::answer;
use crate::convert::{with_model, with_series};
use crate::failure::Outcome;
use crate::host::{reply_drawing, reply_monitored};
use crate::read::Fields;
use crate::simulate::rank_as_r_does;
use crate::write::{copy, record, vector, Output};
use ctxtree_core::chain::Chain;
use ctxtree_core::model::{Branches, Draws};
use ctxtree_core::regression::{Outlook, Predictor, Regressions};
use ctxtree_core::slices::take_front;
use ctxtree_core::{memory, Code, NodeId};
use extendr_api::prelude::*;

/// Calls `body` with a list from `call_regressions()`, and with the regressions in it.
fn with_predictor<T>(
    request: &Robj,
    body: impl FnOnce(&Predictor, &Fields) -> Outcome<T>,
) -> Outcome<T> {
    let request = Fields::of(request, "request")?;
    let regressions = Regressions {
        states: request.count("states")?,
        memories: request.slice("memory")?,
        coefficients: request.slice("coef")?,
        floors: request.slice("floor")?,
    };
    with_covariates(request.get("covariates")?, |covariates| {
        body(&Predictor::new(regressions, covariates)?, &request)
    })
}

#[extendr]
fn ffi_regression_logs(request: Robj, host: Robj) -> Robj {
    reply_monitored(&host, |monitor| {
        with_predictor(&request, |predictor, request| {
            let nodes: &[NodeId] = request.slice("nodes")?;
            let mut logs = Output::new(nodes.len())?;
            let values = (nodes, request.slice("codes")?);
            predictor.logs(values, (logs.items(), f64::na()), monitor)?;
            Ok(logs)
        })
    })
}

#[extendr]
fn ffi_regression_answers(request: Robj, host: Robj) -> Robj {
    reply_monitored(&host, |monitor| {
        with_predictor(&request, |predictor, request| {
            let (nodes, times) = (request.slice("nodes")?, request.slice("times")?);
            answer(request.get("question")?, nodes.len(), |answer| {
                predictor.answer((nodes, times), answer, monitor)
            })
        })
    })
}

#[extendr]
fn ffi_regression_tally(request: Robj, host: Robj) -> Robj {
    reply_monitored(&host, |monitor| {
        let tally = with_predictor(&request, |predictor, request| {
            let (nodes, depth) = (request.slice("nodes")?, request.count("depth")?);
            with_series(request.get("data")?, |series| {
                Ok(predictor.tally(series, nodes, depth, monitor)?)
            })
        })?;
        let mut cells = memory::collect(tally.confusion)?;
        cells.sort_unstable_by_key(|cell| cell.0);
        let confusion = record!(
            node = vector(cells.iter().map(|((node, _, _), _)| NodeId::at(*node)))?,
            predicted = vector(cells.iter().map(|((_, predicted, _), _)| *predicted))?,
            state = vector(cells.iter().map(|((_, _, state), _)| *state))?,
            count = vector(cells.iter().map(|(_, count)| *count))?
        )?;
        record!(loglik = copy(&tally.loglik)?, confusion = confusion)
    })
}

#[extendr]
fn ffi_regression_forecast(request: Robj, host: Robj) -> Robj {
    reply_monitored(&host, |monitor| {
        with_predictor(&request, |predictor, request| {
            let outlook = Outlook {
                history: request.slice("history")?,
                first: request.slice("first")?,
                begins: request.slice("begin")?,
                finals: request.slice("final")?,
            };
            with_model(request.get("tree")?, |model| {
                let chain = Chain::new(model, monitor)?;
                let mut matrix = Output::new(request.count("size")?)?;
                predictor.forecast(&chain, &outlook, matrix.items(), monitor)?;
                Ok(matrix)
            })
        })
    })
}

#[extendr]
fn ffi_regression_draws(request: Robj, host: Robj) -> Robj {
    reply_drawing(&host, |uniform, monitor| {
        let mut rank = rank_as_r_does;
        let mut draws = Draws {
            uniform: &mut || uniform(),
            ranker: Some(&mut rank),
        };
        with_predictor(&request, |predictor, request| {
            let (initial, begins) = (request.slice::<Code>("init")?, request.slice("begin")?);
            let lengths = request.slice::<i32>("lengths")?.iter();
            let lengths = lengths.map(|&length| length as u32 as usize);
            with_model(request.get("tree")?, |model| {
                let mut codes = Output::new(lengths.clone().sum())?;
                let (mut unfilled, mut start) = (codes.items(), 0);
                let branches = Branches::new(model, unfilled.len())?;
                monitor.begin("Simulating", unfilled.len());
                for length in lengths {
                    let series = take_front(&mut unfilled, length);
                    let given = initial.len().min(length);
                    series[..given].copy_from_slice(&initial[..given]);
                    let place = (series, start, given);
                    predictor.simulate(&branches, place, begins, &mut draws, monitor)?;
                    start += length;
                }
                Ok(codes)
            })
        })
    })
}

extendr_module! {
    mod predict;
    fn ffi_regression_logs;
    fn ffi_regression_answers;
    fn ffi_regression_tally;
    fn ffi_regression_forecast;
    fn ffi_regression_draws;
}
