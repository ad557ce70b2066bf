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

/// Whether to try large sizes and every seed, as CI does.
fn is_thorough() -> bool {
    std::env::var("CTXTREE_THOROUGH").is_ok_and(|value| value == "true")
}

/// The first `count` seeds, or a fifth of them in a quick run.
fn seeds(count: u64) -> std::ops::Range<u64> {
    0..count.div_ceil(if is_thorough() { 1 } else { 5 })
}
