//! The core's link to the R session: threads, Ctrl-C and the progress bar.

use crate::guard::interrupt_is_pending;
use crate::read::Fields;
use crate::reply::{reply, Outcome};
use ctxtree_core::Monitor;
use extendr_api::prelude::*;
use std::ops::ControlFlow;

/// Like [`reply`], for a body that may be long. `host` comes from `new_host()` in R.
pub fn reply_monitored<T: Into<Robj>>(
    host: &Robj,
    body: impl FnOnce(&mut Monitor) -> Outcome<T>,
) -> Robj {
    reply(|| {
        let host = Fields::of(host, "host")?;
        let report = host.get("report")?;
        let mut poll = |stage: &'static str, fraction: f64| {
            // extendr calls R functions at top level, where an interrupt ends as an `Err`.
            if interrupt_is_pending() || report.call(pairlist!(stage, fraction)).is_err() {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            }
        };
        body(&mut Monitor::new(host.count("threads")?, Some(&mut poll)))
    })
}
