//! What an entry point hands back. Failures travel as values, for `call_core()` to signal in R:
//! extendr would pass their text to `Rf_error` as a format string.

use crate::write::{record, Value};
use ctxtree_core::Error;
use extendr_api::prelude::*;
use std::panic::{catch_unwind, AssertUnwindSafe};

/// The reason why an entry point gave no result.
#[derive(Debug, thiserror::Error)]
pub enum Failure {
    #[error(transparent)]
    Core(#[from] Error),
    #[error("its field `{0}` is missing or of the wrong type")]
    Field(&'static str),
    #[error("{0}")]
    Bug(String),
}

/// A value, or the [`Failure`] that prevented it.
pub type Outcome<T> = std::result::Result<T, Failure>;

impl Failure {
    /// The end of the class of R's condition.
    fn kind(&self) -> &'static str {
        match self {
            Failure::Core(Error::Interrupted) => "jump",
            Failure::Core(Error::OutOfMemory) => "memory",
            Failure::Core(Error::TooLarge { .. }) => "limit",
            Failure::Core(Error::Damaged(_)) | Failure::Field(_) => "damaged",
            Failure::Core(Error::SeveralClasses) => "not_unique",
            Failure::Core(Error::NoConvergence) => "convergence",
            Failure::Bug(_) => "internal",
        }
    }

    fn report(&self) -> Outcome<Robj> {
        record!(failure = self.kind(), cause = self.to_string().as_str())
    }
}

/// Runs the body of an entry point, and turns a failure or a panic into a list of `failure` and
/// `cause`. If there is no memory even for that, the result is `NULL`.
pub fn reply<T: Value>(body: impl FnOnce() -> Outcome<T>) -> Robj {
    let outcome = catch_unwind(AssertUnwindSafe(|| body()?.into_r())).unwrap_or_else(|panic| {
        let text = panic.downcast_ref::<String>().map(String::as_str);
        let text = text.or(panic.downcast_ref::<&str>().copied());
        Err(Failure::Bug(text.unwrap_or("a panic").to_owned()))
    });
    outcome
        .or_else(|failure| failure.report())
        .unwrap_or_default()
}
