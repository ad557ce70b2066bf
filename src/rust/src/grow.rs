//! Entry points that grow a tree, and fetch the nodes that R keeps.

mod columns;

use crate::convert::{series, with_model};
use crate::failure::{Failure, Outcome};
use crate::guard::hold_jump;
use crate::host::reply_monitored;
use crate::read::{self, Fields};
use crate::sys::{R_BaseEnv, R_NilValue, Rf_eval, Rf_protect, Rf_unprotect, SEXP};
use crate::write::{record, vector, Output, Value};
use ctxtree_core::count::{CrossValidation, Grown, Scores, Spelling, Stretch};
use ctxtree_core::model::Matcher;
use ctxtree_core::rank::{Engine, Limits, Tallies};
use ctxtree_core::{ensure, memory, Monitor, NodeId, Selection, Series};
use extendr_api::prelude::*;

// `SEXP` points to an opaque struct, which is all that C promises too.
#[allow(improper_ctypes)]
extern "C" {
    fn Rf_lang2(function: SEXP, argument: SEXP) -> SEXP;
}

/// `growth` has the limits and the engine. It may also have `tallies` to count instead of the
/// series, say which positions count (see [`selection`]), or ask for growth `in_parts`. If it
/// `is_unjudged`, there are no statistics.
///
/// `choose` is an R function from the survival of the nodes to those that stay, or `NULL` for all.
/// `tidy` is one to call after it has chosen from a part. The result is an empty list if no position counts.
#[extendr]
fn ffi_grow(data: Robj, growth: Robj, choose: Robj, tidy: Robj, host: Robj) -> Robj {
    reply_monitored(&host, |monitor| {
        let (data, growth) = (Fields::of(&data, "data")?, Fields::of(&growth, "growth")?);
        let series = series(&data, Series::checked_before)?;
        series.check_codes(monitor)?;
        let limits = limits(&growth)?;
        let choose_in_part = |part: &Grown, monitor: &mut Monitor| {
            let chosen = chosen_nodes(part, &choose, monitor)?;
            call(&tidy, &Robj::default()).map(|_| chosen)
        };
        let mut grown = None;
        if growth.flag("in_parts").unwrap_or(false) {
            grown = Grown::in_parts(&series, limits, choose_in_part, monitor)?;
        }
        let has_head = grown.is_none();
        if grown.is_none() {
            grown = grow(&series, &growth, monitor)?;
        }
        let Some(mut grown) = grown else {
            return record!();
        };
        if !choose.is_null() {
            // The statistic is 0 after the first value of an edge, so a pruned leaf keeps only that.
            grown = grown.keep(&chosen_nodes(&grown, &choose, monitor)?, true, monitor)?;
        }
        let is_judged = !growth.flag("is_unjudged").unwrap_or(false);
        record!(
            counts = columns::counts(&grown, is_judged, monitor)?,
            places = columns::places(&grown, &series, growth.flag("positions")?, monitor)?,
            has_head = has_head
        )
    })
}

fn chosen_nodes(grown: &Grown, choose: &Robj, monitor: &mut Monitor) -> Outcome<Vec<NodeId>> {
    let mut survival = Output::new(grown.node_count())?;
    grown.survival(survival.items(), monitor)?;
    let chosen = call(choose, &survival.into_r()?)?;
    Ok(memory::collect(
        read::slice(&chosen, "kept")?.iter().copied(),
    )?)
}

/// The value of an R `function` for one `argument`.
fn call(function: &Robj, argument: &Robj) -> Outcome<Robj> {
    // SAFETY: this is R's thread, the jumps are held, and the value is protected before R allocates.
    unsafe {
        let mut value = R_NilValue;
        hold_jump(|| {
            let call = Rf_protect(Rf_lang2(function.get(), argument.get()));
            value = Rf_eval(call, R_BaseEnv);
            Rf_unprotect(1);
        })?;
        Ok(Robj::from_sexp(value))
    }
}

fn limits(growth: &Fields) -> Outcome<Limits> {
    Ok(Limits {
        min_size: growth.number("min_size")?,
        min_split: growth.number("min_split")?,
        max_depth: growth.count("max_depth")?,
        exact_when_certain: growth.flag("exact_when_certain")?,
        each_position: growth.flag("positions")?,
    })
}

fn engine(growth: &Fields) -> Outcome<Engine> {
    match growth.get("engine")?.as_str() {
        Some("auto") => Ok(Engine::Auto),
        Some("sort") => Ok(Engine::Sort),
        Some("ukkonen") => Ok(Engine::Ukkonen),
        _ => Err(Failure::Field("engine")),
    }
}

