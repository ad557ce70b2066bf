//! The pasts that the edges of folds cut short.
//!
//! Just after an edge, a value has its whole past for some folds and only a part for others. So it
//! gets a second position, in a *stub*: a copy of the values after the edge, as a segment of its
//! own. A stub need reach no further than the tree is deep.

use crate::memory::{self, TryGrow};
use crate::{Code, Result, Segment, Series};
use std::ops::Range;

/// Values of one segment that are held out together.
#[derive(Clone, Debug)]
pub struct Stretch {
    /// Where they lie.
    pub span: Range<usize>,
    /// Their fold, from 0.
    pub fold: usize,
}

pub struct Stubs<'a> {
    series: &'a Series<'a>,
    stretches: &'a [Stretch],
    reach: usize,
    /// Each edge within a segment, in order, and its stub.
    stubs: Vec<(usize, Segment)>,
    /// Those of the series and then of the stubs. Empty if there is no stub.
    codes: Vec<Code>,
}

impl<'a> Stubs<'a> {
    pub fn new(series: &'a Series, stretches: &'a [Stretch], reach: usize) -> Result<Self> {
        let (mut stubs, mut end) = (Vec::new(), series.codes().len());
        for edge in stretches.iter().map(|stretch| stretch.span.start) {
            let Segment { span, weight } = series.segment_at(edge);
            if edge > span.start && reach > 0 {
                let span = end..end + reach.min(span.end - edge);
                end = span.end;
                stubs.try_push((
                    edge,
                    Segment {
                        span,
                        weight: *weight,
                    },
                ))?;
            }
        }
        let mut codes = Vec::new();
        if !stubs.is_empty() {
            codes = memory::with_capacity(end)?;
            codes.extend_from_slice(series.codes());
            for (edge, stub) in &stubs {
                codes.extend_from_slice(&series.codes()[*edge..][..stub.span.len()]);
            }
        }
        Ok(Stubs {
            series,
            stretches,
            reach,
            stubs,
            codes,
        })
    }

    pub fn reach(&self) -> usize {
        self.reach
    }

    /// Whether a greater reach could change anything.
    pub fn is_cut_short(&self) -> bool {
        self.stubs
            .iter()
            .any(|(_, stub)| stub.span.len() == self.reach)
    }

    pub fn codes(&self) -> &[Code] {
        match self.stubs.is_empty() {
            true => self.series.codes(),
            false => &self.codes,
        }
    }

    /// The series, followed by the stubs.
    pub fn series(&self) -> Result<Series<'_>> {
        let stubs = self.stubs.iter().map(|(_, stub)| stub);
        let segments = memory::collect(self.series.segments().iter().chain(stubs).cloned())?;
        Series::checked_before(self.codes(), self.series.states(), segments)
    }

    /// Visits the positions of the folds that are `wanted`, with no past that reaches into another.
    pub fn for_each_span(
        &self,
        wanted: impl Fn(usize) -> bool,
        mut visit: impl FnMut(Range<usize>),
    ) {
        let stretches = self.stretches.iter().filter(|stretch| wanted(stretch.fold));
        let mut spans = stretches.map(|stretch| stretch.span.clone()).peekable();
        while let Some(mut span) = spans.next() {
            while let Some(more) =
                spans.next_if(|more| more.start == span.end && self.stub_at(more.start).is_some())
            {
                span.end = more.end;
            }
            if let Some(stub) = self.stub_at(span.start) {
                let length = stub.len().min(span.len());
                visit(stub.start..stub.start + length);
                span.start += length;
            }
            visit(span);
        }
    }

    fn stub_at(&self, position: usize) -> Option<&Range<usize>> {
        let found = self
            .stubs
            .binary_search_by_key(&position, |(edge, _)| *edge);
        found.ok().map(|index| &self.stubs[index].1.span)
    }
}
