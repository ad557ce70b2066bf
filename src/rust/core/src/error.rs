//! What can go wrong in the core.

use thiserror::Error;

/// The reason why a computation gave no result.
#[derive(Clone, Debug, Error, PartialEq, Eq)]
pub enum Error {
    /// The host asked to stop.
    #[error("the computation was interrupted")]
    Interrupted,
    /// An allocation failed.
    #[error("there is not enough memory")]
    OutOfMemory,
    /// A stated limit would be passed.
    #[error("there would be more than {limit} {what}")]
    TooLarge {
        /// What is counted, in the plural.
        what: &'static str,
        /// The largest number allowed.
        limit: usize,
    },
    /// Data that should come from this crate breaks the named invariant.
    #[error("{0}")]
    Damaged(&'static str),
    /// A Markov chain can end up in more than one closed class.
    #[error("the chain has several closed classes")]
    SeveralClasses,
    /// An iteration ran out of steps.
    #[error("the iteration did not converge")]
    NoConvergence,
}

/// A value, or the [`Error`] that prevented it.
pub type Result<T> = std::result::Result<T, Error>;

/// Fails with [`Error::Damaged`] unless the invariant `holds`.
#[inline]
pub fn ensure(holds: bool, otherwise: &'static str) -> Result<()> {
    if holds {
        Ok(())
    } else {
        Err(Error::Damaged(otherwise))
    }
}

/// Fails with [`Error::TooLarge`] when `size` is above `limit`.
#[inline]
pub fn ensure_within(size: usize, limit: usize, what: &'static str) -> Result<()> {
    if size <= limit {
        Ok(())
    } else {
        Err(Error::TooLarge { what, limit })
    }
}

impl From<std::collections::TryReserveError> for Error {
    fn from(_: std::collections::TryReserveError) -> Self {
        Error::OutOfMemory
    }
}
