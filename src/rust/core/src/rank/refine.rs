//! Sorting one bucket: a few values of the past at a time, and further only within ties that matter.
//!
//! A past that ends is padded with zeros, so it ties with those that go on with the first state.
//! It is moved to the front of its tie once all its bits have been read.
//!
//! The lowest bits of a key hold the value that follows the past. It is read with the past, from
//! the same cache line, and plays no part in ties.

use super::item::{self, Item, KEY_BITS};
use super::packed::Packed;
use super::ranking::Rows;
use super::Limits;
use crate::memory::TryGrow;
use crate::{Monitor, Result, Series};
use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// The steps that all threads together may spend on ties.
pub struct Budget {
    limit: usize,
    spent: AtomicUsize,
}

impl Budget {
    pub fn new(limit: usize) -> Self {
        Budget {
            limit,
            spent: AtomicUsize::new(0),
        }
    }

    pub fn is_spent(&self) -> bool {
        self.spent.load(Relaxed) > self.limit
    }
}

/// Items whose pasts agree on their first `bits` bits.
struct Tie {
    items: Range<usize>,
    bits: usize,
}

pub struct Refiner<'a> {
    series: &'a Series<'a>,
    packed: &'a Packed<'a>,
    limits: Limits,
    budget: &'a Budget,
    items: Vec<Item>,
    scratch: Vec<Item>,
    ties: Vec<Tie>,
    /// Steps not yet charged to the budget, which is slow to touch.
    owed: usize,
}

impl<'a> Refiner<'a> {
    pub fn new(series: &'a Series, packed: &'a Packed, limits: Limits, budget: &'a Budget) -> Self {
        Refiner {
            series,
            packed,
            limits,
            budget,
            items: Vec::new(),
            scratch: Vec::new(),
            ties: Vec::new(),
            owed: 0,
        }
    }

    /// Sorts and fills in `rows`, whose pasts agree on `bits` bits, unless the budget runs out.
    pub fn sort(&mut self, rows: Rows, bits: usize, monitor: &mut Monitor) -> Result<()> {
        if self.budget.is_spent() {
            return Ok(());
        }
        self.items.clear();
        self.items
            .try_extend(rows.position.iter().map(|&at| Item::new(0, at as usize)))?;
        let items = 0..self.items.len();
        self.split(Tie { items, bits }, rows.shared, monitor)?;
        while let Some(mut tie) = self.ties.pop() {
            if !self.charge(tie.items.len()) {
                return Ok(());
            }
            let matters = self.matters(&tie);
            tie.items.start += self.move_ended_to_front(&tie, monitor)?;
            if matters && tie.items.len() > 1 {
                self.split(tie, rows.shared, monitor)?;
            }
        }

        let mut previous_length = 0;
        for (row, &item) in self.items.iter().enumerate() {
            let length = self
                .series
                .past_length(item.position())
                .min(self.limits.max_depth);
            rows.position[row] = item.position() as u32;
            rows.next[row] = next_value(item, self.packed) as u16;
            rows.shared[row] = rows.shared[row].min(length.min(previous_length) as u32);
            previous_length = length;
        }
        monitor.advance(self.items.len())
    }

    /// Sorts a tie by its next bits, notes what neighbours share, and queues the ties that remain.
    fn split(&mut self, tie: Tie, shared: &mut [u32], monitor: &mut Monitor) -> Result<()> {
        let (packed, items) = (self.packed, &mut self.items[tie.items.clone()]);
        // Keys end with a whole value, so that a remaining tie is all the occurrences of a string.
        let past_bits = KEY_BITS - packed.width() - (tie.bits + KEY_BITS) % packed.width();
        let past_mask = u32::MAX << (KEY_BITS - past_bits);
        for batch in items.chunks_mut(256) {
            packed.touch(batch.iter().map(|item| item.position()));
            for item in batch.iter_mut() {
                let position = item.position();
                let past = (packed.window(position, tie.bits) >> KEY_BITS) as u32;
                *item = Item::new(past & past_mask | packed.value(position), position);
            }
            monitor.spend(batch.len())?;
        }
        item::sort(items, &mut self.scratch, monitor)?;

        let known_values = (tie.bits / packed.width()) as u32;
        let spare_bits = (tie.bits % packed.width()) as u32;
        let bits = tie.bits + past_bits;
        let mut run_start = tie.items.start;
        let mut end_run = |end: usize| match std::mem::replace(&mut run_start, end)..end {
            items if items.len() > 1 => self.ties.try_push(Tie { items, bits }),
            _ => Ok(()),
        };
        for (pair, row) in items.windows(2).zip(tie.items.start + 1..) {
            let alike_bits = ((pair[0].key() ^ pair[1].key()) | !past_mask).leading_zeros();
            shared[row] = known_values + packed.values_in(spare_bits + alike_bits);
            if alike_bits < past_bits as u32 {
                end_run(row)?;
            }
        }
        end_run(tie.items.end)
    }

    /// Puts the pasts that end within the tie first, shortest first, and returns their number.
    fn move_ended_to_front(&mut self, tie: &Tie, monitor: &mut Monitor) -> Result<usize> {
        let (packed, items) = (self.packed, &mut self.items[tie.items.clone()]);
        let mut ended = 0;
        for index in 0..items.len() {
            let item = items[index];
            if let Some(padding) = tie.bits.checked_sub(packed.past_bits(item.position())) {
                let key = !(padding as u32) << packed.width() | next_value(item, packed);
                items[index] = items[ended];
                items[ended] = Item::new(key, item.position());
                ended += 1;
            }
        }
        if ended > 1 {
            item::sort(&mut items[..ended], &mut self.scratch, monitor)?;
        }
        Ok(ended)
    }

    /// Whether the order within a tie can change the tree.
    fn matters(&self, tie: &Tie) -> bool {
        let items = &self.items[tie.items.clone()];
        let next = |index: usize| next_value(items[index], self.packed);
        // The items are in the order of their keys, which differ only in the next value.
        let is_certain = next(0) == next(items.len() - 1);
        let mut size = 0.0;
        let is_heavy_enough = |item: &Item| {
            size += self.series.segment_at(item.position()).weight;
            size >= self.limits.min_size.max(self.limits.min_split)
        };
        (self.limits.exact_when_certain || !is_certain)
            && tie.bits < self.limits.max_depth.saturating_mul(self.packed.width())
            && items.iter().any(is_heavy_enough)
    }

    /// Spends `steps` of the budget, and tells whether any is left.
    fn charge(&mut self, steps: usize) -> bool {
        self.owed += steps;
        if self.owed < 1 << 10 {
            return true;
        }
        self.budget
            .spent
            .fetch_add(std::mem::take(&mut self.owed), Relaxed);
        !self.budget.is_spent()
    }
}

#[inline]
fn next_value(item: Item, packed: &Packed) -> u32 {
    item.key() & ((1 << packed.width()) - 1)
}
