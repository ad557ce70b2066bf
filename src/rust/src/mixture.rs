//! Entry points for the steps of EM. R chooses the nodes between them.

use crate::convert::{with_series, with_table};
use crate::handle;
use crate::host::reply_monitored;
use crate::read::{self, Fields};
use crate::write::{copy, record, Output};
use ctxtree_core::mixture::{Component, Pool, Scores};
use ctxtree_core::{memory, NodeId};
use extendr_api::prelude::*;

#[extendr]
fn ffi_pool(tree: Robj, data: Robj, host: Robj) -> Robj {
    reply_monitored(&host, |monitor| {
        let fields = Fields::of(&data, "data")?;
        let (segments, count) = (fields.list("segments")?, fields.get("lengths")?.len());
        let owners = segments.slice::<i32>("series")?.iter();
        let owners = memory::collect(owners.map(|&owner| (owner as usize).wrapping_sub(1)))?;
        handle::new(with_table(&tree, |table| {
            with_series(&data, |series| {
                Ok(Pool::new(table, series, &owners, count, monitor)?)
            })
        })?)
    })
}

/// `weights` and both results are matrices with a column for each component.
#[extendr]
fn ffi_pool_count(pool: Robj, weights: Robj, min_size: Robj, least: Robj, host: Robj) -> Robj {
    reply_monitored(&host, |monitor| {
        let weights = read::slice(&weights, "weights")?;
        let min_size = read::number(&min_size, "min_size")?;
        let least = read::number(&least, "least")?;
        handle::with(&pool, |pool: &mut Pool| {
            let (counts, statistics) = pool.count_all(weights, min_size, least, monitor)?;
            record!(counts = copy(&counts)?, statistic = copy(&statistics)?)
        })
    })
}

/// For a list of the components' `counts` and `proportions`, their `kept` nodes end to end, the
/// `sizes` of those trees, and the `pseudo_count`.
#[extendr]
fn ffi_pool_score(pool: Robj, mixture: Robj, host: Robj) -> Robj {
    reply_monitored(&host, |monitor| {
        let mixture = Fields::of(&mixture, "mixture")?;
        let (counts, kept): (&[f64], &[NodeId]) =
            (mixture.slice("counts")?, mixture.slice("kept")?);
        let sizes: &[i32] = mixture.slice("sizes")?;
        let columns = counts.chunks((counts.len() / sizes.len().max(1)).max(1));
        let mut kept = kept.iter().copied();
        let parts = columns.zip(sizes).zip(mixture.slice("proportions")?);
        let components = memory::collect(parts.map(|((counts, &size), &proportion)| Component {
            counts,
            kept: kept.by_ref().take(size as usize).collect(),
            proportion,
        }))?;
        let pseudo_count = mixture.number("pseudo_count")?;
        handle::with(&pool, |pool: &mut Pool| {
            let mut loglik = Output::new(pool.series_count())?;
            let mut posterior = Output::new(pool.series_count() * components.len())?;
            let scores = Scores {
                loglik: loglik.items(),
                posterior: posterior.items(),
            };
            pool.score_all(&components, pseudo_count, scores, monitor)?;
            record!(loglik = loglik, posterior = posterior)
        })
    })
}

#[extendr]
fn ffi_pool_ceilings(pool: Robj, kept: Robj, host: Robj) -> Robj {
    reply_monitored(&host, |monitor| {
        handle::with(&pool, |pool: &mut Pool| {
            copy(&pool.ceilings(read::slice(&kept, "kept")?, monitor)?)
        })
    })
}

extendr_module! {
    mod mixture;
    fn ffi_pool;
    fn ffi_pool_count;
    fn ffi_pool_score;
    fn ffi_pool_ceilings;
}
