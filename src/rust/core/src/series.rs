//! The core's input: coded values, cut into weighted segments.

mod directory;

use crate::slices::blocks;
use crate::{ensure, ensure_within, memory, Code, Monitor, Result, Selection};
use directory::Directory;
use std::ops::Range;

/// The most values that a series may hold: twice as many nodes still fit an `i32`.
pub const MAX_LENGTH: usize = 1_000_000_000;
/// The most states of a context tree, so that a code fits a `u16`.
pub const MAX_STATES: usize = u16::MAX as usize;

/// A stretch of values without a gap. No context crosses its start.
#[derive(Clone, Debug)]
pub struct Segment {
    /// Where its values lie.
    pub span: Range<usize>,
    /// How much each of them counts.
    pub weight: f64,
}

/// Valid segments over a vector of codes. A *position* is the index of a value in that vector, and
/// its *past* is the part of its segment that comes before it.
pub struct Series<'a> {
    codes: &'a [Code],
    states: usize,
    segments: Vec<Segment>,
    directory: Directory,
    /// The positions that a tree counts, if not all.
    selection: Option<&'a Selection>,
}

impl<'a> Series<'a> {
    /// Checks the segments and their codes. Codes outside every segment may be anything.
    pub fn new(codes: &'a [Code], states: usize, segments: Vec<Segment>) -> Result<Self> {
        let series = Series::checked_before(codes, states, segments)?;
        let mut spans = series.segments.iter().map(|segment| segment.span.clone());
        spans.try_for_each(|span| ensure_codes(&codes[span], states))?;
        Ok(series)
    }

    /// Takes codes that [`Self::new`] has accepted before, and checks only the segments.
    pub fn checked_before(
        codes: &'a [Code],
        states: usize,
        segments: Vec<Segment>,
    ) -> Result<Self> {
        ensure_within(codes.len(), MAX_LENGTH, "values")?;
        let mut previous_end = 0;
        for Segment { span, weight } in &segments {
            let in_order = previous_end <= span.start && span.start < span.end;
            ensure(
                in_order && span.end <= codes.len(),
                "a segment is out of place",
            )?;
            ensure(weight.is_finite() && *weight >= 0.0, "a weight is invalid")?;
            previous_end = span.end;
        }
        Ok(Series {
            codes,
            states,
            directory: Directory::new(&segments, codes.len())?,
            segments,
            selection: None,
        })
    }

    /// Checks the codes as [`Self::new`] does, on several threads.
    pub fn check_codes(&self, monitor: &mut Monitor) -> Result<()> {
        monitor.begin("Checking", self.observed());
        let windows = blocks(0..self.codes.len(), 1 << 20).collect();
        monitor.run(windows, |window, monitor| {
            self.pieces(window).try_for_each(|(_, piece)| {
                monitor.advance(piece.len())?;
                ensure_codes(&self.codes[piece], self.states)
            })
        })?;
        Ok(())
    }

    /// The same series, of which a tree counts only some positions. The others are still a past.
    pub fn counting_only<'b>(&self, selection: &'b Selection) -> Result<Series<'b>>
    where
        'a: 'b,
    {
        Ok(Series {
            segments: memory::collect(self.segments.iter().cloned())?,
            directory: Directory::new(&self.segments, self.codes.len())?,
            selection: Some(selection),
            ..*self
        })
    }

    pub(crate) fn selection(&self) -> Option<&Selection> {
        self.selection
    }

    /// The number of positions that a tree counts.
    pub fn counted(&self) -> usize {
        self.selection
            .map_or_else(|| self.observed(), Selection::count)
    }

    /// Whether a tree counts `position`, which is within a segment.
    #[inline]
    pub(crate) fn is_counted(&self, position: usize) -> bool {
        self.selection
            .map_or(true, |chosen| chosen.contains(position))
    }

    /// The bits that the index of a state needs.
    pub(crate) fn width(&self) -> usize {
        self.states.max(2).next_power_of_two().ilog2() as usize
    }

    /// Every code, those in gaps too.
    #[inline]
    pub fn codes(&self) -> &'a [Code] {
        self.codes
    }

    /// The number of states.
    pub fn states(&self) -> usize {
        self.states
    }

    /// The segments, in order.
    pub fn segments(&self) -> &[Segment] {
        &self.segments
    }

    /// The number of values within segments.
    pub fn observed(&self) -> usize {
        self.segments.iter().map(|segment| segment.span.len()).sum()
    }

    /// Whether any weight differs from 1.
    pub fn is_weighted(&self) -> bool {
        self.segments.iter().any(|segment| segment.weight != 1.0)
    }

    /// The greatest weight.
    pub(crate) fn heaviest(&self) -> f64 {
        let weights = self.segments.iter().map(|segment| segment.weight);
        weights.fold(0.0, f64::max)
    }

    /// The segment that holds `position`.
    #[inline]
    pub fn segment_at(&self, position: usize) -> &Segment {
        &self.segments[self.segment_index(position)]
    }

    #[inline]
    pub(crate) fn segment_index(&self, position: usize) -> usize {
        self.directory.index(position, &self.segments)
    }

    /// The length of the past of `position`.
    #[inline]
    pub fn past_length(&self, position: usize) -> usize {
        self.directory.past_length(position, &self.segments)
    }

    /// False only if no position from `earliest` on is among the first `count` of its segment.
    #[inline]
    pub fn may_start_segment(&self, earliest: usize, count: usize) -> bool {
        self.segments
            .last()
            .is_some_and(|last| earliest < last.span.start.saturating_add(count))
    }

    /// For each segment that meets `window`, its start and the positions that they share.
    pub fn pieces(&self, window: Range<usize>) -> impl Iterator<Item = (usize, Range<usize>)> + '_ {
        let Range { start, end } = window;
        let first = self
            .segments
            .partition_point(|segment| segment.span.end <= start);
        self.segments[first..]
            .iter()
            .take_while(move |segment| segment.span.start < end)
            .map(move |Segment { span, .. }| (span.start, span.start.max(start)..span.end.min(end)))
    }
}

/// Checks that every code names one of `states` states.
pub fn ensure_codes(codes: &[Code], states: usize) -> Result<()> {
    let is_state = |code: Code| (code.index() as u32) < states as u32;
    // Without an early exit, the loop is vectorised.
    let valid = codes
        .iter()
        .fold(true, |valid, &code| valid & is_state(code));
    ensure(valid, "a value is not one of the states")
}
