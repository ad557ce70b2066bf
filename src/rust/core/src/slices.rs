//! Cutting and sorting long slices.

use crate::{Monitor, Result};

/// Takes the first `length` items off `rest`.
pub fn take_front<'a, T>(rest: &mut &'a mut [T], length: usize) -> &'a mut [T] {
    let (front, back) = std::mem::take(rest).split_at_mut(length);
    *rest = back;
    front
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
