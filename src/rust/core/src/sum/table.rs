//! Counting series into the cells of a tier.

use super::tier::{Leaf, Tier};
use crate::memory::{self, TryGrow};
use crate::{ensure, Code, Error, Monitor, Result, Series};
use std::ops::Range;

/// Positions that go down the tiers together. Each step is a short loop over them, in which the
/// cache misses overlap.
const CHUNK: usize = 1 << 11;
/// Each thread fills a table of its own, and more of those would only wait for the memory.
const MOST_THREADS: usize = 4;
/// Marks a slot that is no leaf of the next tier.
const CLOSED: u32 = u32::MAX;

/// The counts of a tier, over any number of series.
pub struct Table {
    way: Way,
    /// By thread, then by cell.
    counts: Vec<Vec<f64>>,
}

/// The way from the root to a cell.
struct Way {
    /// Each earlier tier, and by its slot the leaf of the next tier.
    above: Vec<(Tier, Vec<u32>)>,
    tier: Tier,
}

impl Table {
    /// An empty table for the last of `tiers`. The first has only the root. Each other one comes
    /// with the slots, from 0, that its leaves have in the tier before.
    pub fn new(first: Tier, tiers: Vec<(Tier, &[i32])>) -> Result<Self> {
        let (mut above, mut tier) = (Vec::new(), first);
        for (next, slots) in tiers {
            let fits = next.states == tier.states && slots.len() == next.leaves.len();
            ensure(fits, "the tiers do not fit together")?;
            let mut leaves = memory::filled(tier.slots, CLOSED)?;
            for (leaf, &slot) in (0..).zip(slots) {
                let entry = leaves.get_mut(slot as usize);
                *entry.ok_or(Error::Damaged("a slot does not exist"))? = leaf;
            }
            above.try_push((std::mem::replace(&mut tier, next), leaves))?;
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
        let stretches = (0..threads).map(|part| length * part / threads..length * (part + 1) / threads);
        monitor.begin("Counting", series.observed());
        monitor.run(
            stretches.zip(counts).collect(),
            |(stretch, counts), monitor| way.count(series, stretch, counts, monitor),
        )?;
        Ok(())
    }

    /// By cell: the weight of the positions that have the slot's string as their longest in the
    /// tier, and the cell's state as their value.
    pub fn counts(&self) -> impl ExactSizeIterator<Item = f64> + '_ {
        (0..self.way.tier.cells()).map(|cell| self.counts.iter().map(|counts| counts[cell]).sum())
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
        let tiers = self.above.iter().map(|(tier, _)| tier).chain([&self.tier]);
        let reach = tiers.map(Tier::reach).max().unwrap_or(0);
        let mut window = Window::new(self.tier.states, reach)?;
        // Each position in the window, with its leaf, its slot or its cell as it goes down.
        let mut found: Vec<(u32, u32)> = memory::with_capacity(CHUNK)?;
        for (start, piece) in series.pieces(stretch) {
            let weight = series.segment_at(start).weight;
            for first in piece.clone().step_by(CHUNK) {
                let known = first.saturating_sub(reach).max(start)..piece.end.min(first + CHUNK);
                let codes = &series.codes()[known.clone()];
                window.read(codes);
                found.clear();
                found.extend(((first - known.start) as u32..codes.len() as u32).map(|at| (at, 0)));
                for (tier, next_leaves) in &self.above {
                    window.find_slots(tier, &mut found);
                    keep_open(&mut found, next_leaves);
                }
                window.find_slots(&self.tier, &mut found);
                for &(at, slot) in &found {
                    counts[slot as usize * self.tier.states + codes[at as usize].index()] += weight;
                }
                monitor.advance(known.end - first)?;
            }
        }
        Ok(())
    }
}

/// Turns slots into leaves of the next tier, and drops the positions that have none.
fn keep_open(found: &mut Vec<(u32, u32)>, next_leaves: &[u32]) {
    for (_, place) in found.iter_mut() {
        *place = next_leaves[*place as usize];
    }
    // `retain` would branch, and guess wrongly half the time.
    let mut kept = 0;
    for index in 0..found.len() {
        let entry = found[index];
        found[kept] = entry;
        kept += usize::from(entry.1 != CLOSED);
    }
    found.truncate(kept);
}

/// Some values of a segment, in a form that gives the number of any string among them at once.
struct Window {
    states: u32,
    /// By offset: the number of the string from there to the end. All arithmetic wraps, which is
    /// exact for the short strings whose numbers are used.
    numbers: Vec<u32>,
    powers: [u32; 32],
}

impl Window {
    fn new(states: usize, reach: usize) -> Result<Self> {
        Ok(Window {
            states: states as u32,
            numbers: memory::zeros(reach + CHUNK + 1)?,
            powers: std::array::from_fn(|levels| (states as u32).wrapping_pow(levels as u32)),
        })
    }

    fn read(&mut self, codes: &[Code]) {
        let mut number: u32 = 0;
        self.numbers[codes.len()] = 0;
        for (entry, code) in self.numbers.iter_mut().zip(codes).rev() {
            number = number
                .wrapping_mul(self.states)
                .wrapping_add(code.index() as u32 + 1);
            *entry = number;
        }
    }

    /// Turns the leaf of each position into the slot of its past.
    fn find_slots(&self, tier: &Tier, found: &mut [(u32, u32)]) {
        for (at, place) in found {
            let Leaf {
                first_slot,
                depth,
                levels,
            } = tier.leaves[*place as usize];
            // The window is shorter than a tier's reach only at the start of a segment.
            let end = at.saturating_sub(depth) as usize;
            let length = end.min(levels as usize);
            let later = self.numbers[end].wrapping_mul(self.powers[length % 32]);
            *place = first_slot + self.numbers[end - length].wrapping_sub(later);
        }
    }
}
