//! A position with a sort key, in one word.

use crate::memory::TryGrow;
use crate::slices::sort_by_key;
use crate::{Monitor, Result};
use std::ops::RangeInclusive;

pub const KEY_BITS: usize = 32;
/// Fewer items do not repay the tables of a radix sort, and more would keep an interrupt waiting.
const RADIX_SIZES: RangeInclusive<usize> = 96..=1 << 23;

#[derive(Clone, Copy)]
pub struct Item(u64);

impl Item {
    #[inline]
    pub fn new(key: u32, position: usize) -> Self {
        Item(u64::from(key) << KEY_BITS | position as u64)
    }

    #[inline]
    pub fn key(self) -> u32 {
        (self.0 >> KEY_BITS) as u32
    }

    #[inline]
    pub fn position(self) -> usize {
        self.0 as u32 as usize
    }

    #[inline]
    fn digit(self, place: usize) -> usize {
        usize::from((self.key() >> (8 * place)) as u8)
    }
}

/// Sorts by key. `scratch` is working space that the caller keeps between calls.
#[inline]
pub fn sort(items: &mut [Item], scratch: &mut Vec<Item>, monitor: &mut Monitor) -> Result<()> {
    if !RADIX_SIZES.contains(&items.len()) {
        return sort_by_key(items, |item| item.key(), monitor);
    }
    scratch.try_extend((scratch.len()..items.len()).map(|_| Item(0)))?;
    radix_sort(items, &mut scratch[..items.len()]);
    monitor.spend(items.len())
}

fn radix_sort<'a>(mut from: &'a mut [Item], mut to: &'a mut [Item]) {
    let mut counts = [[0u32; 256]; KEY_BITS / 8];
    for item in from.iter() {
        counts
            .iter_mut()
            .enumerate()
            .for_each(|(place, count)| count[item.digit(place)] += 1);
    }
    // After an even number of passes, the items are back in their own slice.
    for (place, slots) in counts.iter_mut().enumerate() {
        slots
            .iter_mut()
            .fold(0, |start, slot| start + std::mem::replace(slot, start));
        for &item in from.iter() {
            let slot = &mut slots[item.digit(place)];
            to[*slot as usize] = item;
            *slot += 1;
        }
        std::mem::swap(&mut from, &mut to);
    }
}
