//! Entry points for one replicate of a permutation test or of a bootstrap.

use crate::convert::with_series;
use crate::handle;
use crate::host::{reply_drawing, reply_monitored};
use crate::read;
use crate::write::{copy, record};
use ctxtree_core::mixture::Pool;
use ctxtree_core::resample::{Bootstrap, Contrast};
use extendr_api::prelude::*;

#[extendr]
fn ffi_contrast(pool: Robj, cell_end: Robj, groups: Robj, weights: Robj, host: Robj) -> Robj {
    reply_monitored(&host, |monitor| {
        let cell_end = read::slice(&cell_end, "cell_end")?;
        let groups = read::slice(&groups, "groups")?;
        let weights = read::slice(&weights, "weights")?;
        handle::with(&pool, |pool: &mut Pool| {
            let Contrast { deviance, pearson } =
                Contrast::new(pool, cell_end, groups, weights, monitor)?;
            record!(deviance = copy(&deviance)?, pearson = copy(&pearson)?)
        })
    })
}

#[extendr]
fn ffi_bootstrap(data: Robj, order: Robj, finals: Robj, host: Robj) -> Robj {
    reply_monitored(&host, |monitor| {
        let order = read::count(&order, "order")?;
        let finals = read::slice(&finals, "finals")?;
        handle::new(with_series(&data, |series| {
            Ok(Bootstrap::new(series, order, finals, monitor)?)
        })?)
    })
}

#[extendr]
fn ffi_bootstrap_draw(bootstrap: Robj, host: Robj) -> Robj {
    reply_drawing(&host, |uniform, monitor| {
        handle::with(&bootstrap, |bootstrap: &mut Bootstrap| {
            copy(bootstrap.draw(uniform, monitor)?)
        })
    })
}

extendr_module! {
    mod resample;
    fn ffi_contrast;
    fn ffi_bootstrap;
    fn ffi_bootstrap_draw;
}
