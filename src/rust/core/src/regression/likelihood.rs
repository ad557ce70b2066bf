//! The log-likelihood of a regression and its derivatives, a block of rows at a time.

use super::block::{combine, dots, multiply, Lane, BLOCK};
use super::covariates::Row;
use super::problem::Problem;
use crate::{memory, Monitor, Result};

/// A design of up to this many lanes, 8 MB, is gathered once. A larger one is at each pass.
const MOST_KEPT_LANES: usize = 1 << 13;
/// Logits up to this need no shift before `exp`.
const SAFE_LOGIT: f64 = 100.0;

/// The log-likelihood at some parameters.
pub(super) struct Point {
    pub loglik: f64,
    pub gradient: Vec<f64>,
    /// Minus the second derivatives: the lower triangle of a square matrix, by rows.
    pub information: Vec<f64>,
}

/// The likelihood of a problem, as a function of its parameters.
pub(super) struct Likelihood<'a> {
    problem: &'a Problem<'a>,
    /// The design of the first blocks.
    kept: Vec<Lane>,
}

impl<'a> Likelihood<'a> {
    pub fn new(problem: &'a Problem) -> Result<Self> {
        let blocks = problem.rows.chunks(BLOCK);
        let count = blocks.len().min(MOST_KEPT_LANES / problem.width());
        let mut kept = memory::zeros(count * problem.width())?;
        for (rows, design) in blocks.zip(kept.chunks_mut(problem.width())) {
            problem.gather(rows, design);
        }
        Ok(Likelihood { problem, kept })
    }

    pub fn at(&self, parameters: &[f64], monitor: &mut Monitor) -> Result<Point> {
        let (width, size) = (self.problem.width(), self.problem.size());
        let mut point = Point {
            loglik: 0.0,
            gradient: memory::zeros(size)?,
            information: memory::zeros(size.saturating_mul(size))?,
        };
        let (mut kept, mut spare) = (self.kept.chunks(width), Vec::new());
        let mut fitted: Vec<Lane> = memory::zeros(self.problem.outcomes.len())?;
        for rows in self.problem.rows.chunks(BLOCK) {
            let design = kept.next().unwrap_or_else(|| {
                spare.resize(width, [0.0; BLOCK]);
                self.problem.gather(rows, &mut spare);
                &spare
            });
            for (logits, parameters) in fitted.iter_mut().zip(parameters.chunks(width)) {
                combine(design, parameters, &mut logits[..rows.len()]);
            }
            point.loglik += self.to_probabilities(rows, &mut fitted);
            self.add_derivatives(rows, design, &fitted, &mut point);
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
            for (lane, &outcome) in fitted.iter_mut().zip(&self.problem.outcomes) {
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
        let (width, size) = (self.problem.width(), self.problem.size());
        let (mut residuals, mut weights) = ([0.0; BLOCK], [0.0; BLOCK]);
        for (first, &outcome) in self.problem.outcomes.iter().enumerate() {
            for (index, row) in rows.iter().enumerate() {
                let occurred = indicator(row.state as usize == outcome);
                residuals[index] = row.weight * (occurred - fitted[first][index]);
            }
            for second in 0..=first {
                for (index, row) in rows.iter().enumerate() {
                    let other = indicator(first == second) - fitted[second][index];
                    weights[index] = row.weight * fitted[first][index] * other;
                }
                let corner = &mut point.information[first * width * size + second * width..];
                add_products(design, &weights, rows.len(), corner, size);
            }
            let gradient = &mut point.gradient[first * width..][..width];
            for (slopes, pair) in gradient.chunks_mut(2).zip(design.chunks(2)) {
                let [sums, _] = dots([&residuals; 2], both(pair), rows.len());
                slopes
                    .iter_mut()
                    .zip(sums)
                    .for_each(|(slope, sum)| *slope += sum);
            }
        }
    }
}

/// Adds the weighted products of the columns of `design` to a symmetric `matrix`, whose rows are
/// `stride` apart.
fn add_products(design: &[Lane], weights: &Lane, rows: usize, matrix: &mut [f64], stride: usize) {
    let mut scaled = [[0.0; BLOCK]; 2];
    for top in (0..design.len()).step_by(2) {
        let end = design.len().min(top + 2);
        for (column, scaled) in design[top..end].iter().zip(&mut scaled) {
            multiply(weights, column, scaled, rows);
        }
        for left in (0..end).step_by(2) {
            let sums = dots(both(&scaled), both(&design[left..]), rows);
            for row in top..end {
                for column in left..(left + 2).min(row + 1) {
                    matrix[row * stride + column] += sums[row - top][column - left];
                    matrix[column * stride + row] = matrix[row * stride + column];
                }
            }
        }
    }
}

/// The first two lanes, or the only one twice.
#[inline(always)]
fn both(lanes: &[Lane]) -> [&Lane; 2] {
    [&lanes[0], lanes.get(1).unwrap_or(&lanes[0])]
}

#[inline(always)]
fn indicator(holds: bool) -> f64 {
    f64::from(u8::from(holds))
}
