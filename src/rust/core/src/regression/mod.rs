//! Multinomial logistic regressions on lagged covariates.
//!
//! A regression of *memory* `h` predicts a value from the covariates of the `h` times before it.
//! Its coefficients are always laid out in full: for each state, the intercept, then the terms of
//! lag 1, of lag 2, and so on. The reference state and the terms that were not estimated have 0,
//! and a state that cannot occur has an intercept of minus infinity.

mod block;
mod cholesky;
mod covariates;
mod design;
mod estimates;
mod fit;
mod fitter;
mod forecast;
mod likelihood;
mod newton;
mod predict;
mod problem;
mod rules;
mod secant;
mod simulate;
mod tally;

pub use covariates::{Column, Covariates};
pub use estimates::Estimates;
pub use fit::Fit;
pub use fitter::{Fitter, Occurrences, Request};
pub use forecast::Outlook;
pub use predict::{Predictor, Regressions};
pub use rules::{Rules, TermCount};
pub use tally::Tally;
