//! The core against slow, obvious oracles, on seeded inputs.

mod cases;
mod chain;
mod count;
mod mixture;
mod model;
mod monitor;
mod regression;
mod resample;
mod smooth;
mod suffix;
mod sum;
mod tokens;
mod tree;
