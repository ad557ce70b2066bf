//! Entry points that predict and simulate with fitted regressions.

use super::with_covariates;
use crate::convert::with_model;
use crate::failure::Outcome;
use crate::host::{reply_drawing, reply_monitored};
use crate::read::Fields;
use crate::simulate::rank_as_r_does;
use crate::write::{record, Output};
use ctxtree_core::model::{Branches, Draws};
use ctxtree_core::regression::Predictor;
use ctxtree_core::slices::take_front;
use ctxtree_core::{ensure, memory, Code, NodeId};
use extendr_api::prelude::*;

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
        let initial = request.slice::<Code>("init")?;
        let lengths = request
            .slice::<i32>("lengths")?
            .iter()
            .map(|&length| length as u32 as usize);
        let mut rank = rank_as_r_does;
        let mut draws = Draws {
            uniform: &mut || uniform(),
            ranker: Some(&mut rank),
        };
        with_model(request.get("tree")?, |model| {
            let mut codes = Output::new(lengths.clone().sum())?;
            let (mut unfilled, mut start) = (codes.items(), 0);
            let branches = Branches::new(model, unfilled.len())?;
            monitor.begin("Simulating", unfilled.len());
            with_predictor(&covariates, &request, |predictor, _| {
                for length in lengths {
                    let series = take_front(&mut unfilled, length);
                    let given = initial.len().min(length);
                    series[..given].copy_from_slice(&initial[..given]);
                    predictor.simulate(&branches, (series, start, given), &mut draws, monitor)?;
                    start += length;
                }
                Ok(())
            })?;
            Ok(codes)
        })
    })
}

extendr_module! {
    mod predict;
    fn ffi_regress;
    fn ffi_simulate_regressions;
}
