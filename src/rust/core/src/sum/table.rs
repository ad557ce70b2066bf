//! Counting series into the cells of a tier.

use super::read::{Bounds, Reading, Words};
use super::tier::{OpenSlots, Tier};
use super::window::{Walker, Window};
use crate::memory::{self, TryGrow};
use crate::{ensure, Monitor, Result, Series};
use std::ops::Range;

/// Positions that go down the tiers together. Each step is a short loop over them, in which the
/// cache misses overlap.
const CHUNK: usize = 1 << 11;
/// Each thread fills a table of its own, and more of those would only wait for the memory.
const MOST_THREADS: usize = 4;

/// The counts of a tier, over any number of series.
pub struct Table {
    way: Way,
    /// By thread, then by cell: the weight of the positions that have the slot's string as their
    /// longest in the tier, and the cell's state as their value.
    counts: Vec<Vec<f64>>,
}

/// The counts of a table. Nearly all are small and whole, and take a byte.
#[derive(Default)]
pub struct Packed {
    /// By cell: its count if that fits, else 0.
    pub bytes: Vec<u8>,
    /// The other cells, from 0.
    pub cell: Vec<i32>,
    /// Their counts.
    pub count: Vec<f64>,
}

/// The way from the root to a cell.
struct Way {
    /// Each earlier tier, with those of its slots that are the leaves of the next.
    above: Vec<(Tier, OpenSlots)>,
    tier: Tier,
}

impl Table {
    /// An empty table for the last of `tiers`. The first has only the root. Each other one comes
    /// with the slots, from 0, that its leaves have in the tier before.
    pub fn new(first: Tier, tiers: Vec<(Tier, &[i32])>) -> Result<Self> {
        let is_root = matches!(first.leaves[..], [leaf] if leaf.depth == 0);
        ensure(is_root, "the first tier is not the root's")?;
        let (mut above, mut tier) = (Vec::new(), first);
        for (next, slots) in tiers {
            let fits = next.states == tier.states && slots.len() == next.leaves.len();
            ensure(fits, "the tiers do not fit together")?;
            let open = OpenSlots::new(slots, tier.slots)?;
            above.try_push((std::mem::replace(&mut tier, next), open))?;
        }
        Ok(Table {
            counts: vec![memory::zeros(tier.cells())?],
            way: Way { above, tier },
        })
    }

    /// Counts the positions of `series` that lie below a leaf of the tier.
    pub fn add(&mut self, series: &Series, monitor: &mut Monitor) -> Result<()> {
        let Table { way, counts } = self;
        ensure(
            series.states() == way.tier.states,
            "the series has other states",
        )?;
        let (length, cells) = (series.codes().len(), way.tier.cells());
        let threads = (length / cells).clamp(1, monitor.threads().min(MOST_THREADS));
        while counts.len() < threads {
            counts.push(memory::zeros(cells)?);
        }
        let stretches =
            (0..threads).map(|part| length * part / threads..length * (part + 1) / threads);
        monitor.begin("Counting", series.observed());
        monitor.run(
            stretches.zip(counts).collect(),
            |(stretch, counts), monitor| way.count(series, stretch, counts, monitor),
        )?;
        Ok(())
    }

    /// Its counts, in the form in which they travel.
    pub fn pack(&mut self) -> Result<Packed> {
        let counts = self.gather();
        let mut packed = Packed {
            bytes: memory::zeros(counts.len())?,
            ..Packed::default()
        };
        for ((cell, &count), byte) in (0..).zip(counts).zip(&mut packed.bytes) {
            if f64::from(count as u8) == count {
                *byte = count as u8;
            } else {
                packed.cell.try_push(cell)?;
                packed.count.try_push(count)?;
            }
        }
        Ok(packed)
    }

    /// Adds the columns of another table's [`Packed`] counts.
    pub fn add_packed(&mut self, bytes: &[u8], cell: &[i32], count: &[f64]) -> Result<()> {
        let sums = &mut self.counts[0];
        let fits = bytes.len() == sums.len()
            && cell.len() == count.len()
            && cell.iter().all(|&cell| (cell as usize) < sums.len());
        ensure(fits, "the counts do not fit their table")?;
        for (sum, &byte) in sums.iter_mut().zip(bytes) {
            *sum += f64::from(byte);
        }
        for (&cell, count) in cell.iter().zip(count) {
            sums[cell as usize] += count;
        }
        Ok(())
    }

    /// Reads the table, which must hold all the data, and so uses it up. `words` spell the leaves
    /// of its tier.
    pub fn read(
        &mut self,
        words: &Words,
        bounds: Bounds,
        monitor: &mut Monitor,
    ) -> Result<Reading> {
        self.gather();
        self.way
            .tier
            .read(&mut self.counts[0], words, bounds, monitor)
    }

    /// Adds up the counts of the threads.
    fn gather(&mut self) -> &[f64] {
        for counts in self.counts.split_off(1) {
            for (sum, count) in self.counts[0].iter_mut().zip(counts) {
                *sum += count;
            }
        }
        &self.counts[0]
    }
}

impl Way {
    fn count(
        &self,
        series: &Series,
        stretch: Range<usize>,
        counts: &mut [f64],
        monitor: &mut Monitor,
    ) -> Result<()> {
        let reach = self.tiers().map(Tier::reach).max().unwrap_or(0);
        let mut window = Window::new(self.tier.states, reach + CHUNK)?;
        let mut walkers = vec![Walker::default(); CHUNK.min(stretch.len())];
        for (start, piece) in series.pieces(stretch) {
            let weight = series.segment_at(start).weight;
            for first in piece.clone().step_by(CHUNK) {
                let known = first.saturating_sub(reach).max(start)..piece.end.min(first + CHUNK);
                let codes = &series.codes()[known.clone()];
                window.read(codes);
                let offsets = (first - known.start) as u32..codes.len() as u32;
                let left = self.descend(offsets, &mut walkers, &window);
                for Walker { offset, place } in left.iter_mut() {
                    *place =
                        *place * self.tier.states as u32 + codes[*offset as usize].index() as u32;
                }
                left.iter()
                    .for_each(|walker| counts[walker.place as usize] += weight);
                monitor.advance(known.end - first)?;
            }
        }
        Ok(())
    }

    /// The slots of those `offsets` that get from the root to the last tier. `space` holds them.
    fn descend<'a>(
        &self,
        offsets: Range<u32>,
        space: &'a mut [Walker],
        window: &Window,
    ) -> &'a mut [Walker] {
        let mut tiers = self.tiers();
        let root = tiers.next().unwrap_or(&self.tier).leaves[0];
        let mut walkers = &mut space[..offsets.len()];
        window.start(root.levels, offsets, walkers);
        for ((_, open), tier) in self.above.iter().zip(tiers) {
            // A branch here would be guessed wrongly half the time.
            let mut kept = 0;
            for index in 0..walkers.len() {
                let walker = walkers[index];
                walkers[kept] = walker;
                kept += usize::from(open.contains(walker.place));
            }
            walkers = &mut walkers[..kept];
            for Walker { place, .. } in walkers.iter_mut() {
                *place = open.rank(*place);
            }
            for Walker { offset, place } in walkers.iter_mut() {
                *place = window.slot(tier.leaves[*place as usize], *offset);
            }
        }
        walkers
    }

    fn tiers(&self) -> impl Iterator<Item = &Tier> {
        self.above.iter().map(|(tier, _)| tier).chain([&self.tier])
    }
}
