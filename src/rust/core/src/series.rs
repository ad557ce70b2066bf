//! The core's input: coded values, cut into weighted segments.

use crate::{ensure, ensure_within, memory, Code, Result, Selection};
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
    /// Empty when there is just one segment.
    starts: Vec<StartBlock>,
    /// The positions that a tree counts, if not all.
    selection: Option<&'a Selection>,
}

/// Which of 32 positions start a segment, and how many start before them.
#[derive(Clone, Copy, Default)]
struct StartBlock {
    marks: u32,
    earlier: u32,
    /// The start of the last of those, which spares short pasts a read of the segments.
    latest: u32,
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
        let starts = match segments.len() {
            1 => Vec::new(),
            _ => mark_starts(&segments, codes.len())?,
        };
        Ok(Series {
            codes,
            states,
            segments,
            starts,
            selection: None,
        })
    }

    /// The same series, of which a tree counts only some positions. The others are still a past.
    pub fn counting_only<'b>(&self, selection: &'b Selection) -> Result<Series<'b>>
    where
        'a: 'b,
    {
        Ok(Series {
            segments: memory::collect(self.segments.iter().cloned())?,
            starts: memory::collect(self.starts.iter().copied())?,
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

    /// The segment that holds `position`.
    #[inline]
    pub fn segment_at(&self, position: usize) -> &Segment {
        let index = self.starts.get(position / 32).map_or(0, |block| {
            let marks_so_far = block.marks << (31 - position % 32);
            block.earlier + marks_so_far.count_ones() - 1
        });
        &self.segments[index as usize]
    }

    /// The length of the past of `position`.
    #[inline]
    pub fn past_length(&self, position: usize) -> usize {
        let Some(block) = self.starts.get(position / 32) else {
            return position - self.segments[0].span.start;
        };
        // Unless a segment starts in this block, the second term is the smaller. No branch is taken.
        let marks_so_far = u64::from(block.marks) << (63 - position % 32);
        let within = marks_so_far.leading_zeros() as usize | usize::from(marks_so_far == 0) << 31;
        within.min(position - block.latest as usize)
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

fn mark_starts(segments: &[Segment], length: usize) -> Result<Vec<StartBlock>> {
    let mut blocks = memory::filled(length.div_ceil(32), StartBlock::default())?;
    for Segment { span, .. } in segments {
        blocks[span.start / 32].marks |= 1 << (span.start % 32);
    }
    let mut earlier: u32 = 0;
    for block in &mut blocks {
        block.earlier = earlier;
        block.latest = earlier
            .checked_sub(1)
            .map_or(0, |last| segments[last as usize].span.start as u32);
        earlier += block.marks.count_ones();
    }
    Ok(blocks)
}
