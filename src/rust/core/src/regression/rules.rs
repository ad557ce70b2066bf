//! Which terms a regression gets.

use super::covariates::{Covariates, Row};
use super::design::Design;
use super::fit::Sample;
use super::problem::Problem;
use crate::memory::{self, TryGrow};
use crate::{ensure, Monitor, Result};

/// Under flexible rules, this many lags are tried however seldom the state varies.
const FREE_LAGS: usize = 3;

/// What to do with terms that some rows cannot estimate.
pub enum Rules {
    /// The first lag that has one goes, with all older lags.
    Strict,
    /// Only those terms go.
    Flexible {
        /// Beyond the first lags, the rows outside the commonest state that a parameter needs.
        min_size: f64,
        /// By column: whether it is constant within each series, so that lag 1 says all.
        is_fixed: Vec<bool>,
    },
}

impl Rules {
    /// Drops the term of a parameter that the ascent found aliased.
    pub(super) fn drop(&self, problem: &mut Problem, parameter: usize) -> Result<()> {
        let aliased = (parameter % problem.width()).saturating_sub(1);
        let design = &mut problem.design;
        match self {
            Rules::Strict => design.drop_lags_from(design.terms()[aliased].lag),
            Rules::Flexible { .. } => design.drop_terms(|index| index == aliased)?,
        }
        Ok(())
    }

    /// The degrees of freedom of a regression, when `occurring` of the `states` occur.
    pub(super) fn df(&self, problem: &Problem, occurring: usize, states: usize) -> usize {
        match self {
            Rules::Strict => states - 1 + (occurring - 1) * (problem.width() - 1),
            Rules::Flexible { .. } => (occurring - 1) * problem.width(),
        }
    }
}

impl<'a> Sample<'a> {
    /// The regression on as much of `memory` as the rules allow.
    pub(super) fn problem(&self, memory: usize, monitor: &mut Monitor) -> Result<Problem<'a>> {
        let has_past = self.leading.iter().all(|row| row.past as usize >= memory);
        ensure(has_past, "a lag reaches before the start of a series")?;
        let (rules, centres) = (&self.setting.rules, &self.setting.centres);
        let mut terms = Vec::new();
        for lag in (1..=memory).filter(|_| self.occurring > 1) {
            let (before, mut is_whole) = (terms.len(), true);
            for column in 0..self.covariates.column_count() {
                if lag == 1 || !is_fixed(rules, column) {
                    let at = (column, lag);
                    is_whole &= self
                        .covariates
                        .add_terms(at, self.rows, centres, &mut terms)?
                        > 0;
                }
            }
            let is_allowed = match rules {
                Rules::Strict => is_whole,
                Rules::Flexible { min_size, .. } => {
                    let parameters = (self.occurring - 1) * (1 + terms.len());
                    lag <= FREE_LAGS || min_size * parameters as f64 <= self.uncommon_weight()
                }
            };
            if !is_allowed {
                terms.truncate(before);
                break;
            }
        }
        let mut problem = Problem::new(self.rows, terms, &self.possible_states()?)?;
        if let Rules::Flexible { .. } = rules {
            problem.design.drop_aliased(monitor)?;
        }
        Ok(problem)
    }

    /// The weight of the rows that do not have the commonest state.
    fn uncommon_weight(&self) -> f64 {
        self.counts.iter().sum::<f64>() - self.counts.iter().copied().fold(0.0, f64::max)
    }
}

fn is_fixed(rules: &Rules, column: usize) -> bool {
    matches!(rules, Rules::Flexible { is_fixed, .. } if is_fixed.get(column) == Some(&true))
}

/// The terms of one column at lag 1.
pub struct TermCount {
    /// One for a number, and for a factor the levels that occur but the first.
    pub present: usize,
    /// Those that are neither constant nor a combination of the terms before them.
    pub estimable: usize,
}

impl Covariates<'_> {
    /// By column: its terms for the values at `times`, from 0.
    pub fn count_terms(&self, times: &[i32], monitor: &mut Monitor) -> Result<Vec<TermCount>> {
        let has_past = |&time: &i32| (1..=self.length()).contains(&(time as usize));
        ensure(
            times.iter().all(has_past),
            "a lag reaches outside the covariates",
        )?;
        let rows = memory::collect(times.iter().map(|&time| Row {
            time: time as u32,
            past: 1,
            state: 0,
            weight: 1.0,
        }))?;
        let (centres, mut terms, mut places) = (self.centres(&rows)?, Vec::new(), Vec::new());
        for column in 0..self.column_count() {
            let count = self.add_terms((column, 1), &rows, &centres, &mut terms)?;
            let added = terms[terms.len() - count..].iter();
            places.try_push(memory::collect(added.map(|term| term.place))?)?;
        }
        let mut design = Design::new(&rows, terms, Vec::new())?;
        design.drop_aliased(monitor)?;
        let is_kept = |place: &&usize| {
            let found = design
                .terms()
                .binary_search_by_key(*place, |term| term.place);
            found.is_ok()
        };
        memory::collect(places.iter().map(|places| TermCount {
            present: places.len(),
            estimable: places.iter().filter(is_kept).count(),
        }))
    }
}
