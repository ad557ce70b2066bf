//! Entry points that check a tree and score data with it.

use crate::convert::{with_model, with_series, with_table};
use crate::host::reply_monitored;
use crate::read::{self, Fields};
use crate::reply::reply;
use crate::write::{copy, record, vector, Output};
use ctxtree_core::model::{Branches, Matcher, Model, Observation};
use ctxtree_core::{ensure, Code, NodeId};
use extendr_api::prelude::*;

#[extendr]
fn ffi_validate(tree: Robj) -> Robj {
    reply(|| {
        let size = with_table(&tree, |table| Ok(Model::new(table)?.size()))?;
        record!(
            depth = size.depth as i32,
            points = size.points as f64,
            contexts = size.contexts as f64
        )
    })
}

#[extendr]
fn ffi_local_counts(tree: Robj) -> Robj {
    reply(|| with_model(&tree, |model| copy(&model.local_counts()?)))
}

#[extendr]
fn ffi_match_positions(tree: Robj, data: Robj, host: Robj) -> Robj {
    reply_monitored(&host, |monitor| {
        with_model(&tree, |model| {
            with_series(&data, |series| {
                let mut nodes = Output::new(series.codes().len())?;
                Matcher::new(model, series.observed())?.match_positions(
                    series,
                    nodes.items(),
                    monitor,
                )?;
                Ok(nodes)
            })
        })
    })
}

#[extendr]
fn ffi_match_ends(tree: Robj, data: Robj, host: Robj) -> Robj {
    reply_monitored(&host, |monitor| {
        let ends = with_model(&tree, |model| {
            with_series(&data, |series| {
                let branches = Branches::new(model, series.segments().len())?;
                Ok(branches.locate_ends(series, monitor)?)
            })
        })?;
        record!(
            node = vector(ends.iter().map(|end| end.node))?,
            depth = vector(ends.iter().map(|end| end.depth as i32))?
        )
    })
}

#[extendr]
fn ffi_distributions(tree: Robj, nodes: Robj, host: Robj) -> Robj {
    reply_monitored(&host, |monitor| {
        with_model(&tree, |model| {
            let nodes = read::slice(&nodes, "node")?;
            let mut matrix = Output::new(nodes.len() * model.states())?;
            model.distributions(nodes, matrix.items(), f64::na(), monitor)?;
            Ok(matrix)
        })
    })
}

#[extendr]
fn ffi_likeliest(tree: Robj, nodes: Robj) -> Robj {
    reply(|| {
        with_model(&tree, |model| {
            let nodes = read::slice(&nodes, "node")?;
            let mut states = Output::new(nodes.len())?;
            model.likeliest(nodes, states.items())?;
            Ok(states)
        })
    })
}

#[extendr]
fn ffi_log_probabilities(tree: Robj, nodes: Robj, states: Robj, host: Robj) -> Robj {
    reply_monitored(&host, |monitor| {
        with_model(&tree, |model| {
            let (nodes, states) = (read::slice(&nodes, "node")?, read::slice(&states, "state")?);
            let mut logs = Output::new(nodes.len())?;
            model.log_probabilities(nodes, states, (logs.items(), f64::na()), monitor)?;
            Ok(logs)
        })
    })
}

#[extendr]
fn ffi_gains(tree: Robj, observations: Robj, host: Robj) -> Robj {
    reply_monitored(&host, |monitor| {
        let columns = Fields::of(&observations, "observations")?;
        let nodes: &[NodeId] = columns.slice("node")?;
        let states: &[Code] = columns.slice("state")?;
        let weights: &[f64] = columns.slice("weight")?;
        let aligned = nodes.len() == states.len() && nodes.len() == weights.len();
        ensure(aligned, "its columns differ in length")?;
        let observations = (0..nodes.len()).map(|row| Observation {
            node: nodes[row],
            state: states[row],
            weight: weights[row],
        });
        with_model(&tree, |model| copy(&model.gains(observations, monitor)?))
    })
}

extendr_module! {
    mod score;
    fn ffi_validate;
    fn ffi_local_counts;
    fn ffi_match_positions;
    fn ffi_match_ends;
    fn ffi_distributions;
    fn ffi_likeliest;
    fn ffi_log_probabilities;
    fn ffi_gains;
}
