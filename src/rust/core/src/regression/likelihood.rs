//! The log-likelihood of a regression and its derivatives, a block of rows at a time.

use super::cholesky::dot;
use super::covariates::Row;
use super::problem::Problem;
use crate::{memory, Monitor, Result};

/// Rows whose design is gathered together. It stays in the first-level cache.
const BLOCK: usize = 128;
/// Logits up to this need no shift before `exp`.
const SAFE_LOGIT: f64 = 100.0;

type Lane = [f64; BLOCK];

/// The log-likelihood at some parameters.
pub(super) struct Point {
    pub loglik: f64,
    pub gradient: Vec<f64>,
    /// Minus the second derivatives: the lower triangle of a square matrix, by rows.
    pub information: Vec<f64>,
}

impl Problem<'_> {
    pub fn evaluate(&self, parameters: &[f64], monitor: &mut Monitor) -> Result<Point> {
        let mut point = Point {
            loglik: 0.0,
            gradient: memory::zeros(self.size())?,
            information: memory::zeros(self.size().saturating_mul(self.size()))?,
        };
        let mut design = memory::filled(self.width(), [1.0; BLOCK])?;
        let mut fitted = memory::filled(self.outcomes.len(), [0.0; BLOCK])?;
        for rows in self.rows.chunks(BLOCK) {
            for (term, column) in self.terms.iter().zip(&mut design[1..]) {
                for (value, row) in column.iter_mut().zip(rows) {
                    *value = term.at(row.time as usize);
                }
            }
            for (logits, parameters) in fitted.iter_mut().zip(parameters.chunks(self.width())) {
                combine(&design, parameters, &mut logits[..rows.len()]);
            }
            point.loglik += self.to_probabilities(rows, &mut fitted);
            self.add_derivatives(rows, &design, &fitted, &mut point);
            monitor.spend(rows.len() * (1 + point.information.len() / 16))?;
        }
        Ok(point)
    }

    /// Turns logits into probabilities, and returns the log-likelihood of `rows`.
    fn to_probabilities(&self, rows: &[Row], fitted: &mut [Lane]) -> f64 {
        // Rows of one weight share a logarithm, of the product of their denominators.
        let (mut loglik, mut product, mut weight) = (0.0, 1.0_f64, rows[0].weight);
        for (index, row) in rows.iter().enumerate() {
            if row.weight != weight || product > 1e200 {
                loglik -= weight * product.ln();
                (product, weight) = (1.0, row.weight);
            }
            let (mut shift, mut total) = (0.0, 1.0);
            if fitted.iter().any(|logits| logits[index] > SAFE_LOGIT) {
                shift = fitted.iter().fold(0.0, |most, lane| lane[index].max(most));
                total = f64::exp(-shift);
            }
            let mut observed = -shift;
            for (lane, &outcome) in fitted.iter_mut().zip(&self.outcomes) {
                observed += indicator(row.state as usize == outcome) * lane[index];
                lane[index] = (lane[index] - shift).exp();
                total += lane[index];
            }
            for lane in fitted.iter_mut() {
                lane[index] /= total;
            }
            loglik += weight * observed;
            product *= total;
        }
        loglik - weight * product.ln()
    }

    fn add_derivatives(&self, rows: &[Row], design: &[Lane], fitted: &[Lane], point: &mut Point) {
        let (width, size) = (self.width(), self.size());
        // Zeros pad a short block to whole vectors.
        let padded = rows.len().next_multiple_of(8);
        let (mut factors, mut scaled) = ([0.0; BLOCK], [0.0; BLOCK]);
        for (first, &outcome) in self.outcomes.iter().enumerate() {
            for ((factor, row), chance) in factors.iter_mut().zip(rows).zip(&fitted[first]) {
                *factor = row.weight * (indicator(row.state as usize == outcome) - chance);
            }
            for (slope, column) in point.gradient[first * width..].iter_mut().zip(design) {
                *slope += dot(&factors[..padded], column);
            }
            for second in 0..=first {
                for (index, (factor, row)) in factors.iter_mut().zip(rows).enumerate() {
                    let other = indicator(first == second) - fitted[second][index];
                    *factor = row.weight * fitted[first][index] * other;
                }
                let corner = &mut point.information[first * width * size + second * width..];
                for (across, column) in design.iter().enumerate() {
                    for index in 0..padded {
                        scaled[index] = factors[index] * column[index];
                    }
                    for (down, other) in design[..=across].iter().enumerate() {
                        corner[across * size + down] += dot(&scaled[..padded], other);
                        corner[down * size + across] = corner[across * size + down];
                    }
                }
            }
        }
    }
}

#[inline]
fn indicator(holds: bool) -> f64 {
    f64::from(u8::from(holds))
}

fn combine(design: &[Lane], parameters: &[f64], logits: &mut [f64]) {
    logits.fill(parameters[0]);
    for (column, slope) in design.iter().zip(parameters).skip(1) {
        for (logit, value) in logits.iter_mut().zip(column) {
            *logit += slope * value;
        }
    }
}
