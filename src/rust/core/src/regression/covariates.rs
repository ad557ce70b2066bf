//! Covariates, and the terms of a design, which read them in place.

use crate::memory::{self, TryGrow};
use crate::{ensure, Result};
use std::ops::Range;

/// The code of a level that is not known, as NaN is for a number.
const MISSING_LEVEL: i32 = i32::MIN;

/// One covariate, with a value for each time.
#[derive(Clone, Copy)]
pub enum Column<'a> {
    /// Gives one term at each lag.
    Numeric(&'a [f64]),
    /// Gives a term for each level but the first.
    Factor {
        /// Levels, from 1. Any other code acts as the reference level.
        codes: &'a [i32],
        /// The number of levels.
        levels: usize,
    },
}

/// Columns of one length.
pub struct Covariates<'a> {
    columns: Vec<Column<'a>>,
    length: usize,
    /// The terms of lag 1.
    terms: Vec<Term<'a>>,
    /// By column: its part of `terms`.
    spans: Vec<Range<usize>>,
}

/// A value that a regression is fitted to.
#[derive(Clone, Copy)]
pub(super) struct Row {
    pub time: u32,
    /// How many values of its segment come before it.
    pub past: u32,
    pub state: u32,
    pub weight: f64,
}

#[derive(Clone, Copy)]
enum Source<'a> {
    Value(&'a [f64]),
    Indicator(&'a [i32], i32),
}

/// A column of a design, other than the intercept.
#[derive(Clone, Copy)]
pub(super) struct Term<'a> {
    source: Source<'a>,
    pub lag: usize,
    /// Its index among the coefficients of a state.
    pub place: usize,
    /// What is taken off its values, so that a large offset costs no precision.
    pub centre: f64,
}

impl Term<'_> {
    #[inline]
    pub fn at(&self, time: usize) -> f64 {
        match self.source {
            Source::Value(values) => values[time - self.lag] - self.centre,
            Source::Indicator(codes, level) => f64::from(u8::from(codes[time - self.lag] == level)),
        }
    }

    /// Writes its value at each of `times`.
    #[inline]
    pub fn gather(&self, times: &[usize], column: &mut [f64]) {
        let slots = column
            .iter_mut()
            .zip(times.iter().map(|time| time - self.lag));
        match self.source {
            Source::Value(values) => slots.for_each(|(slot, at)| *slot = values[at] - self.centre),
            Source::Indicator(codes, level) => {
                slots.for_each(|(slot, at)| *slot = f64::from(u8::from(codes[at] == level)))
            }
        }
    }

    fn is_missing(&self, time: usize) -> bool {
        match self.source {
            Source::Value(values) => values[time - self.lag].is_nan(),
            Source::Indicator(codes, _) => codes[time - self.lag] == MISSING_LEVEL,
        }
    }
}

impl<'a> Covariates<'a> {
    /// Checks that each column has `length` values.
    pub fn new(columns: Vec<Column<'a>>, length: usize) -> Result<Self> {
        let (mut sources, mut spans) = (Vec::new(), Vec::new());
        for column in &columns {
            let first = sources.len();
            let found = match *column {
                Column::Numeric(values) => {
                    sources.try_push(Source::Value(values))?;
                    values.len()
                }
                Column::Factor { codes, levels } => {
                    let others = (2..=levels as i32).map(|level| Source::Indicator(codes, level));
                    sources.try_extend(others)?;
                    codes.len()
                }
            };
            ensure(found == length, "a covariate has the wrong length")?;
            spans.try_push(first..sources.len())?;
        }
        let terms = sources.into_iter().zip(1..).map(|(source, place)| Term {
            source,
            lag: 1,
            place,
            centre: 0.0,
        });
        Ok(Covariates {
            columns,
            length,
            terms: memory::collect(terms)?,
            spans,
        })
    }

    /// The number of times.
    pub fn length(&self) -> usize {
        self.length
    }

    /// The number of coefficients of one state.
    pub fn width(&self, memory: usize) -> usize {
        1 + memory * self.terms.len()
    }

    pub(super) fn column_count(&self) -> usize {
        self.columns.len()
    }

    /// The terms of lag 1, which are not centred.
    pub(super) fn first_terms(&self) -> &[Term<'a>] {
        &self.terms
    }

    /// The term at a `place` other than the intercept's.
    pub(super) fn term(&self, place: usize, centres: &[f64]) -> Term<'a> {
        let index = (place - 1) % self.terms.len();
        Term {
            lag: 1 + (place - 1) / self.terms.len(),
            place,
            centre: centres[index],
            ..self.terms[index]
        }
    }

    /// Whether a covariate is missing just before `time`.
    pub(super) fn is_missing_before(&self, time: usize) -> bool {
        self.terms.iter().any(|term| term.is_missing(time))
    }

    /// For each term of a lag, a typical value: the median of a sample of `rows`.
    pub(super) fn centres(&self, rows: &[Row]) -> Result<Vec<f64>> {
        memory::collect(self.terms.iter().map(|term| {
            let Source::Value(_) = term.source else {
                return 0.0;
            };
            let sample = rows.iter().filter(|row| row.past > 0);
            let sample = sample.step_by(rows.len() / 256 + 1);
            let mut sample: Vec<f64> = sample.map(|row| term.at(row.time as usize)).collect();
            sample.sort_unstable_by(f64::total_cmp);
            sample.get(sample.len() / 2).copied().unwrap_or(0.0)
        }))
    }

    /// Adds the terms of one column at one lag, and counts them. A factor gives the levels that
    /// `rows` have, but the first.
    pub(super) fn add_terms(
        &self,
        (column, lag): (usize, usize),
        rows: &[Row],
        centres: &[f64],
        terms: &mut Vec<Term<'a>>,
    ) -> Result<usize> {
        let first = self.width(lag - 1) + self.spans[column].start;
        let Column::Factor { codes, levels } = self.columns[column] else {
            return terms.try_push(self.term(first, centres)).map(|()| 1);
        };
        let mut is_used = memory::filled(levels, false)?;
        for row in rows {
            let level = (codes[row.time as usize - lag] as usize).wrapping_sub(1);
            ensure(level < levels, "a covariate has an unknown level")?;
            is_used[level] = true;
        }
        let before = terms.len();
        let others = (0..levels).filter(|&level| is_used[level]).skip(1);
        terms.try_extend(others.map(|level| self.term(first + level - 1, centres)))?;
        Ok(terms.len() - before)
    }
}
