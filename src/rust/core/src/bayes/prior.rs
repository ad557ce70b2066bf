//! The prior over trees and probabilities, with the closed forms along an edge.
//!
//! An edge runs from a string of length `depth` to its node, of length `end`. Counts do not change
//! along it, and every string that branches off it never occurs.

use super::soft_plus;
use crate::{ensure, Result};
use libm::lgamma;

/// Nearly every count is a whole number below this.
const TABULATED: usize = 256;

/// From here on a difference of two log-gammas loses more digits than that of Stirling's series,
/// in which the large terms cancel beforehand.
const LARGE_BASE: f64 = 1e3;

/// The prior.
pub struct Prior {
    pub(super) log_leaf: f64,
    pub(super) log_inner: f64,
    pub(super) max_depth: usize,
    pub(super) states: usize,
    /// For the count of one state, and for that of all.
    pub(super) of_state: Rising,
    pub(super) of_total: Rising,
    /// By distance from the greatest depth: the log-prior of the best subtree without data. Further
    /// up, that subtree is a leaf.
    best_unseen: Vec<f64>,
}

/// Logarithms of rising factorials from one base.
pub(super) struct Rising {
    pub base: f64,
    logs: [f64; TABULATED],
}

impl Rising {
    fn new(base: f64) -> Self {
        let mut sum = 0.0;
        let logs = std::array::from_fn(|count| {
            let before = sum;
            sum += (base + count as f64).ln();
            before
        });
        Rising { base, logs }
    }

    /// `ln(gamma(base + count) / gamma(base))`.
    #[inline]
    pub fn log(&self, count: f64) -> f64 {
        match self.logs.get(count as usize) {
            Some(&log) if count as usize as f64 == count => log,
            _ if self.base < LARGE_BASE => lgamma(self.base + count) - lgamma(self.base),
            _ => {
                let (base, top) = (self.base, self.base + count);
                (base - 0.5) * (count / base).ln_1p() + count * (top.ln() - 1.0)
                    - count / (12.0 * base * top)
            }
        }
    }
}

impl Prior {
    /// `log_inner` is the log of the prior chance that a string has children.
    pub fn new(
        states: usize,
        max_depth: usize,
        log_inner: f64,
        concentration: f64,
    ) -> Result<Self> {
        let is_valid = [-log_inner, concentration]
            .iter()
            .all(|x| x.is_finite() && *x > 0.0);
        ensure(is_valid && states > 1, "its prior is invalid")?;
        let log_leaf = log_complement(log_inner);
        let split = |below: &f64| Some(log_inner + states as f64 * below).filter(|&x| x > log_leaf);
        Ok(Prior {
            log_leaf,
            log_inner,
            max_depth,
            states,
            of_state: Rising::new(concentration),
            of_total: Rising::new(concentration * states as f64),
            best_unseen: std::iter::successors(Some(0.0), split).collect(),
        })
    }

    /// The log of the marginal likelihood of some counts.
    #[inline]
    pub(super) fn log_marginal(&self, counts: &[f64], total: f64) -> f64 {
        let by_state = counts.iter().map(|&count| self.of_state.log(count));
        by_state.sum::<f64>() - self.of_total.log(total)
    }

    /// The log of the prior chance that some string of the edge is a leaf.
    #[inline]
    pub(super) fn log_stopping(&self, depth: usize, end: usize) -> f64 {
        match end - depth {
            0 => self.log_leaf,
            more => log_complement((more + 1) as f64 * self.log_inner),
        }
    }

    /// The log-odds that no string of the edge is a leaf, if splitting its node weighs `split`.
    #[inline]
    pub(super) fn log_odds(&self, depth: usize, end: usize, split: f64) -> f64 {
        (end - depth) as f64 * self.log_inner + split - self.log_stopping(depth, end)
    }

    /// The weight of all the subtrees of the string at `depth`.
    #[inline]
    pub(super) fn log_weight(&self, depth: usize, end: usize, split: f64) -> f64 {
        if end >= self.max_depth {
            return 0.0;
        }
        self.log_stopping(depth, end) + soft_plus(self.log_odds(depth, end, split))
    }

    /// The weight of the best subtree of a string that never occurs.
    #[inline]
    pub(super) fn best_unseen(&self, depth: usize) -> f64 {
        let height = self.max_depth.saturating_sub(depth);
        self.best_unseen
            .get(height)
            .copied()
            .unwrap_or(self.log_leaf)
    }

    /// The same among the subtrees in which that string has children.
    #[inline]
    pub(super) fn best_unseen_split(&self, depth: usize) -> f64 {
        self.log_inner + self.states as f64 * self.best_unseen(depth + 1)
    }

    /// The weight of the best subtree of the string at `depth`, if the best split of its node weighs
    /// `split`. It is a leaf or has the whole edge: a leaf in between would only add factors.
    #[inline]
    pub(super) fn best(&self, depth: usize, end: usize, split: f64) -> f64 {
        let at_end = match end >= self.max_depth {
            true => 0.0,
            false => split.max(self.log_leaf),
        };
        match depth < end {
            true => (self.cost_of_edge(depth, end) + at_end).max(self.log_leaf),
            false => at_end,
        }
    }

    /// The same among the subtrees in which that string has children.
    pub(super) fn best_split(&self, depth: usize, end: usize, split: f64) -> f64 {
        match depth < end {
            true => self.cost_of_edge(depth, depth + 1) + self.best(depth + 1, end, split),
            false => split,
        }
    }

    /// The log-prior of splitting each string before `end`, with the best subtrees beside the edge.
    #[inline]
    fn cost_of_edge(&self, depth: usize, end: usize) -> f64 {
        let last_plain = self
            .max_depth
            .saturating_sub(self.best_unseen.len())
            .clamp(depth, end);
        let near_bottom: f64 = (last_plain..end).map(|at| self.best_unseen(at + 1)).sum();
        let beside = (last_plain - depth) as f64 * self.log_leaf + near_bottom;
        (end - depth) as f64 * self.log_inner + (self.states - 1) as f64 * beside
    }
}

/// `ln(1 - exp(x))`, accurate at both ends.
fn log_complement(x: f64) -> f64 {
    match x < -1.0 {
        true => (-x.exp()).ln_1p(),
        false => (-x.exp_m1()).ln(),
    }
}
