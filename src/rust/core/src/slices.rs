//! Cutting and sorting long slices.

use crate::{Monitor, Result};
use std::ops::Range;

/// Takes the first `length` items off `rest`.
pub fn take_front<'a, T>(rest: &mut &'a mut [T], length: usize) -> &'a mut [T] {
    let (front, back) = std::mem::take(rest).split_at_mut(length);
    *rest = back;
    front
}

/// The given `ranges` of `items`, which must be in order and not overlap. If `items` is empty, as a
/// column is that nobody wants, so are they all.
pub(crate) fn carve<'a, T>(
    mut items: &'a mut [T],
    ranges: &'a [Range<usize>],
) -> impl Iterator<Item = &'a mut [T]> {
    let (is_wanted, mut taken) = (!items.is_empty(), 0);
    ranges.iter().map(move |range| {
        if !is_wanted {
            return Default::default();
        }
        take_front(
            &mut items,
            range.start - std::mem::replace(&mut taken, range.end),
        );
        take_front(&mut items, range.len())
    })
}

/// `whole`, cut at the multiples of `size`.
pub(crate) fn blocks(
    whole: Range<usize>,
    size: usize,
) -> impl DoubleEndedIterator<Item = Range<usize>> + Clone {
    let indices = match whole.is_empty() {
        true => 0..0,
        false => whole.start / size..whole.end.div_ceil(size),
    };
    indices.map(move |index| whole.start.max(index * size)..whole.end.min((index + 1) * size))
}

/// Sorts in pieces short enough for an interrupt to be noticed between them.
pub fn sort_by_key<T, K: Ord>(
    items: &mut [T],
    key: impl Fn(&T) -> K + Copy,
    monitor: &mut Monitor,
) -> Result<()> {
    const PIECE: usize = 1 << 22;
    monitor.spend(items.len())?;
    if items.len() <= PIECE {
        items.sort_unstable_by_key(key);
        return Ok(());
    }
    let (lower, _, upper) = items.select_nth_unstable_by_key(items.len() / 2, key);
    sort_by_key(lower, key, monitor)?;
    sort_by_key(upper, key, monitor)
}

/// How many items two slices share at their ends.
#[inline]
pub(crate) fn common_end<T: Eq>(left: &[T], right: &[T]) -> usize {
    if left.as_ptr_range().end == right.as_ptr_range().end {
        return left.len().min(right.len());
    }
    let pairs = left.iter().rev().zip(right.iter().rev());
    pairs.take_while(|(ours, theirs)| ours == theirs).count()
}
