//! The work of one replicate of a resampling test. The caller repeats it and ranks the results.

mod bootstrap;
mod graph;
mod groups;
mod horizon;

pub use bootstrap::Bootstrap;
pub use groups::Contrast;
