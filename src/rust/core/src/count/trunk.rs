//! The largest nodes of a tree, found from the root down. They cut the ranks into forests.

use super::counts::{Adder, CountList, Counts};
use super::{Forest, Observations};
use crate::memory::{self, TryGrow};
use crate::rank::Limits;
use crate::slices::blocks;
use crate::{Monitor, Result};
use std::ops::Range;

/// About this many ranks make a forest.
const FOREST: usize = 1 << 13;
/// Each forest has counts of its own to add up, so it must be larger with more states.
const RANKS_PER_STATE: usize = 16;
/// Below this many limbs, a subtree is one forest however large. So finding limbs takes linear time.
const MOST_HEIGHT: usize = 256;
/// A search skips this many ranks at a time.
const BLOCK: usize = 256;

/// A node of the trunk.
#[derive(Clone)]
pub struct Limb {
    pub depth: u32,
    /// The root is its own.
    pub parent: usize,
    /// All those below it, of which there is at least one.
    pub forests: Range<usize>,
}

/// The limbs in preorder, and the forests without their nodes.
pub fn find(
    observations: &Observations,
    shared: &[u32],
    limits: Limits,
    monitor: &mut Monitor,
) -> Result<(Vec<Limb>, Vec<Forest>)> {
    monitor.begin("Finding nodes", shared.len());
    let minima = monitor.run(shared.chunks(BLOCK << 10).collect(), |shared, monitor| {
        monitor.advance(shared.len())?;
        memory::collect(shared.chunks(BLOCK).map(least))
    })?;
    let mut search = Search {
        observations,
        shared,
        minima: memory::collect(minima.into_iter().flatten())?,
        limits,
        forest_size: FOREST.max(RANKS_PER_STATE * observations.states),
        limbs: Vec::new(),
        forests: Vec::new(),
    };
    search.add_limb(0..shared.len(), 0, 0, 0)?;
    Ok((search.limbs, search.forests))
}

fn least(shared: &[u32]) -> u32 {
    // Signed numbers are compared in vectors on any processor.
    shared
        .iter()
        .fold(i32::MAX, |least, &length| least.min(length as i32)) as u32
}

struct Search<'a> {
    observations: &'a Observations,
    shared: &'a [u32],
    /// The least of `shared`, by block.
    minima: Vec<u32>,
    limits: Limits,
    forest_size: usize,
    limbs: Vec<Limb>,
    forests: Vec<Forest>,
}

impl Search<'_> {
    fn add_limb(
        &mut self,
        ranks: Range<usize>,
        depth: u32,
        parent: usize,
        height: usize,
    ) -> Result<()> {
        let (limb, first) = (self.limbs.len(), self.forests.len());
        self.limbs.try_push(Limb {
            depth,
            parent,
            forests: first..first,
        })?;
        let mut start = ranks.start;
        while start < ranks.end {
            // The child in which a forest from `start` would end.
            let within = ranks.end.min(start + self.forest_size);
            let child = self
                .borders(start + 1..within, depth)
                .next_back()
                .unwrap_or(start)
                ..self
                    .borders(within..ranks.end, depth)
                    .next()
                    .unwrap_or(ranks.end);
            let is_limb = child.len() > self.forest_size
                && height < MOST_HEIGHT
                && self.may_split(child.clone());
            let ranks = start..if is_limb { child.start } else { child.end };
            if !ranks.is_empty() {
                self.forests.try_push(Forest {
                    limb,
                    ranks,
                    nodes: Vec::new(),
                })?;
            }
            start = child.end;
            if is_limb {
                self.add_limb(child.clone(), self.depth(child), limb, height + 1)?;
            }
        }
        self.limbs[limb].forests.end = self.forests.len();
        Ok(())
    }

    /// The `ranks` that share at most `depth` values with the one before.
    fn borders(
        &self,
        ranks: Range<usize>,
        depth: u32,
    ) -> impl DoubleEndedIterator<Item = usize> + '_ {
        blocks(ranks, BLOCK)
            .filter(move |block| self.minima[block.start / BLOCK] <= depth)
            .flatten()
            .filter(move |&rank| self.shared[rank] <= depth)
    }

    /// How many values all the `ranks` share.
    fn depth(&self, ranks: Range<usize>) -> u32 {
        let of_block = |block: Range<usize>| match block.len() {
            BLOCK => self.minima[block.start / BLOCK],
            _ => least(&self.shared[block]),
        };
        blocks(ranks.start + 1..ranks.end, BLOCK)
            .map(of_block)
            .fold(u32::MAX, u32::min)
    }

    /// Whether the limits let the node with these `ranks` have children.
    fn may_split(&self, mut ranks: Range<usize>) -> bool {
        let (
            Limits {
                min_size,
                min_split,
                ..
            },
            mut size,
        ) = (self.limits, 0.0);
        let next = &self.observations.next[ranks.clone()];
        (self.limits.exact_when_certain || next.iter().any(|&state| state != next[0]))
            && ranks.any(|rank| {
                size += self.observations.weight(rank);
                size >= min_size.max(min_split)
            })
    }
}

/// The counts of the limbs, from the `total` of each forest.
pub fn add_up<'a>(
    trunk: &[Limb],
    forests: &[Forest],
    total: impl Fn(usize) -> Counts<'a>,
    states: usize,
) -> Result<CountList> {
    let (mut adder, mut backwards) = (Adder::default(), CountList::default());
    adder.make_room(states)?;
    // The limbs whose parent is yet to come, by their place in `backwards`.
    let mut waiting: Vec<usize> = Vec::new();
    for (index, limb) in trunk.iter().enumerate().rev() {
        let mut forest = limb.forests.start;
        while forest < limb.forests.end {
            if forests[forest].limb == index {
                adder.add_all(total(forest));
                forest += 1;
            } else if let Some(child) = waiting.pop() {
                adder.add_all(backwards.get(child));
                forest = trunk[trunk.len() - 1 - child].forests.end;
            }
        }
        adder.finish(&mut backwards)?;
        waiting.try_push(trunk.len() - 1 - index)?;
    }
    backwards.select((0..trunk.len()).rev())
}

/// Combines the value of each limb with those of all the limbs and forests below it.
pub fn fold_trunk<T: Copy>(
    trunk: &[Limb],
    forests: &[Forest],
    values: &mut [T],
    of_forests: impl Iterator<Item = T>,
    combine: impl Fn(T, T) -> T,
) {
    for (forest, value) in forests.iter().zip(of_forests) {
        values[forest.limb] = combine(values[forest.limb], value);
    }
    for (index, limb) in trunk.iter().enumerate().skip(1).rev() {
        values[limb.parent] = combine(values[limb.parent], values[index]);
    }
}
