//! What an entry point hands back. Failures travel as values, for `call_core()` to signal in R:
//! extendr would pass their text to `Rf_error` as a format string.

use crate::failure::{Failure, Outcome};
use crate::write::{record, Value};
use extendr_api::prelude::*;
use std::panic::{catch_unwind, AssertUnwindSafe};

/// Runs the body of an entry point, and turns a failure or a panic into a list of `failure` and
/// `cause`. If there is no memory even for that, the result is `NULL`.
pub fn reply<T: Value>(body: impl FnOnce() -> Outcome<T>) -> Robj {
    let outcome = catch_unwind(AssertUnwindSafe(|| body()?.into_r())).unwrap_or_else(|panic| {
        let text = panic.downcast_ref::<String>().map(String::as_str);
        let text = text.or(panic.downcast_ref::<&str>().copied());
        Err(Failure::Bug(text.unwrap_or("a panic").to_owned()))
    });
    outcome
        .or_else(|failure| {
            record!(
                failure = failure.kind(),
                cause = failure.to_string().as_str()
            )
        })
        .unwrap_or_default()
}
