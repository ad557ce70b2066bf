//! Covariates, and the terms of a design, which read them in place.

use crate::memory::{self, TryGrow};
use crate::{ensure, Result};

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
}

impl<'a> Covariates<'a> {
    /// Checks that each column has `length` values.
    pub fn new(columns: Vec<Column<'a>>, length: usize) -> Result<Self> {
        let mut sources = Vec::new();
        for column in &columns {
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

    /// Every term of one lag.
    #[inline]
    pub(super) fn terms(&self, lag: usize) -> impl Iterator<Item = Term<'a>> + '_ {
        self.terms.iter().map(move |term| Term {
            lag,
            place: term.place + (lag - 1) * self.terms.len(),
            ..*term
        })
    }

    /// For each term of a lag, a typical value: the median of a sample of `rows`.
    pub(super) fn centres(&self, rows: &[Row]) -> Result<Vec<f64>> {
        memory::collect(self.terms.iter().map(|term| {
            let Source::Value(values) = term.source else {
                return 0.0;
            };
            let sample = rows.iter().step_by(rows.len() / 256 + 1);
            let mut sample: Vec<f64> = sample.map(|row| values[row.time as usize]).collect();
            sample.sort_unstable_by(f64::total_cmp);
            sample.get(sample.len() / 2).copied().unwrap_or(0.0)
        }))
    }

    /// The terms of one lag that `rows` can estimate: a factor gives the levels present but the
    /// first. `None` if a factor has a single level there.
    pub(super) fn design(
        &self,
        rows: &[Row],
        lag: usize,
        centres: &[f64],
    ) -> Result<Option<Vec<Term<'a>>>> {
        let centred = self.terms(lag).zip(centres);
        let mut terms = centred.map(|(term, &centre)| Term { centre, ..term });
        let mut design = Vec::new();
        for column in &self.columns {
            let Column::Factor { codes, levels } = *column else {
                design.try_extend(terms.next())?;
                continue;
            };
            let mut is_used = memory::filled(levels, false)?;
            for row in rows {
                let level = (codes[row.time as usize - lag] as usize).wrapping_sub(1);
                ensure(level < levels, "a covariate has an unknown level")?;
                is_used[level] = true;
            }
            let Some(reference) = is_used.iter().position(|&is_used| is_used) else {
                return Ok(None);
            };
            is_used[reference] = false;
            if !is_used.contains(&true) {
                return Ok(None);
            }
            let indicators = is_used[1..].iter().zip(&mut terms);
            design.try_extend(indicators.filter_map(|(&is_used, term)| is_used.then_some(term)))?;
        }
        Ok(Some(design))
    }
}
