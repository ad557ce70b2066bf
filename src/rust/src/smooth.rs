//! Entry points for smoothed models. R holds the `tree`, and the held-out `sample`, by handles.

use crate::answer::answer;
use crate::convert::with_series;
use crate::failure::{Failure, Outcome};
use crate::handle;
use crate::host::{reply_drawing, reply_monitored};
use crate::read::{self, Element, Fields};
use crate::simulate::{Plan, Source};
use crate::write::{copy, record, vector, Output};
use ctxtree_core::memory::{self, TryGrow};
use ctxtree_core::smooth::{HeldOut, Learner, Order, Predictor, Sampler, Scope, Tree, Tuning};
use ctxtree_core::{Code, Monitor};
use extendr_api::prelude::*;
use std::ops::Range;

// SAFETY: these are R's integers, read without a sign.
unsafe impl Element for u32 {
    const TYPE: Rtype = Rtype::Integers;
}

fn depth(value: &Robj) -> Outcome<u8> {
    u8::try_from(read::count(value, "max_depth")?).map_err(|_| Failure::Field("max_depth"))
}

fn scope(fields: &Fields) -> Outcome<Scope<'_>> {
    Ok(Scope {
        max_depth: depth(fields.get("max_depth")?)?,
        given: fields.slice("given")?,
    })
}

fn read_tuning(tuning: &Robj) -> Outcome<Tuning> {
    let columns = Fields::of(tuning, "tuning")?;
    let (discount, blend) = (columns.slice("discount")?, columns.slice("blend")?);
    Ok(Tuning::new(discount, blend, columns.slice("strength")?)?)
}

/// The positions of a list of `start`, from 1, and `length`.
fn spans(list: &Robj) -> Outcome<Vec<Range<usize>>> {
    let columns = Fields::of(list, "spans")?;
    let (starts, lengths): (&[u32], &[u32]) = (columns.slice("start")?, columns.slice("length")?);
    Ok(memory::collect(starts.iter().zip(lengths).map(
        |(&start, &length)| {
            let start = start.wrapping_sub(1) as usize;
            start..start.saturating_add(length as usize)
        },
    ))?)
}

fn with_predictor<T>(
    tree: &Robj,
    tuning: &Robj,
    body: impl FnOnce(&Predictor) -> Outcome<T>,
) -> Outcome<T> {
    let tuning = read_tuning(tuning)?;
    handle::with(tree, |tree: &mut Tree| body(&Predictor::new(tree, &tuning)))
}

#[extendr]
fn ffi_smooth_order(data: Robj, max_depth: Robj, host: Robj) -> Robj {
    reply_monitored(&host, |monitor| {
        let order = with_series(&data, |series| {
            Ok(Order::new(series, depth(&max_depth)?, monitor)?)
        })?;
        record!(
            position = copy(&order.position)?,
            shared = copy(&order.shared)?
        )
    })
}

#[extendr]
fn ffi_smooth_tree(data: Robj, order: Robj, request: Robj, host: Robj) -> Robj {
    reply_monitored(&host, |monitor| {
        let (order, request) = (
            Fields::of(&order, "order")?,
            Fields::of(&request, "request")?,
        );
        let columns = (order.slice("position")?, order.slice("shared")?);
        let tree = with_series(&data, |series| {
            Ok(Tree::new(series, columns, scope(&request)?, monitor)?)
        })?;
        record!(bytes = tree.bytes() as f64, handle = handle::new(tree)?)
    })
}

#[extendr]
fn ffi_smooth_hold_out(tree: Robj, data: Robj, folds: Robj, size: Robj, host: Robj) -> Robj {
    reply_monitored(&host, |monitor| {
        let folds = folds.as_list().ok_or(Failure::Field("folds"))?;
        let folds: Vec<_> = folds
            .values()
            .map(|fold| spans(&fold))
            .collect::<Outcome<_>>()?;
        let size = read::count(&size, "size")?;
        let sample = handle::with(&tree, |tree: &mut Tree| {
            with_series(&data, |series| {
                Ok(HeldOut::new(tree, series, &folds, size, monitor)?)
            })
        })?;
        record!(
            size = sample.size() as i32,
            weights = vector(sample.weights())?,
            handle = handle::new(sample)?
        )
    })
}

#[extendr]
fn ffi_smooth_loss(sample: Robj, tuning: Robj, with_information: Robj, host: Robj) -> Robj {
    reply_monitored(&host, |monitor| {
        let (tuning, with_information) = (
            read_tuning(&tuning)?,
            read::flag(&with_information, "flag")?,
        );
        let loss = handle::with(&sample, |sample: &mut HeldOut| {
            Ok(sample.loss(&tuning, with_information, monitor)?)
        })?;
        record!(
            value = loss.value,
            slopes = copy(&loss.slopes)?,
            information = copy(&loss.information)?
        )
    })
}

#[extendr]
fn ffi_smooth_loss_by_depth(sample: Robj, tuning: Robj, host: Robj) -> Robj {
    reply_monitored(&host, |monitor| {
        let tuning = read_tuning(&tuning)?;
        handle::with(&sample, |sample: &mut HeldOut| {
            copy(&sample.loss_by_depth(&tuning, monitor)?.concat())
        })
    })
}

