//! Entry points behind `predict_values()`.

use crate::bayes::{values, with_posterior};
use crate::convert::{with_model, with_series};
use crate::failure::Outcome;
use crate::host::reply_monitored;
use crate::read::{self, Fields};
use crate::reply::reply;
use crate::write::{record, vector, Output, Value};
use ctxtree_core::model::{blend, Answer, Blend};
use ctxtree_core::{ensure, memory, Result};
use extendr_api::prelude::*;

/// The matrix that R's `question` asks for, as `write` fills it. It has `rows` rows.
pub fn answer(
    question: &Robj,
    rows: usize,
    write: impl FnOnce(Answer) -> Result<()>,
) -> Outcome<Robj> {
    let question = Fields::of(question, "question")?;
    let length = rows.saturating_mul(question.count("size")?);
    let kind = question.get("type")?.as_str();
    if kind == Some("top") {
        let mut codes = Output::new(length)?;
        write(Answer::Likeliest(codes.items()))?;
        return codes.into_r();
    }
    let mut numbers = Output::new(length)?;
    write(match kind {
        Some("entropy") => Answer::Entropy(numbers.items(), f64::na()),
        _ => Answer::Probabilities(numbers.items(), f64::na()),
    })?;
    numbers.into_r()
}

#[extendr]
fn ffi_node_answers(tree: Robj, nodes: Robj, question: Robj, host: Robj) -> Robj {
    reply_monitored(&host, |monitor| {
        with_model(&tree, |model| {
            let nodes = read::slice(&nodes, "node")?;
            answer(&question, nodes.len(), |answer| {
                model.answer(nodes, answer, monitor)
            })
        })
    })
}

#[extendr]
fn ffi_bayes_answers(object: Robj, data: Robj, question: Robj, host: Robj) -> Robj {
    reply_monitored(&host, |monitor| {
        with_posterior(&object, |posterior, _| {
            with_series(&data, |series| {
                answer(&question, series.codes().len(), |answer| {
                    posterior.answer(series, answer, monitor)
                })
            })
        })
    })
}

#[extendr]
fn ffi_bayes_logs(object: Robj, data: Robj, host: Robj) -> Robj {
    reply_monitored(&host, |monitor| {
        with_posterior(&object, |posterior, _| {
            with_series(&data, |series| {
                let mut logs = Output::new(series.codes().len())?;
                posterior.log_probabilities(series, (logs.items(), f64::na()), monitor)?;
                Ok(logs)
            })
        })
    })
}

#[extendr]
fn ffi_bayes_online_logs(object: Robj, latest: Robj, weight: Robj, host: Robj) -> Robj {
    reply_monitored(&host, |monitor| {
        with_posterior(&object, |posterior, _| {
            let (latest, weight) = (values(&latest)?, read::number(&weight, "weight")?);
            let mut logs = Output::new(latest.len())?;
            posterior.online_logs(&latest, weight, logs.items(), monitor)?;
            Ok(logs)
        })
    })
}

#[extendr]
fn ffi_blend(logs: Robj, lengths: Robj, prior: Robj, host: Robj) -> Robj {
    reply_monitored(&host, |monitor| {
        let (logs, prior): (&[f64], &[f64]) =
            (read::slice(&logs, "logs")?, read::slice(&prior, "prior")?);
        let lengths: &[i32] = read::slice(&lengths, "lengths")?;
        let lengths = memory::collect(lengths.iter().map(|&length| length.max(0) as usize))?;
        let mut blended = Output::new(logs.len() / prior.len().max(1))?;
        let mut weights = Output::new(logs.len())?;
        let out = Blend {
            logs: blended.items(),
            weights: weights.items(),
        };
        blend(logs, &lengths, prior, out, monitor)?;
        record!(logs = blended, weights = weights)
    })
}

/// The sums of consecutive pieces of `values`, without the missing ones.
#[extendr]
fn ffi_piece_sums(values: Robj, lengths: Robj) -> Robj {
    reply(|| {
        let mut values: &[f64] = read::slice(&values, "values")?;
        let lengths: &[i32] = read::slice(&lengths, "lengths")?;
        let total: i64 = lengths.iter().map(|&length| i64::from(length)).sum();
        ensure(total == values.len() as i64, "its columns differ in length")?;
        vector(lengths.iter().map(|&length| {
            let piece;
            (piece, values) = values.split_at(length as usize);
            let present = piece.iter().filter(|value| !value.is_nan());
            present.fold(0.0, |sum, value| sum + value)
        }))
    })
}

extendr_module! {
    mod answer;
    fn ffi_node_answers;
    fn ffi_bayes_answers;
    fn ffi_bayes_logs;
    fn ffi_bayes_online_logs;
    fn ffi_blend;
    fn ffi_piece_sums;
}
