//! Why an entry point gave no result.

use ctxtree_core::Error;

/// A failure of the core, or of the bindings.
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
pub type Outcome<T> = Result<T, Failure>;

impl Failure {
    /// The end of the class of R's condition.
    pub fn kind(&self) -> &'static str {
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
}
