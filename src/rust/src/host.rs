//! The core's link to the R session: threads, Ctrl-C, the progress bar and the random stream.

use crate::failure::{Failure, Outcome};
use crate::guard::hold_jump;
use crate::read::Fields;
use crate::reply::reply;
use crate::sys::{
    unif_rand, GetRNGstate, PutRNGstate, R_BaseEnv, R_CheckUserInterrupt, Rf_ScalarReal, Rf_eval,
    Rf_lang3, Rf_protect, Rf_unprotect, SEXP,
};
use crate::write::{new_string, Value};
use ctxtree_core::{Error, Monitor};
use extendr_api::prelude::*;
use std::ops::ControlFlow;

/// Like [`reply`], for a body that may be long. `host` comes from `call_core()` in R.
pub fn reply_monitored<T: Value>(
    host: &Robj,
    body: impl FnOnce(&mut Monitor) -> Outcome<T>,
) -> Robj {
    reply(|| monitored(host, false, body))
}

/// The same for a body that draws uniform numbers from R's random stream.
pub fn reply_drawing<T: Value>(
    host: &Robj,
    body: impl FnOnce(&mut dyn FnMut() -> f64, &mut Monitor) -> Outcome<T>,
) -> Robj {
    // SAFETY: this is R's thread, and `hold_jump` stops the jumps that loading and saving can make.
    reply(|| unsafe {
        hold_jump(|| GetRNGstate())?;
        let outcome = monitored(host, true, |monitor| body(&mut || unif_rand(), monitor));
        // A poll that jumped has saved the stream, and its jump must stay the one that is held.
        if !matches!(outcome, Err(Failure::Core(Error::Interrupted))) {
            hold_jump(|| PutRNGstate())?;
        }
        outcome
    })
}

fn monitored<T>(
    host: &Robj,
    is_drawing: bool,
    body: impl FnOnce(&mut Monitor) -> Outcome<T>,
) -> Outcome<T> {
    let host = Fields::of(host, "host")?;
    // SAFETY: `host` protects the function.
    let report = unsafe { host.get("report")?.get() };
    let mut poll = |stage: &'static str, fraction: f64| {
        // SAFETY: this is R's thread, and the jumps are held.
        match hold_jump(|| unsafe { poll_session(report, stage, fraction, is_drawing) }) {
            Ok(()) => ControlFlow::Continue(()),
            Err(_) => ControlFlow::Break(()),
        }
    };
    body(&mut Monitor::new(host.count("threads")?, Some(&mut poll)))
}

/// Lets R code run. It must find the random stream where the caller has taken it.
unsafe fn poll_session(report: SEXP, stage: &str, fraction: f64, is_drawing: bool) {
    if is_drawing {
        PutRNGstate();
    }
    R_CheckUserInterrupt();
    let stage = Rf_protect(new_string(stage));
    let call = Rf_protect(Rf_lang3(report, stage, Rf_ScalarReal(fraction)));
    Rf_eval(call, R_BaseEnv);
    Rf_unprotect(2);
    if is_drawing {
        GetRNGstate();
    }
}
