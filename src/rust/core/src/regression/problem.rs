//! What a regression estimates, and where that lies among its coefficients.

use super::block::Lane;
use super::covariates::{Row, Term};
use crate::{memory, Result};

/// One regression. Its *parameters* are, for each of `outcomes`, an intercept and a slope for each
/// of `terms`.
pub(super) struct Problem<'a> {
    pub rows: &'a [Row],
    /// In order of lag.
    pub terms: Vec<Term<'a>>,
    /// The first state that can occur.
    pub reference: usize,
    /// The other states that can.
    pub outcomes: Vec<usize>,
}

impl Problem<'_> {
    /// The number of parameters of one outcome.
    pub fn width(&self) -> usize {
        1 + self.terms.len()
    }

    pub fn size(&self) -> usize {
        self.width() * self.outcomes.len()
    }

    pub fn memory(&self) -> usize {
        self.terms.last().map_or(0, |term| term.lag)
    }

    /// Reads the design of a block of rows from the covariates.
    pub fn gather(&self, rows: &[Row], design: &mut [Lane]) {
        design[0].fill(1.0);
        for (term, column) in self.terms.iter().zip(&mut design[1..]) {
            for (value, row) in column.iter_mut().zip(rows) {
                *value = term.at(row.time as usize);
            }
        }
    }

    /// Drops the lag of a parameter, and those beyond it.
    pub fn drop_lags_from(&mut self, parameter: usize) {
        let lag = self.terms[(parameter % self.width()).saturating_sub(1)].lag;
        self.terms.retain(|term| term.lag < lag);
    }

    /// By parameter: its state, and its place among the coefficients of that state.
    pub fn places(&self) -> impl Iterator<Item = (usize, usize)> + '_ {
        self.outcomes.iter().flat_map(|&state| {
            let slopes = self.terms.iter().map(|term| term.place);
            std::iter::once(0)
                .chain(slopes)
                .map(move |place| (state, place))
        })
    }

    /// The coefficients in full, `width` for each state.
    pub fn coefficients(
        &self,
        parameters: &[f64],
        states: usize,
        width: usize,
    ) -> Result<Vec<f64>> {
        let mut coefficients = memory::zeros(states * width)?;
        for state in (0..states).filter(|&state| state != self.reference) {
            coefficients[state * width] = f64::NEG_INFINITY;
        }
        for ((state, place), &value) in self.places().zip(parameters) {
            coefficients[state * width + place] = value;
        }
        Ok(coefficients)
    }

    /// The way back, for coefficients that may be those of other states and another memory.
    pub fn parameters(&self, coefficients: &[f64], width: usize) -> Result<Vec<f64>> {
        memory::collect(self.places().map(|(state, place)| {
            let of = |state: usize| coefficients[state * width..][..width].get(place);
            let contrast = of(state)
                .zip(of(self.reference))
                .map(|(own, base)| own - base);
            contrast.filter(|value| value.is_finite()).unwrap_or(0.0)
        }))
    }
}
