//! What a regression estimates, and where that lies among its coefficients.

use super::covariates::{Row, Term};
use super::design::Design;
use crate::{memory, Result};

/// One regression. Its *parameters* are, for each outcome of the design, an intercept and a slope
/// for each term.
pub(super) struct Problem<'a> {
    pub design: Design<'a>,
    /// The first state that can occur.
    pub reference: usize,
}

impl<'a> Problem<'a> {
    /// `states` are those that can occur, in order.
    pub fn new(rows: &'a [Row], terms: Vec<Term<'a>>, states: &[usize]) -> Result<Self> {
        let outcomes = memory::collect(states[1..].iter().copied())?;
        Ok(Problem {
            design: Design::new(rows, terms, outcomes)?,
            reference: states[0],
        })
    }

    /// The number of parameters of one outcome.
    pub fn width(&self) -> usize {
        1 + self.design.terms().len()
    }

    pub fn size(&self) -> usize {
        self.width() * self.design.outcomes().len()
    }

    pub fn memory(&self) -> usize {
        self.design.terms().last().map_or(0, |term| term.lag)
    }

    /// By parameter: its state, and its place among the coefficients of that state.
    pub fn places(&self) -> impl Iterator<Item = (usize, usize)> + '_ {
        self.design.outcomes().iter().flat_map(|&state| {
            let slopes = self.design.terms().iter().map(|term| term.place);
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
    pub fn parameters<'b>(
        &'b self,
        coefficients: &'b [f64],
        width: usize,
    ) -> impl Iterator<Item = f64> + 'b {
        self.places().map(move |(state, place)| {
            let of = |state: usize| coefficients[state * width..][..width].get(place);
            let contrast = of(state)
                .zip(of(self.reference))
                .map(|(own, base)| own - base);
            contrast.filter(|value| value.is_finite()).unwrap_or(0.0)
        })
    }
}
