//! The pruning statistic. Every way of counting goes through here, term by term in state order, so
//! that all give the same bits.

use super::counts::Counts;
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

/// Takes, for each state, its count and its log-probabilities at the node and at the parent. A node
/// whose `total` is below `min_size` does not exist, and so is below any cutoff.
#[inline]
pub fn statistic(terms: impl Iterator<Item = (f64, f64, f64)>, total: f64, min_size: f64) -> f64 {
    let sum: f64 = terms
        .map(|(count, own, parent)| count * (own - parent))
        .sum();
    let statistic = if sum > ROUNDING * total { sum } else { 0.0 };
    if total < min_size {
        f64::NEG_INFINITY
    } else {
        statistic
    }
}

/// The same from counts.
pub fn statistic_of(own: Counts, parent: Counts, min_size: f64) -> f64 {
    let logs = Logs::shared();
    let (log_total, log_parent) = (logs.of(own.total), logs.of(parent.total));
    let terms = own.cells.iter().map(|cell| {
        let above = logs.of(parent.of(cell.state)) - log_parent;
        (cell.count, logs.of(cell.count) - log_total, above)
    });
    statistic(terms, own.total, min_size)
}