/// `None` if no position counts.
fn grow(series: &Series, growth: &Fields, monitor: &mut Monitor) -> Outcome<Option<Grown>> {
    let limits = limits(growth)?;
    if let Ok(rows) = growth.list("tallies") {
        let tallies = Tallies {
            text: series.codes(),
            word_end: rows.slice("word_end")?,
            depth: rows.slice("depth")?,
            state: rows.slice("state")?,
            count: rows.slice("count")?,
        };
        return Ok(Some(Grown::from_tallies(
            series, &tallies, limits, monitor,
        )?));
    }
    let engine = engine(growth)?;
    Ok(match selection(series, growth, monitor)? {
        None => Some(Grown::new(series, limits, engine, monitor)?),
        Some(chosen) if chosen.count() == 0 => None,
        Some(chosen) => Some(Grown::new(
            &series.counting_only(&chosen)?,
            limits,
            engine,
            monitor,
        )?),
    })
}

/// The positions after the first `skip` of each segment, or those `below` some leaves of a tree.
fn selection(
    series: &Series,
    growth: &Fields,
    monitor: &mut Monitor,
) -> Outcome<Option<Selection>> {
    if let Ok(skip) = growth.count("skip") {
        return Ok(Some(Selection::with_past_of(skip, series)?));
    }
    let Ok(below) = growth.list("below") else {
        return Ok(None);
    };
    with_model(below.get("tree")?, |model| {
        let matcher = Matcher::new(model, series.observed())?;
        Ok(Some(matcher.select(
            series,
            below.slice("leaves")?,
            monitor,
        )?))
    })
}

/// The values of the `text` of a tree that spell its nodes, and the nodes' `word_end` among them.
#[extendr]
fn ffi_compact_text(tree: Robj, host: Robj) -> Robj {
    reply_monitored(&host, |monitor| {
        let tree = Fields::of(&tree, "tree")?;
        let nodes = tree.list("nodes")?;
        let old_end = nodes.slice("word_end")?;
        let spelling = Spelling::new(tree.slice("text")?, old_end, nodes.slice("depth")?, monitor)?;
        let (mut text, mut word_end) = (
            Output::new(spelling.value_count())?,
            Output::new(old_end.len())?,
        );
        spelling.write(text.items(), word_end.items(), monitor)?;
        record!(text = text, word_end = word_end)
    })
}

/// `plan` has the `stretches`, with their `start`, `length` and `fold`, and the other fields of a
/// [`CrossValidation`]. The result has the scores of all the folds, and the `size` of each's.
#[extendr]
fn ffi_score_folds(data: Robj, growth: Robj, plan: Robj, host: Robj) -> Robj {
    reply_monitored(&host, |monitor| {
        let (data, growth) = (Fields::of(&data, "data")?, Fields::of(&growth, "growth")?);
        let (series, plan) = (series(&data, Series::new)?, Fields::of(&plan, "plan")?);
        let validation = CrossValidation {
            stretches: &stretches(&plan.list("stretches")?)?,
            folds: plan.count("folds")?,
            limits: limits(&growth)?,
            engine: engine(&growth)?,
            least_cutoff: plan.number("least_cutoff")?,
            pseudo_count: plan.number("pseudo_count")?,
        };
        let scores = validation.score(&series, monitor)?;
        let joined = |column: fn(&Scores) -> &[f64]| {
            vector(memory::collect(scores.iter().flat_map(column).copied())?.into_iter())
        };
        record!(
            size = vector(scores.iter().map(|fold| fold.gain.len() as i32))?,
            survival = joined(|fold| &fold.survival)?,
            gain = joined(|fold| &fold.gain)?
        )
    })
}

fn stretches(columns: &Fields) -> Outcome<Vec<Stretch>> {
    let [starts, lengths, folds]: [&[i32]; 3] = [
        columns.slice("start")?,
        columns.slice("length")?,
        columns.slice("fold")?,
    ];
    ensure(
        [lengths.len(), folds.len()] == [starts.len(); 2],
        "its columns differ in length",
    )?;
    Ok(memory::collect((0..starts.len()).map(|row| {
        let start = starts[row] as usize - 1;
        Stretch {
            span: start..start + lengths[row] as usize,
            fold: folds[row] as usize - 1,
        }
    }))?)
}

extendr_module! {
    mod grow;
    fn ffi_grow;
    fn ffi_compact_text;
    fn ffi_score_folds;
}