#[extendr]
fn ffi_smooth_logs(tree: Robj, tuning: Robj, data: Robj, host: Robj) -> Robj {
    reply_monitored(&host, |monitor| {
        with_predictor(&tree, &tuning, |predictor| {
            with_series(&data, |series| {
                let mut logs = Output::new(series.codes().len())?;
                predictor.log_probabilities(series, (logs.items(), f64::na()), monitor)?;
                Ok(logs)
            })
        })
    })
}

#[extendr]
fn ffi_smooth_answers(tree: Robj, tuning: Robj, data: Robj, question: Robj, host: Robj) -> Robj {
    reply_monitored(&host, |monitor| {
        with_predictor(&tree, &tuning, |predictor| {
            with_series(&data, |series| {
                answer(&question, series.codes().len(), |answer| {
                    predictor.answer(series, answer, monitor)
                })
            })
        })
    })
}

/// `contexts` has `codes`, and the `start` and `length` of each in them.
#[extendr]
fn ffi_smooth_contexts(
    tree: Robj,
    tuning: Robj,
    contexts: Robj,
    question: Robj,
    host: Robj,
) -> Robj {
    reply_monitored(&host, |monitor| {
        let fields = Fields::of(&contexts, "contexts")?;
        let codes: &[Code] = fields.slice("codes")?;
        let contexts = memory::collect(spans(&contexts)?.into_iter().map(|span| &codes[span]))?;
        with_predictor(&tree, &tuning, |predictor| {
            answer(&question, contexts.len(), |answer| {
                predictor.answer_for_contexts(&contexts, answer, monitor)
            })
        })
    })
}

#[extendr]
fn ffi_smooth_gains(tree: Robj, tuning: Robj, host: Robj) -> Robj {
    reply_monitored(&host, |monitor| {
        let gains = with_predictor(&tree, &tuning, |predictor| Ok(predictor.gains(monitor)?))?;
        record!(
            parent = copy(&gains.parent)?,
            depth = copy(&gains.depth)?,
            word_end = copy(&gains.word_end)?,
            statistic = copy(&gains.gain)?
        )
    })
}

/// The `request` has the scope, the number of codes `before` those to predict and their `count`, and asks for
/// logs, or for `all_states` with those of one value together.
#[extendr]
fn ffi_smooth_learn(data: Robj, tuning: Robj, request: Robj, host: Robj) -> Robj {
    reply_monitored(&host, |monitor| {
        let (tuning, request) = (read_tuning(&tuning)?, Fields::of(&request, "request")?);
        let (before, count) = (request.count("before")?, request.count("count")?);
        with_series(&data, |series| {
            let learner = Learner::new(
                series,
                &tuning,
                scope(&request)?,
                before..before.saturating_add(count),
            )?;
            let all_states = request.flag("all_states")?;
            let mut out = Output::new(count * if all_states { series.states() } else { 1 })?;
            match all_states {
                true => learner.probabilities((out.items(), f64::na()), monitor)?,
                false => learner.log_probabilities((out.items(), f64::na()), monitor)?,
            }
            Ok(out)
        })
    })
}

struct Draws<'a> {
    sampler: Sampler<'a>,
    uniform: &'a mut dyn FnMut() -> f64,
    /// States that are drawn again.
    barred: &'a [Code],
}

impl Source for Draws<'_> {
    fn extend_until(
        &mut self,
        series: &mut Vec<Code>,
        length: usize,
        is_stop: impl Fn(Code) -> bool,
        monitor: &mut Monitor,
    ) -> ctxtree_core::Result<()> {
        while series.len() < length {
            let state = self.sampler.draw(series, (self.uniform)());
            monitor.spend(16)?;
            if !self.barred.contains(&state) {
                series.try_push(state)?;
                monitor.advance(1)?;
                if is_stop(state) {
                    break;
                }
            }
        }
        Ok(())
    }
}

#[extendr]
fn ffi_smooth_simulate(tree: Robj, tuning: Robj, request: Robj, host: Robj) -> Robj {
    reply_drawing(&host, |uniform, monitor| {
        let request = Fields::of(&request, "request")?;
        with_predictor(&tree, &tuning, |predictor| {
            let mut draws = Draws {
                sampler: Sampler::new(predictor)?,
                uniform,
                barred: request.slice("begin")?,
            };
            Plan::of(&request)?.draw(&mut draws, monitor)
        })
    })
}

extendr_module! {
    mod smooth;
    fn ffi_smooth_order;
    fn ffi_smooth_tree;
    fn ffi_smooth_hold_out;
    fn ffi_smooth_loss;
    fn ffi_smooth_loss_by_depth;
    fn ffi_smooth_logs;
    fn ffi_smooth_answers;
    fn ffi_smooth_contexts;
    fn ffi_smooth_gains;
    fn ffi_smooth_learn;
    fn ffi_smooth_simulate;
}
