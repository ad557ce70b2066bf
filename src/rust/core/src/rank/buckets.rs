//! Dealing the positions into buckets, by the first bits of their past.

use super::item::{Item, Keys};
use super::packed::Packed;
use super::ranking::Ranking;
use super::waiting::{store_odd, write_item, Room, Slot};
use crate::slices::blocks;
use crate::{memory, Monitor, Result, Selection, Series};
use std::ops::Range;

/// A shorter stretch is not worth its own counts.
const LEAST_STRETCH: usize = 1 << 16;
const MOST_STRETCHES: usize = 64;

/// How many positions go to each bucket, from each stretch of the series. Threads take stretches.
pub struct Buckets<'a> {
    pub series: &'a Series<'a>,
    pub packed: Packed,
    pub keys: Keys,
    /// Each starts at a multiple of 64.
    pub stretches: Vec<Range<usize>>,
    /// By stretch and bucket.
    counts: Vec<Vec<u32>>,
    /// By bucket.
    pub sizes: Vec<usize>,
}

impl<'a> Buckets<'a> {
    pub fn new(
        series: &'a Series,
        bits: usize,
        max_depth: usize,
        monitor: &mut Monitor,
    ) -> Result<Self> {
        let length = series.codes().len();
        let stretch = length.div_ceil(MOST_STRETCHES.min(2 * monitor.threads()));
        let mut buckets = Buckets {
            series,
            packed: Packed::new(series, monitor)?,
            keys: Keys::new(series.width(), bits).at_most(max_depth),
            stretches: blocks(0..length, stretch.max(LEAST_STRETCH).next_multiple_of(64)).collect(),
            counts: Vec::new(),
            sizes: Vec::new(),
        };
        monitor.begin("Bucketing", length);
        buckets.counts = monitor.run(buckets.stretches.clone(), |stretch, monitor| {
            let mut counts: Vec<u32> = memory::zeros(1 << bits)?;
            buckets.for_each(stretch, series.selection(), monitor, |bucket, _| {
                counts[bucket] += 1
            })?;
            Ok(counts)
        })?;
        let size = |bucket: usize| {
            buckets
                .counts
                .iter()
                .map(|counts| counts[bucket] as usize)
                .sum()
        };
        buckets.sizes = memory::collect((0..1 << bits).map(size))?;
        Ok(buckets)
    }

    /// Deals the items of the buckets `wanted`, whose positions are the `selection`, to their rows.
    pub fn fill(
        &self,
        wanted: Range<usize>,
        selection: Option<&Selection>,
        ranking: &mut Ranking,
        monitor: &mut Monitor,
    ) -> Result<()> {
        let mut odd: Vec<Slot> = memory::zeros(wanted.len())?;
        let (mut rows, mut tasks) = (ranking.rows(), Vec::new());
        for stretch in &self.stretches {
            tasks.push((stretch.clone(), memory::with_capacity(wanted.len())?));
        }
        for (bucket, odd) in wanted.clone().zip(&mut odd) {
            let mut room = Room::of(rows.take_front(self.sizes[bucket]), odd);
            for (counts, (_, rooms)) in self.counts.iter().zip(&mut tasks) {
                rooms.push(room.take_front(counts[bucket] as usize));
            }
        }
        monitor.begin("Bucketing", self.series.codes().len());
        monitor.run(tasks, |(stretch, mut rooms), monitor| {
            let mut current = memory::collect(rooms.iter().map(|_| [].iter_mut()))?;
            let (first, rooms) = (wanted.start, &mut rooms[..]);
            let current = &mut current[..rooms.len()];
            self.for_each(stretch, selection, monitor, move |bucket, item| {
                write_item(
                    item,
                    &mut current[bucket - first],
                    &mut rooms[bucket - first],
                );
            })
        })?;
        let mut rows = ranking.rows();
        for (&size, odd) in self.sizes[wanted].iter().zip(odd) {
            store_odd(rows.take_front(size), odd);
        }
        Ok(())
    }

    /// Visits the positions of a stretch, or those in a `selection`, with their bucket and item.
    #[inline(always)]
    pub fn for_each(
        &self,
        stretch: Range<usize>,
        selection: Option<&Selection>,
        monitor: &mut Monitor,
        mut visit: impl FnMut(usize, Item),
    ) -> Result<()> {
        let (keys, codes, width) = (self.keys, self.series.codes(), self.series.width());
        let mut visit = move |past, length, next, position| {
            let (bucket, item) = keys.item(past, length, next, position);
            visit(bucket, item);
        };
        for window in blocks(stretch, 1 << 16) {
            monitor.advance(window.len())?;
            for (start, piece) in self.series.pieces(window) {
                if let Some(selection) = selection {
                    selection.for_each(piece, |position| {
                        let (bits, length) = (self.packed.before(position + 1), position - start);
                        let next = (bits >> (64 - width)) as usize;
                        visit(keys.pad(bits << width, length), length, next, position);
                    });
                    continue;
                }
                let mut past = keys.pad(self.packed.before(piece.start), piece.start - start);
                let top = 1 << (64 - width);
                for (position, code) in (piece.start..).zip(&codes[piece]) {
                    visit(past, position - start, code.index(), position);
                    past = (past >> width) | (code.index() as u64 * top);
                }
            }
        }
        Ok(())
    }

    /// How many values the pasts of two positions in different buckets share.
    pub fn shared(&self, left: u32, right: u32) -> u32 {
        let [left, right] = [left as usize, right as usize];
        let difference = self.packed.before(left) ^ self.packed.before(right);
        let alike = difference.leading_zeros() as usize / self.series.width();
        let lengths = [left, right].map(|position| self.series.past_length(position));
        alike.min(lengths[0]).min(lengths[1]) as u32
    }
}
