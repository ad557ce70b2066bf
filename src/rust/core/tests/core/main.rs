//! The core against slow, obvious oracles, on seeded inputs.

mod cases;
mod chain;
mod count;
mod model;
mod monitor;
mod suffix;
mod tokens;
mod tree;
