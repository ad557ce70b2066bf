//! The pruning statistic. Every way of counting goes through here, term by term in state order, so
//! that all give the same bits.

use std::sync::OnceLock;

/// Below this much per occurrence, a statistic is the rounding error of an exact zero.
const ROUNDING: f64 = 2e-14;
/// Nearly every count is a whole number below this.
const TABULATED: usize = 2048;

/// Logarithms of counts. That of 0 is 0, so that a state that never follows adds nothing.
pub struct Logs([f64; TABULATED]);

impl Logs {
    pub fn shared() -> &'static Self {
        static LOGS: OnceLock<Logs> = OnceLock::new();
        LOGS.get_or_init(|| Logs(std::array::from_fn(|count| (count.max(1) as f64).ln())))
    }

    #[inline]
    pub fn of_whole(&self, count: u32) -> f64 {
        match self.0.get(count as usize) {
            Some(&log) => log,
            None => large_log(f64::from(count)),
        }
    }

    #[inline]
    pub fn of(&self, count: f64) -> f64 {
        let whole = count as u32;
        if f64::from(whole) == count {
            self.of_whole(whole)
        } else {
            count.ln()
        }
    }
}

#[cold]
fn large_log(count: f64) -> f64 {
    count.ln()
}

/// Takes, for each state, its count and its log-probabilities at the node and at the parent.
#[inline]
pub fn statistic(terms: impl Iterator<Item = (f64, f64, f64)>, total: f64) -> f64 {
    let sum: f64 = terms
        .map(|(count, own, parent)| count * (own - parent))
        .sum();
    if sum > ROUNDING * total {
        sum
    } else {
        0.0
    }
}
