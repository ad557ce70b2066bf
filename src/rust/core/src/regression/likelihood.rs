//! The log-likelihood of a regression and its derivatives, a block of rows at a time.

use super::block::{add_dots, add_products, combine, dot, exp, narrow, Lane, BLOCK};
use super::design::Block;
use super::problem::Problem;
use crate::memory::{self, TryGrow};
use crate::{Monitor, Result};

/// Logits up to this need no shift before `exp`.
const SAFE_LOGIT: f64 = 100.0;

/// The highest derivative wanted.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Order {
    First,
    /// The second in single precision, which takes half the time and is enough to steer by.
    RoughSecond,
    Second,
}

/// The log-likelihood at some parameters.
pub(super) struct Point {
    pub loglik: f64,
    pub gradient: Vec<f64>,
    /// Minus the second derivatives, if wanted: the lower triangle of a square matrix, by rows.
    pub information: Vec<f64>,
}

impl Problem<'_> {
    pub fn likelihood(
        &self,
        parameters: &[f64],
        order: Order,
        monitor: &mut Monitor,
    ) -> Result<Point> {
        let (width, size) = (self.width(), self.size());
        let mut point = Point {
            loglik: 0.0,
            gradient: memory::zeros(size)?,
            information: match order {
                Order::First => Vec::new(),
                _ => memory::zeros(size.saturating_mul(size))?,
            },
        };
        let mut fitted: Vec<Lane> = memory::zeros(self.design.outcomes().len())?;
        let mut narrowed = Vec::new();
        self.design.each_block(|block| {
            for (logits, parameters) in fitted.iter_mut().zip(parameters.chunks(width)) {
                combine(block.columns, parameters, logits, block.rows);
            }
            point.loglik += block.fit(&mut fitted);
            block.add_gradient(&fitted, &mut point.gradient);
            let (information, rows) = (&mut point.information, block.rows);
            match order {
                Order::First => {}
                Order::RoughSecond => {
                    narrowed.clear();
                    narrowed.try_extend(block.columns.iter().map(narrow))?;
                    block.each_state_pair(&fitted, |weights, at| {
                        add_products(
                            &narrowed,
                            &narrow(weights),
                            rows,
                            &mut information[at..],
                            size,
                        )
                    })
                }
                Order::Second => block.each_state_pair(&fitted, |weights, at| {
                    add_products(block.columns, weights, rows, &mut information[at..], size)
                }),
            }
            monitor.spend(block.rows * (1 + (size + point.information.len()) / 16))
        })?;
        Ok(point)
    }
}

impl Block<'_> {
    /// Turns logits into probabilities, and returns the log-likelihood.
    fn fit(&self, fitted: &mut [Lane]) -> f64 {
        let mut totals = [1.0; BLOCK];
        let totals = &mut totals[..self.rows];
        let is_large = |lane: &Lane| {
            let logits = lane[..self.rows].iter();
            logits.fold(false, |found, &logit| found | (logit > SAFE_LOGIT))
        };
        let mut loglik = match fitted.iter().any(is_large) {
            true => self.shift(fitted, totals),
            false => 0.0,
        };
        for (lane, counts) in fitted.iter_mut().zip(self.counts) {
            loglik += dot(&lane[..self.rows], counts);
            for (odds, total) in lane.iter_mut().zip(&mut *totals) {
                *odds = exp(*odds);
                *total += *odds;
            }
        }
        for lane in fitted {
            let pairs = lane.iter_mut().zip(&*totals);
            pairs.for_each(|(odds, total)| *odds /= total);
        }
        loglik - weighted_logs(totals, self.weights)
    }

    /// Takes the largest logit of each row off the others, and writes the odds that this leaves to
    /// the reference. It returns what that takes from the rows of the reference.
    #[cold]
    fn shift(&self, fitted: &mut [Lane], odds: &mut [f64]) -> f64 {
        let mut loglik = 0.0;
        for (row, odds) in odds.iter_mut().enumerate() {
            let most = fitted.iter().fold(0.0, |most, lane| lane[row].max(most));
            fitted.iter_mut().for_each(|lane| lane[row] -= most);
            *odds = f64::exp(-most);
            if self.counts.iter().all(|counts| counts[row] == 0.0) {
                loglik -= self.weights[row] * most;
            }
        }
        loglik
    }

    fn add_gradient(&self, fitted: &[Lane], gradient: &mut [f64]) {
        let mut residuals = [0.0; BLOCK];
        let by_outcome = gradient.chunks_mut(self.columns.len());
        for ((gradient, fitted), counts) in by_outcome.zip(fitted).zip(self.counts) {
            for row in 0..self.rows.min(BLOCK) {
                residuals[row] = counts[row] - self.weights[row] * fitted[row];
            }
            add_dots(self.columns, &residuals, self.rows, gradient);
        }
    }

    /// Gives `add` the weights of the rows in each square of the information, and where that starts.
    fn each_state_pair(&self, fitted: &[Lane], mut add: impl FnMut(&Lane, usize)) {
        let width = self.columns.len();
        let (size, mut weights) = (width * fitted.len(), [0.0; BLOCK]);
        for first in 0..fitted.len() {
            for second in 0..=first {
                let same = f64::from(u8::from(first == second));
                for (row, weight) in weights[..self.rows].iter_mut().enumerate() {
                    *weight = self.weights[row] * fitted[first][row] * (same - fitted[second][row]);
                }
                add(&weights, first * width * size + second * width);
            }
        }
    }
}

/// The weighted sum of the logs of numbers from 1 to 1e100. Neighbours of one weight share a
/// logarithm, of their product.
fn weighted_logs(values: &[f64], weights: &[f64]) -> f64 {
    let (mut sum, mut product, mut shared) = (0.0, 1.0_f64, weights[0]);
    for (value, &weight) in values.iter().zip(weights) {
        if weight != shared || product > 1e200 {
            sum += shared * product.ln();
            (product, shared) = (1.0, weight);
        }
        product *= value;
    }
    sum + shared * product.ln()
}
