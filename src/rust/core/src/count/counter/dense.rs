//! Counts for few states. Those of a node are a difference of running counts, which takes no loop
//! and so no mispredicted branch.

use super::Counter;
use crate::count::counts::{Cell, CountList, Counts};
use crate::count::forest::Node;
use crate::count::observations::Values;
use crate::count::statistic::{statistic, Logs};
use crate::memory::{self, TryGrow};
use crate::{Monitor, Result};
use std::array::from_fn;
use std::iter::Sum;
use std::ops::{Add, Sub};

/// The counts of a forest must fit the 16 bits of a lane.
pub const MOST_RANKS: usize = u16::MAX as usize;
const MOST_STATES: usize = 8;

/// What running counts are kept in: the lanes of an integer if every weight is 1, else a double.
pub trait Word: Copy + Add<Output = Self> + Sub<Output = Self> {
    type Count: Copy + Default + PartialEq + Sum + Into<f64>;

    /// The word at `index` of a count of 1 for `state`.
    fn unit(state: usize, index: usize) -> Self;
    fn times(self, weights: &[f64], rank: usize) -> Self;
    fn count(words: &[Self], state: usize) -> Self::Count;
    fn log(count: Self::Count, logs: &Logs) -> f64;
}

impl Word for u64 {
    type Count = u32;

    fn unit(state: usize, index: usize) -> Self {
        u64::from(state / 4 == index) << (state % 4 * 16)
    }

    #[inline(always)]
    fn times(self, _: &[f64], _: usize) -> Self {
        self
    }

    #[inline(always)]
    fn count(words: &[Self], state: usize) -> u32 {
        u32::from((words[state / 4] >> (state % 4 * 16)) as u16)
    }

    #[inline(always)]
    fn log(count: u32, logs: &Logs) -> f64 {
        logs.of_whole(count)
    }
}

impl Word for f64 {
    type Count = f64;

    fn unit(state: usize, index: usize) -> Self {
        u8::from(state == index).into()
    }

    #[inline(always)]
    fn times(self, weights: &[f64], rank: usize) -> Self {
        self * weights[rank]
    }

    #[inline(always)]
    fn count(words: &[Self], state: usize) -> f64 {
        words[state]
    }

    #[inline(always)]
    fn log(count: f64, logs: &Logs) -> f64 {
        logs.of(count)
    }
}

#[derive(Default)]
pub struct Dense<W, const WORDS: usize, const STATES: usize> {
    /// By rank, and for the end: how often each state follows the ranks before it.
    before: Vec<[W; WORDS]>,
    /// By node.
    log_probabilities: Vec<[f64; STATES]>,
}

impl<W: Word, const WORDS: usize, const STATES: usize> Dense<W, WORDS, STATES> {
    #[inline(always)]
    fn counts(before: &[[W; WORDS]], node: &Node) -> [W::Count; STATES] {
        let (lower, upper) = (before[node.start as usize], before[node.end as usize]);
        let words: [W; WORDS] = from_fn(|index| upper[index] - lower[index]);
        from_fn(|state| W::count(&words, state))
    }
}

impl<W: Word, const WORDS: usize, const STATES: usize> Counter for Dense<W, WORDS, STATES> {
    fn load(&mut self, _: &[Node], values: Values, monitor: &mut Monitor) -> Result<()> {
        // The last is all zeros, and is where the low bits of `UNCOUNTED` lead.
        let units: [[W; WORDS]; 2 * MOST_STATES] =
            from_fn(|state| from_fn(|index| W::unit(state, index)));
        let mut counts = units[units.len() - 1];
        let before = memory::room_of(&mut self.before, values.next.len() + 1, counts)?;
        for (rank, (&next, slot)) in values.next.iter().zip(&mut before[1..]).enumerate() {
            let unit = units[usize::from(next) % units.len()];
            counts = from_fn(|index| counts[index] + unit[index].times(values.weight, rank));
            *slot = counts;
        }
        monitor.spend(values.next.len())
    }

    fn statistics(
        &mut self,
        nodes: &[Node],
        limb: Counts,
        min_size: f64,
        out: &mut [f64],
    ) -> Result<()> {
        let (logs, before) = (Logs::shared(), &self.before[..]);
        let known = memory::room_of(&mut self.log_probabilities, nodes.len(), [0.0; STATES])?;
        known[0] = from_fn(|state| logs.of(limb.of(state as u16)) - logs.of(limb.total));
        // Read at once, a parent's logarithms would wait for their own writing. So two passes.
        for (node, own) in nodes.iter().zip(&mut *known).skip(1) {
            let counts = Self::counts(before, node);
            let log_total = W::log(counts.into_iter().sum(), logs);
            for (own, count) in own.iter_mut().zip(counts) {
                *own = W::log(count, logs) - log_total;
            }
        }
        for ((node, own), out) in nodes[1..].iter().zip(&known[1..]).zip(out) {
            let (counts, parent) = (Self::counts(before, node), &known[node.parent as usize]);
            let terms = (0..STATES).map(|state| (counts[state].into(), own[state], parent[state]));
            *out = statistic(terms, counts.into_iter().sum::<W::Count>().into(), min_size);
        }
        Ok(())
    }

    fn cell_count(&self, nodes: &[Node]) -> usize {
        let counts = nodes[1..]
            .iter()
            .map(|node| Self::counts(&self.before, node));
        let is_positive = |count: W::Count| usize::from(count != Default::default());
        counts
            .map(|counts| counts.map(is_positive).iter().sum::<usize>())
            .sum()
    }

    fn list(&self, nodes: &[Node], which: &[u32], list: &mut CountList) -> Result<()> {
        let cells = memory::room(&mut list.cells, STATES * which.len())?;
        list.end.try_refill(which.iter().map(|_| 0))?;
        list.total.try_refill(which.iter().map(|_| 0.0))?;
        let mut used = 0;
        for (&node, (end, total)) in which.iter().zip(list.end.iter_mut().zip(&mut list.total)) {
            let counts = Self::counts(&self.before, &nodes[node as usize]);
            for (state, count) in (0..).zip(counts) {
                // A zero is written too, and then overwritten: cheaper than a branch on it.
                cells[used] = Cell {
                    state,
                    count: count.into(),
                };
                used += usize::from(count != Default::default());
            }
            (*end, *total) = (used, counts.into_iter().sum::<W::Count>().into());
        }
        Ok(())
    }
}
