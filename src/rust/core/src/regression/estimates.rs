//! Coefficients for the covariates as they were given, with their standard errors.

use super::cholesky::{dot, Cholesky};
use super::fit::{Fit, Sample};
use super::likelihood::Likelihood;
use super::newton::ROUNDING;
use crate::{memory, Monitor, Result};

/// Two vectors in the full layout.
pub struct Estimates {
    /// The coefficients.
    pub coefficients: Vec<f64>,
    /// From the information. NaN where nothing is estimated, and infinite where there is none.
    pub errors: Vec<f64>,
}

impl Sample<'_> {
    pub(super) fn estimates(&self, fit: &Fit, monitor: &mut Monitor) -> Result<Estimates> {
        let problem = self.problem(fit.memory)?;
        let width = self.covariates.width(fit.memory);
        let mut coefficients = memory::collect(fit.coefficients.iter().copied())?;
        let mut errors = memory::filled(coefficients.len(), f64::NAN)?;
        if problem.terms.is_empty() {
            // The information has a row for each state, and there can be thousands.
            for &state in &problem.outcomes {
                let variance = 1.0 / self.counts[state] + 1.0 / self.counts[problem.reference];
                errors[state] = variance.sqrt();
            }
        } else {
            let parameters = problem.parameters(&fit.coefficients, width)?;
            let information = Likelihood::new(&problem)?
                .at(&parameters, monitor)?
                .information;
            let factor = Cholesky::new(information, problem.size(), ROUNDING, monitor)?;
            let mut combination = memory::zeros(problem.size())?;
            for (index, (state, place)) in problem.places().enumerate() {
                combination.fill(0.0);
                combination[index] = 1.0;
                if place == 0 {
                    // The intercept takes back the centres.
                    for (share, term) in combination[index + 1..].iter_mut().zip(&problem.terms) {
                        *share = -term.centre;
                    }
                    coefficients[state * width] = dot(&combination, &parameters);
                }
                errors[state * width + place] = factor.variance(&mut combination).sqrt();
                monitor.spend(combination.len().pow(2) / 16)?;
            }
        }
        Ok(Estimates {
            coefficients,
            errors,
        })
    }
}
