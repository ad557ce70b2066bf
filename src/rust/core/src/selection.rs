//! Some of the positions of a series.

use crate::{memory, Monitor, Result, Series};
use std::ops::Range;

/// A bit for each position. Only positions within segments are set.
pub struct Selection {
    pub(crate) words: Vec<u64>,
}

impl Selection {
    pub(crate) fn none(series: &Series) -> Result<Self> {
        let words = memory::zeros(series.codes().len().div_ceil(64))?;
        Ok(Selection { words })
    }

    /// The positions whose past has at least `length` values.
    pub fn with_past_of(length: usize, series: &Series) -> Result<Self> {
        let mut selection = Selection::none(series)?;
        for segment in series.segments() {
            let span = segment.span.start.saturating_add(length)..segment.span.end;
            for (word, bits) in words_of(span) {
                selection.words[word] |= bits;
            }
        }
        Ok(selection)
    }

    /// The positions that start a segment, or differ from the one before.
    pub(crate) fn run_starts(series: &Series, monitor: &mut Monitor) -> Result<Self> {
        let (mut selection, codes) = (Selection::none(series)?, series.codes());
        for segment in series.segments() {
            let mut start = segment.span.start;
            while let Some((&state, later)) = codes[start..segment.span.end].split_first() {
                selection.words[start / 64] |= 1 << (start % 64);
                let length = 1 + later.iter().take_while(|&&code| code == state).count();
                start += length;
                monitor.spend(length)?;
            }
        }
        Ok(selection)
    }

    /// How many there are.
    pub fn count(&self) -> usize {
        self.words
            .iter()
            .map(|word| word.count_ones() as usize)
            .sum()
    }

    /// Whether `position` is one.
    #[inline]
    pub fn contains(&self, position: usize) -> bool {
        self.words[position / 64] >> (position % 64) & 1 == 1
    }

    /// Visits those within `span`, in order.
    #[inline]
    pub(crate) fn for_each(&self, span: Range<usize>, mut visit: impl FnMut(usize)) {
        for (word, bits) in words_of(span) {
            let mut left = self.words[word] & bits;
            while left != 0 {
                visit(64 * word + left.trailing_zeros() as usize);
                left &= left - 1;
            }
        }
    }
}

/// The words that `span` meets, each with the bits that it covers.
fn words_of(span: Range<usize>) -> impl Iterator<Item = (usize, u64)> {
    let words = match span.is_empty() {
        true => 0..0,
        false => span.start / 64..span.end.div_ceil(64),
    };
    words.map(move |word| {
        let before = span.start.saturating_sub(64 * word);
        let after = (64 * word + 64).saturating_sub(span.end);
        (word, u64::MAX << before & u64::MAX >> after)
    })
}
