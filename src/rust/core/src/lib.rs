//! Suffix trees and context trees: building, counting and scoring. This crate knows nothing of R.

#![deny(missing_docs)]
#![forbid(unsafe_code)]

pub mod bayes;
pub mod chain;
pub mod count;
mod error;
mod ids;
pub mod memory;
pub mod mixture;
pub mod model;
mod monitor;
pub mod rank;
pub mod regression;
pub mod resample;
mod selection;
mod series;
pub mod slices;
pub mod smooth;
pub mod suffix;
pub mod sum;
pub mod tokens;

pub use error::{ensure, ensure_within, Error, Result};
pub use ids::{Code, NodeId};
pub use monitor::{Host, Monitor};
pub use selection::Selection;
pub use series::{Segment, Series, MAX_LENGTH, MAX_STATES};
