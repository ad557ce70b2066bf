//! Telling, many ranks at a time, which borders lie within a node too small to have children.
//!
//! The *border* of a rank parts it from the one before. A node of `n` ranks holds `n - 1` borders
//! in a row, none lower than its depth. So a border is at the depth of a node that large only if it
//! is the lowest in some window of `n - 1`. The ranks between two such borders are a *bundle*.

use crate::memory::{self, TryGrow};
use crate::Result;
use std::ops::Range;

/// A wider window would save little more. A narrower one only makes smaller bundles.
const WIDEST: usize = 128;

/// The depth of a bundle of one rank.
pub const SINGLE: u32 = u32::MAX;

#[derive(Clone, Copy, Default)]
pub struct Bundle {
    pub start: u32,
    /// How many values its ranks share.
    pub depth: u32,
    /// How many they share with the rank before, and at least the depth of the limb.
    pub shared: u32,
}

#[derive(Default)]
pub struct Bundler {
    heights: Vec<u8>,
    levels: [Vec<u8>; 2],
    bundles: Vec<Bundle>,
    /// The depth of the ranks that wait for an earlier block to start their bundle.
    pending: u32,
}

impl Bundler {
    /// The bundles that start among some `ranks` of a forest, from the last to the first. The forest
    /// is taken from its end. Its limb is at depth `floor`, and a node with children has at least
    /// `fewest` ranks.
    #[inline(never)]
    pub fn bundle(
        &mut self,
        shared: &[u32],
        floor: u32,
        ranks: Range<usize>,
        fewest: usize,
    ) -> Result<&[Bundle]> {
        self.find_starts(shared, floor, ranks.clone(), fewest)?;
        let bundles = memory::room(&mut self.bundles, ranks.len())?;
        let mut depth = if ranks.end == shared.len() {
            SINGLE
        } else {
            self.pending
        };
        let mut count = 0;
        let borders = shared[ranks.clone()]
            .iter()
            .zip(&self.levels[1][..ranks.len()]);
        for (offset, (&shared, &is_start)) in borders.enumerate().rev() {
            // An unfinished bundle is written too, and then overwritten: cheaper than a branch.
            bundles[count] = Bundle {
                start: (ranks.start + offset) as u32,
                depth,
                shared,
            };
            count += usize::from(is_start);
            depth = depth.min(shared) | u32::from(is_start).wrapping_neg();
        }
        self.pending = depth;
        if ranks.start == 0 {
            bundles[count - 1].shared = floor;
        }
        Ok(&bundles[..count])
    }

    /// Leaves in the second of `levels`, by rank, 1 if it starts a bundle and else 0.
    #[inline(never)]
    fn find_starts(
        &mut self,
        shared: &[u32],
        floor: u32,
        ranks: Range<usize>,
        fewest: usize,
    ) -> Result<()> {
        let window = (fewest - 1).min(WIDEST);
        // Beyond the forest, and at its first rank, the height is 0.
        let margin = window - 1;
        let known = ranks.start.saturating_sub(margin).max(1)..shared.len().min(ranks.end + margin);
        let height = |&length: &u32| (length as i32 - floor as i32).clamp(0, 255) as u8;
        self.heights
            .try_refill((ranks.start..known.start + margin).map(|_| 0))?;
        self.heights.try_extend(shared[known].iter().map(height))?;
        self.heights
            .try_extend((self.heights.len()..ranks.len() + 2 * margin).map(|_| 0))?;

        self.levels[0].try_refill(self.heights.iter().copied())?;
        self.slide(window, u8::min)?;
        self.slide(window, u8::max)?;
        let [levels, flags] = &mut self.levels;
        let flags = memory::room(flags, ranks.len())?;
        for (flag, (level, height)) in flags
            .iter_mut()
            .zip(levels.iter().zip(&self.heights[margin..]))
        {
            *flag = u8::from(level == height);
        }
        Ok(())
    }

    /// Combines each `window` of levels into its first, by doubling.
    #[inline(always)]
    fn slide(&mut self, window: usize, combine: impl Fn(u8, u8) -> u8) -> Result<()> {
        let mut covered = 1;
        while covered < window {
            let step = covered.min(window - covered);
            let [from, to] = &mut self.levels;
            to.try_refill(
                from.iter()
                    .zip(&from[step..])
                    .map(|(&near, &far)| combine(near, far)),
            )?;
            self.levels.swap(0, 1);
            covered += step;
        }
        Ok(())
    }
}
