//! One regression, from its rows to its coefficients.

use super::covariates::{Covariates, Row};
use super::newton::{maximise, Maximum};
use super::predict::log_probabilities;
use super::problem::Problem;
use crate::memory::{self, TryGrow};
use crate::{ensure, Monitor, Result};

const MOST_STEPS: usize = 100;
/// A neighbour that needs more steps than this was no help.
const MOST_WARM_STEPS: usize = 8;

/// A fitted regression.
pub struct Fit {
    /// The number of lags.
    pub memory: usize,
    /// The log-likelihood of its rows.
    pub loglik: f64,
    /// Its degrees of freedom: every intercept, and the slopes that are estimated.
    pub df: usize,
    /// Whether the likelihood has no maximum, so that some coefficients diverge.
    pub is_separated: bool,
    /// In full, for centred terms.
    pub(super) coefficients: Vec<f64>,
    /// By length of past: the log-likelihood of the rows near the start of a segment.
    leading: Vec<f64>,
}

impl Fit {
    /// The log-likelihood of the rows that come after at least `skipped` values of their segment.
    pub fn loglik_beyond(&self, skipped: usize) -> f64 {
        self.loglik - self.leading.iter().take(skipped).sum::<f64>()
    }
}

/// What the regressions on one series share.
pub(super) struct Setting {
    pub states: usize,
    /// What is added to the count of every state when only one occurs.
    pub pseudo_count: f64,
    /// The most values that [`Fit::loglik_beyond`] is asked to skip.
    pub head: usize,
    pub centres: Vec<f64>,
}

/// Rows to regress on.
pub(super) struct Sample<'a> {
    setting: &'a Setting,
    pub covariates: &'a Covariates<'a>,
    rows: &'a [Row],
    pub counts: Vec<f64>,
    /// Whether only one state occurs.
    is_certain: bool,
}

impl<'a> Sample<'a> {
    pub fn new(setting: &'a Setting, covariates: &'a Covariates, rows: &'a [Row]) -> Result<Self> {
        let mut counts: Vec<f64> = memory::zeros(setting.states)?;
        for row in rows {
            counts[row.state as usize] += row.weight;
        }
        let occurring = counts.iter().filter(|&&count| count > 0.0).count();
        ensure(occurring > 0, "a node never occurs")?;
        Ok(Sample {
            setting,
            covariates,
            rows,
            counts,
            is_certain: occurring == 1,
        })
    }

    fn smoothed_count(&self, state: usize) -> f64 {
        self.counts[state] + f64::from(u8::from(self.is_certain)) * self.setting.pseudo_count
    }

    /// The regression on up to `memory` lags, stopping before one where a factor does not vary.
    pub fn problem(&self, memory: usize) -> Result<Problem<'a>> {
        let has_past = self.rows.iter().all(|row| row.past as usize >= memory);
        ensure(has_past, "a lag reaches before the start of a series")?;
        let mut terms = Vec::new();
        for lag in (1..=memory).filter(|_| !self.is_certain) {
            let centres = &self.setting.centres;
            let Some(design) = self.covariates.design(self.rows, lag, centres)? else {
                break;
            };
            terms.try_extend(design)?;
        }
        let mut states = (0..self.counts.len()).filter(|&state| self.smoothed_count(state) > 0.0);
        Ok(Problem {
            rows: self.rows,
            terms,
            reference: states.next().unwrap_or(0),
            outcomes: memory::collect(states)?,
        })
    }

    /// The fit of the largest memory, up to `memory`, whose design has full rank.
    pub fn fit(
        &self,
        memory: usize,
        neighbour: Option<&Fit>,
        monitor: &mut Monitor,
    ) -> Result<Fit> {
        let mut problem = self.problem(memory)?;
        // Only a true maximum is the same from every start, so any other is sought afresh.
        if let Some(fit) = neighbour.filter(|_| !problem.terms.is_empty()) {
            let start = problem.parameters(&fit.coefficients, self.covariates.width(fit.memory))?;
            match maximise(&problem, start, MOST_WARM_STEPS, monitor)? {
                Ok(maximum) if !maximum.is_separated => return self.finish(&problem, maximum),
                _ => {}
            }
        }
        loop {
            let constant = self.without_covariates(&problem)?;
            if problem.terms.is_empty() {
                return self.finish(&problem, constant);
            }
            match maximise(&problem, constant.parameters, MOST_STEPS, monitor)? {
                Ok(maximum) => return self.finish(&problem, maximum),
                Err(redundant) => problem.drop_lags_from(redundant),
            }
        }
    }

    /// The maximum when every slope is 0.
    fn without_covariates(&self, problem: &Problem) -> Result<Maximum> {
        let count = |state: usize| self.smoothed_count(state);
        let mut parameters = memory::zeros(problem.size())?;
        for (parameters, &state) in parameters
            .chunks_mut(problem.width())
            .zip(&problem.outcomes)
        {
            parameters[0] = count(state).ln() - count(problem.reference).ln();
        }
        let states = || problem.outcomes.iter().chain([&problem.reference]);
        let total: f64 = states().map(|&state| count(state)).sum();
        let logs = states().map(|&state| self.counts[state] * (count(state).ln() - total.ln()));
        Ok(Maximum {
            parameters,
            loglik: logs.sum(),
            is_separated: false,
        })
    }

    fn finish(&self, problem: &Problem, maximum: Maximum) -> Result<Fit> {
        let Setting { states, head, .. } = *self.setting;
        let width = self.covariates.width(problem.memory());
        let coefficients = problem.coefficients(&maximum.parameters, states, width)?;
        let (mut leading, mut logs) = (Vec::new(), memory::zeros(states)?);
        for row in self.rows.iter().filter(|row| (row.past as usize) < head) {
            let terms = problem.terms.iter().copied();
            log_probabilities(&coefficients, terms, row.time as usize, &mut logs);
            leading.resize(leading.len().max(row.past as usize + 1), 0.0);
            leading[row.past as usize] += row.weight * logs[row.state as usize];
        }
        Ok(Fit {
            memory: problem.memory(),
            loglik: maximum.loglik,
            df: states - 1 + problem.outcomes.len() * problem.terms.len(),
            is_separated: maximum.is_separated,
            coefficients,
            leading,
        })
    }
}
