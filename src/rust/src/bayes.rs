//! Entry points for Bayesian context trees.

mod changes;

use crate::convert::with_model;
use crate::failure::Outcome;
use crate::host::reply_monitored;
use crate::read::{self, Fields};
use crate::reply::reply;
use crate::write::{record, vector, Output};
use ctxtree_core::bayes::{self, Learner, Posterior, Prior, Value};
use ctxtree_core::model::Model;
use ctxtree_core::{memory, NodeId};
use extendr_api::prelude::*;

fn with_prior<T>(object: &Robj, body: impl FnOnce(&Model, &Prior) -> Outcome<T>) -> Outcome<T> {
    let object = Fields::of(object, "object")?;
    with_model(object.get("tree")?, |model| {
        let (depth, log_inner) = (object.count("max_depth")?, object.number("log_inner")?);
        body(
            model,
            &Prior::new(
                model.states(),
                depth,
                log_inner,
                object.number("concentration")?,
            )?,
        )
    })
}

pub fn with_posterior<T>(
    object: &Robj,
    body: impl FnOnce(&Posterior, usize) -> Outcome<T>,
) -> Outcome<T> {
    let nodes = Fields::of(object, "object")?.list("tree")?.list("nodes")?;
    with_prior(object, |model, prior| {
        let (sums, maxima) = (nodes.slice("split_sum")?, nodes.slice("split_max")?);
        body(&Posterior::new(model, prior, sums, maxima)?, model.states())
    })
}

/// From a list of `leaf` and `state`.
pub fn values(columns: &Robj) -> Outcome<Vec<Value>> {
    let columns = Fields::of(columns, "values")?;
    let pairs = columns.slice("leaf")?.iter().zip(columns.slice("state")?);
    Ok(memory::collect(
        pairs.map(|(&leaf, &state)| Value { leaf, state }),
    )?)
}

#[extendr]
fn ffi_bayes_weigh(object: Robj, host: Robj) -> Robj {
    reply_monitored(&host, |monitor| {
        with_prior(&object, |model, prior| {
            let mut sums = Output::new(model.node_count())?;
            let mut maxima = Output::new(model.node_count())?;
            let evidence = bayes::weigh(model, prior, sums.items(), maxima.items(), monitor)?;
            record!(split_sum = sums, split_max = maxima, evidence = evidence)
        })
    })
}

/// The strings of length `depth` whose parents lie on the edges of `parents`; at 0, the root.
#[extendr]
fn ffi_bayes_level(object: Robj, parents: Robj, depth: Robj) -> Robj {
    reply(|| {
        with_posterior(&object, |posterior, states| {
            let (parents, depth) = (
                read::slice(&parents, "node")?,
                read::count(&depth, "depth")?,
            );
            let mut nodes = Output::new(if depth == 0 {
                1
            } else {
                parents.len() * states
            })?;
            nodes.items().fill(NodeId::ROOT);
            for (&parent, children) in parents.iter().zip(nodes.items().chunks_mut(states)) {
                posterior.children(parent, depth - 1, children)?;
            }
            let mut choices = memory::with_capacity(nodes.items().len())?;
            for &node in nodes.items().iter() {
                choices.push(posterior.choice(node, depth)?);
            }
            record!(
                node = nodes,
                log_leaf = vector(choices.iter().map(|choice| choice.log_leaf))?,
                log_inner = vector(choices.iter().map(|choice| choice.log_inner))?,
                advantage = vector(choices.iter().map(|choice| choice.advantage))?
            )
        })
    })
}

#[extendr]
fn ffi_bayes_depths(object: Robj, count: Robj, host: Robj) -> Robj {
    reply_monitored(&host, |monitor| {
        let mut chances = Output::new(read::count(&count, "count")?)?;
        with_posterior(&object, |posterior, _| {
            Ok(posterior.depth_distribution(chances.items(), monitor)?)
        })?;
        Ok(chances)
    })
}

#[extendr]
fn ffi_bayes_prequential(object: Robj, latest: Robj, weight: Robj, host: Robj) -> Robj {
    reply_monitored(&host, |monitor| {
        with_posterior(&object, |posterior, states| {
            let (latest, weight) = (values(&latest)?, read::number(&weight, "weight")?);
            let mut rows = Output::new(latest.len() * states)?;
            Learner::new(posterior, true)?.predict_backwards(
                &latest,
                weight,
                rows.items(),
                monitor,
            )?;
            Ok(rows)
        })
    })
}

extendr_module! {
    mod bayes;
    fn ffi_bayes_weigh;
    fn ffi_bayes_level;
    fn ffi_bayes_depths;
    fn ffi_bayes_prequential;
    use changes;
}
