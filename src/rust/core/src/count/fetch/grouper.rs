//! Grouping the positions of a forest by their deepest node. In a whole tree most nodes have a
//! position or two of their own, so a loop over each's would mispredict at every turn.

use crate::count::forest::Gap;
use crate::memory::{self, TryGrow};
use crate::slices::sort_by_key;
use crate::{Monitor, Result};

#[derive(Default)]
pub struct Grouper {
    /// By rank: 1 if it ends a gap.
    ends_gap: Vec<u8>,
    starts: Vec<u32>,
    grouped: Vec<i32>,
}

impl Grouper {
    /// The `positions`, which are by rank, in the order of their node and then increasing; and where
    /// each node's start, and the last one's end. Writes each node's `earliest`, if it has any.
    pub fn group(
        &mut self,
        positions: &[i32],
        gaps: &[Gap],
        earliest: &mut [i32],
        monitor: &mut Monitor,
    ) -> Result<(&[i32], &[u32])> {
        self.ends_gap.try_refill(positions.iter().map(|_| 0))?;
        self.starts.try_refill((0..=earliest.len()).map(|_| 0))?;
        let (ends_gap, slots) = (&mut self.ends_gap[..], &mut self.starts[1..]);
        for gap in gaps {
            slots[gap.node as usize] += gap.end - gap.start;
            ends_gap[gap.end as usize - 1] = 1;
        }
        slots
            .iter_mut()
            .fold(0, |start, slot| start + std::mem::replace(slot, start));

        let grouped = memory::room(&mut self.grouped, positions.len() + 1)?;
        let mut gap = 0;
        for (&position, &ends_gap) in positions.iter().zip(&*ends_gap) {
            let slot = &mut slots[gaps[gap].node as usize];
            grouped[std::mem::replace(slot, *slot + 1) as usize] = position;
            gap += usize::from(ends_gap);
        }

        for (bounds, earliest) in self.starts.windows(2).zip(earliest) {
            let (start, end) = (bounds[0] as usize, bounds[1] as usize);
            if end - start > 2 {
                sort_by_key(&mut grouped[start..end], |&position| position, monitor)?;
            }
            // With one position or none, this changes nothing.
            let last = end.max(start + 1) - 1;
            let (first, second) = (grouped[start], grouped[last]);
            (grouped[start], grouped[last]) = (first.min(second), first.max(second));
            *earliest = first.min(second).max(i32::from(start == end) * i32::MAX);
        }
        Ok((&grouped[..positions.len()], &self.starts))
    }
}
