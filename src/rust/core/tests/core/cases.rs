//! Seeded inputs of every kind that has troubled a tree builder.

use ctxtree_core::{Code, Monitor, Segment, Series};
use fastrand::Rng;

pub fn quiet() -> Monitor<'static> {
    Monitor::new(1, None)
}

/// Random, periodic, run-heavy or self-copying values.
pub fn values(rng: &mut Rng, length: usize, states: usize) -> Vec<Code> {
    let (kind, period) = (rng.u8(..4), rng.usize(1..8));
    let mut values: Vec<Code> = Vec::new();
    for index in 0..length {
        let lag = match kind {
            1 => period,
            2 if rng.u8(..20) > 0 => 1,
            3 if rng.u8(..40) > 0 => length / 3 + 1,
            _ => usize::MAX,
        };
        let fresh = Code::at(rng.usize(..states));
        values.push(
            index
                .checked_sub(lag)
                .map_or(fresh, |earlier| values[earlier]),
        );
    }
    values
}

#[derive(Debug)]
pub struct Case {
    pub codes: Vec<Code>,
    pub states: usize,
    pub segments: Vec<Segment>,
}

impl Case {
    /// One series, or several with gaps and perhaps weights.
    pub fn new(rng: &mut Rng, most_values: usize) -> Self {
        let states = [2, 2, 3, 4, 5, 8, 9, 26, 300][rng.usize(..9)];
        let (is_single, is_weighted) = (rng.bool(), rng.u8(..3) == 0);
        let length = if rng.u8(..5) == 0 {
            rng.usize(1..6)
        } else {
            rng.usize(1..most_values)
        };
        let mut codes = values(rng, length, states);
        let mut segments = Vec::new();
        let mut start = 0;
        while start < length {
            let end = if is_single {
                length
            } else {
                length.min(start + rng.usize(1..50))
            };
            let weight = if is_weighted {
                f64::from(rng.u8(1..12)) / 4.0
            } else {
                1.0
            };
            segments.push(Segment {
                span: start..end,
                weight,
            });
            start = length.min(end + rng.usize(..3));
            codes[end..start].fill(Code::MISSING);
        }
        Case {
            codes,
            states,
            segments,
        }
    }

    pub fn series(&self) -> Series<'_> {
        Series::new(&self.codes, self.states, self.segments.clone()).unwrap()
    }

    /// Each position with its past and its weight.
    pub fn observations(&self) -> impl Iterator<Item = (usize, &[Code], f64)> {
        self.segments
            .iter()
            .flat_map(move |Segment { span, weight }| {
                span.clone()
                    .map(move |at| (at, &self.codes[span.start..at], *weight))
            })
    }
}
