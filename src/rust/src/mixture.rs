//! Entry points for the steps of EM. R chooses the nodes between them.

use crate::convert::{with_series, with_table};
use crate::handle;
use crate::host::reply_monitored;
use crate::read::{self, Fields};
use crate::write::{copy, record};
use ctxtree_core::memory;
use ctxtree_core::mixture::Pool;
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

#[extendr]
fn ffi_pool_count(pool: Robj, weights: Robj, min_size: Robj, least: Robj, host: Robj) -> Robj {
    reply_monitored(&host, |monitor| {
        handle::with(&pool, |pool: &mut Pool| {
            let counts = pool.count(read::slice(&weights, "weights")?, monitor)?;
            let min_size = read::number(&min_size, "min_size")?;
            let least = read::number(&least, "least")?;
            let statistic = pool.statistics(&counts, min_size, least, monitor)?;
            record!(counts = copy(&counts)?, statistic = copy(&statistic)?)
        })
    })
}

#[extendr]
fn ffi_pool_score(pool: Robj, counts: Robj, kept: Robj, pseudo_count: Robj, host: Robj) -> Robj {
    reply_monitored(&host, |monitor| {
        let (counts, kept) = (read::slice(&counts, "counts")?, read::slice(&kept, "kept")?);
        let pseudo_count = read::number(&pseudo_count, "pseudo_count")?;
        handle::with(&pool, |pool: &mut Pool| {
            copy(&pool.score(counts, kept, pseudo_count, monitor)?)
        })
    })
}

extendr_module! {
    mod mixture;
    fn ffi_pool;
    fn ffi_pool_count;
    fn ffi_pool_score;
}
