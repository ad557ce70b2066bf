//! A position with its sort key, in one word.
//!
//! From the top, an item holds some bits of the past, padded with zeros where that ends; how many
//! values they are; the next state; and the position. So a past that ends sorts before those that
//! go on, and what two pasts share can be read off their items alone.

use crate::memory;
use crate::slices::sort_by_key;
use crate::{Monitor, Result, MAX_LENGTH};
use std::ops::RangeInclusive;

const POSITION_BITS: usize = 30;
const _: () = assert!(MAX_LENGTH <= 1 << POSITION_BITS);
/// Three passes of a radix sort. A fourth, for the length, is needed only where a past ends.
const PAST_BITS: usize = 24;
/// Fewer items do not repay the tables of a radix sort, and more would keep an interrupt waiting.
const RADIX_SIZES: RangeInclusive<usize> = 64..=1 << 23;

#[derive(Clone, Copy, Default)]
pub struct Item(u64);

impl Item {
    #[inline]
    pub fn from_halves(halves: [u32; 2]) -> Self {
        Item(bytemuck::cast(halves))
    }

    #[inline]
    pub fn halves(self) -> [u32; 2] {
        bytemuck::cast(self.0)
    }

    #[inline]
    pub fn position(self) -> usize {
        self.0 as usize & ((1 << POSITION_BITS) - 1)
    }

    /// A byte of the high half, from the lowest.
    #[inline]
    fn digit(self, place: usize) -> usize {
        usize::from((self.0 >> (32 + 8 * place)) as u8)
    }
}

/// The layout of some items. A *key* is the first values of a past. Its top bits name a bucket, and
/// the item holds the rest.
#[derive(Clone, Copy)]
pub struct Keys {
    width: usize,
    /// `2^16 / width`, rounded up.
    reciprocal: u32,
    bucket_bits: usize,
    /// The values in a key, unless the past ends sooner.
    values: usize,
    length_shift: usize,
    length_mask: u64,
}

impl Keys {
    /// For values of `width` bits, and up to 15 `bucket_bits`.
    pub fn new(width: usize, bucket_bits: usize) -> Self {
        let length_bits = ((bucket_bits + PAST_BITS) / width).ilog2() as usize + 1;
        let past_bits = PAST_BITS.min(64 - POSITION_BITS - width - length_bits);
        Keys {
            width,
            reciprocal: (1u32 << 16).div_ceil(width as u32),
            bucket_bits,
            values: (bucket_bits + past_bits) / width,
            length_shift: 64 - past_bits - length_bits,
            length_mask: (1 << length_bits) - 1,
        }
    }

    /// The same, for keys of at most `values` values.
    #[inline]
    pub fn at_most(self, values: usize) -> Self {
        Keys {
            values: self.values.min(values),
            ..self
        }
    }

    #[inline]
    pub fn values(self) -> usize {
        self.values
    }

    /// Some `bits` of a past of `length` values, with zeros where it ends.
    #[inline(always)]
    pub fn pad(self, bits: u64, length: usize) -> u64 {
        bits & !(u64::MAX >> (length.min(self.values) * self.width))
    }

    /// The bucket and the item of a `position`, whose past has `length` values and is padded.
    #[inline(always)]
    pub fn item(self, past: u64, length: usize, next: usize, position: usize) -> (usize, Item) {
        let (key, length) = (self.pad(past, self.values), length.min(self.values));
        let rest = (length as u64) << self.length_shift | (next as u64) << POSITION_BITS;
        (
            (key >> 1 >> (63 - self.bucket_bits)) as usize,
            Item(key << self.bucket_bits | rest | position as u64),
        )
    }

    /// The index of the state that follows the past.
    #[inline]
    pub fn next(self, item: Item) -> u16 {
        ((item.0 >> POSITION_BITS) & ((1 << self.width) - 1)) as u16
    }

    /// The values in the key.
    #[inline]
    pub fn length(self, item: Item) -> u32 {
        (item.0 >> self.length_shift & self.length_mask) as u32
    }

    /// How many values the keys of two items of one bucket share.
    #[inline]
    pub fn shared(self, earlier: Item, later: Item) -> u32 {
        let bits = self.bucket_bits as u32 + ((earlier.0 ^ later.0) | 1).leading_zeros();
        // The later key, if it ends, is the same as the earlier one or parts from it before that.
        ((bits * self.reciprocal) >> 16).min(self.length(earlier))
    }

    /// Whether two items of one bucket have the same key.
    #[inline]
    pub fn are_tied(self, left: Item, right: Item) -> bool {
        (left.0 ^ right.0) >> self.length_shift == 0
    }

    /// Sorts by key. `spare` is working space, which may change places with `items`.
    #[inline(never)]
    pub fn sort(
        self,
        items: &mut Vec<Item>,
        spare: &mut Vec<Item>,
        monitor: &mut Monitor,
    ) -> Result<()> {
        if !RADIX_SIZES.contains(&items.len()) {
            return sort_by_key(items, |item| item.0 >> self.length_shift, monitor);
        }
        memory::room(spare, items.len())?;
        spare.truncate(items.len());
        let (first, mut varying, mut counts) = (items[0], 0, [[0u32; 256]; 4]);
        for item in items.iter() {
            varying |= item.0 ^ first.0;
            (1..4).for_each(|place| counts[place][item.digit(place)] += 1);
        }
        let varying = Item(varying >> self.length_shift << self.length_shift);
        if varying.digit(0) > 0 {
            items.iter().for_each(|item| counts[0][item.digit(0)] += 1);
        }
        for (place, counts) in counts.iter_mut().enumerate() {
            if varying.digit(place) > 0 {
                deal(items, spare, counts, place);
                std::mem::swap(items, spare);
            }
        }
        monitor.spend(items.len())
    }
}

/// One pass of the radix sort.
#[inline(always)]
fn deal(from: &[Item], to: &mut [Item], slots: &mut [u32; 256], place: usize) {
    slots
        .iter_mut()
        .fold(0, |start, slot| start + std::mem::replace(slot, start));
    for &item in from {
        let slot = &mut slots[item.digit(place)];
        let index = std::mem::replace(slot, *slot + 1);
        to[index as usize] = item;
    }
}
